package org.cortiloop.server.testing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.replay.Playback;
import org.cortiloop.server.engine.session.SessionInfo;
import org.cortiloop.server.engine.session.SessionLog;

/** Session folders with any events, made without a live loop. */
public final class Sessions {
    private Sessions() {}

    /** Plays a recording through the protocol, with these events in order of arrival. It is marked as simulated. */
    public static Path write(Path folder, Protocol protocol, Recording recording, List<Event> events)
            throws IOException {
        StreamInfo stream = new StreamInfo(recording.layout(), "a test", true);
        SessionLog.Destination destination = new SessionLog.Destination(
                folder, SessionInfo.of(protocol, stream, true), protocol.toYaml(null), protocol.models());
        try (Paradigm paradigm = protocol.createParadigm(recording.layout());
                SessionLog log = new SessionLog(stream, paradigm, destination)) {
            Playback.play(recording, events, paradigm, new Playback.Listener() {
                @Override
                public void onFrames(float[] frames, int offset, int frameCount) throws IOException {
                    log.onFrames(frames, offset, frameCount);
                }

                @Override
                public void onEvent(Event event) throws IOException {
                    log.onEvent(event);
                }

                @Override
                public void onDecision(Decision decision, long computeNs) throws IOException {
                    log.onDecision(decision, computeNs);
                }
            });
            log.end("Done.");
        }
        return folder;
    }
}
