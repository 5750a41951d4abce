package org.cortiloop.server.engine.replay;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Alarm;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.protocol.Changeable;
import org.cortiloop.server.engine.protocol.FollowsRecording;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.DiskSpace;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.session.SessionFiles;
import org.cortiloop.server.engine.session.SessionInfo;
import org.cortiloop.server.engine.session.SessionLog;
import org.cortiloop.server.engine.session.Summary;
import org.cortiloop.server.engine.trials.SelfPaced;
import org.jspecify.annotations.Nullable;

/** Runs a protocol on a recording. It sends nothing and stimulates nothing. */
public final class Replay implements Playback.Listener {
    private final SessionLog log;
    private final Consumer<String> warnings;
    private final LongConsumer progress;
    private final Playback.Listener witness;
    private final double rateHz;

    private Replay(
            SessionLog log,
            double rateHz,
            Consumer<String> warnings,
            LongConsumer progress,
            Playback.Listener witness) {
        this.witness = witness;
        this.log = log;
        this.rateHz = rateHz;
        this.warnings = warnings;
        this.progress = progress;
    }

    /**
     * Replays all of the recording.
     *
     * @param folder where to write a session, or null for nowhere
     * @param progress hears of each further number of frames
     */
    public static Summary run(
            Recording recording,
            Protocol protocol,
            @Nullable Path folder,
            Consumer<String> warnings,
            LongConsumer progress)
            throws IOException {
        return run(recording, protocol, folder, warnings, progress, (decision, computeNs) -> {});
    }

    /** As the shorter form, and lends each decision to a witness too. */
    public static Summary run(
            Recording recording,
            Protocol given,
            @Nullable Path folder,
            Consumer<String> warnings,
            LongConsumer progress,
            Playback.Listener witness)
            throws IOException {
        boolean own = isOwn(recording, given);
        Protocol protocol = !own && given.paradigmType() instanceof FollowsRecording<?> type
                ? type.forRecording(given, recording)
                : given;
        ChannelLayout layout = recording.layout();
        try (Changeable paradigm = protocol.createParadigm(layout)) {
            SelfPaced.requireApart(recording, paradigm.readChannels().stream());
            StreamInfo stream =
                    paradigm.describe(new StreamInfo(layout, "a replayed recording", recording.simulated()));
            protocol.modelWarning(stream).ifPresent(warnings);
            SessionLog.Destination destination = null;
            if (folder != null) {
                SessionFiles.requireUnused(folder);
                DiskSpace.requireRoom(folder, layout, (double) recording.sampleCount() / layout.rateHz());
                destination = new SessionLog.Destination(
                        folder, SessionInfo.of(protocol, stream, true), protocol.toYaml(null), protocol.models());
            }
            try (SessionLog log = new SessionLog(stream, paradigm, destination)) {
                Playback.play(
                        recording,
                        own ? Playback.inputsOf(recording) : foreignInputs(recording),
                        paradigm,
                        new Replay(log, layout.rateHz(), warnings, progress, witness));
                log.end("The recording ended.");
                return log.summary(paradigm.refits());
            }
        }
    }

    private static boolean isOwn(Recording recording, Protocol protocol) {
        try {
            return recording instanceof Session session
                    && session.protocol().numerics() == protocol.numerics()
                    && session.protocol()
                            .toYaml(null)
                            .equals(protocol.withoutElectrodes().toYaml(null));
        } catch (InputException unreadable) {
            // The signal is still of use under another protocol.
            return false;
        }
    }

    /** A session's changes and requests belong to its own protocol, and what its paradigm marked is now part of the input. */
    private static List<Event> foreignInputs(Recording recording) {
        Stream<Event> inputs = Playback.inputsOf(recording).stream()
                .filter(event -> !event.is(Event.CHANGE))
                .flatMap(StimulusEvents::inherit);
        Stream<Event> marked = (recording instanceof Session session ? session.events() : List.<Event>of())
                .stream()
                        .filter(event -> event.origin() == Event.Origin.LOOP && event.is(Event.MARKER))
                        .map(event -> new Event(
                                Event.MARKER,
                                Event.Origin.AMPLIFIER,
                                event.sample(),
                                event.arrived(),
                                event.details()));
        return Stream.concat(inputs, marked)
                .sorted(Comparator.comparingLong(Event::arrived))
                .toList();
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) throws IOException {
        log.onFrames(frames, offset, frameCount);
        progress.accept(frameCount);
    }

    @Override
    public void onEvent(Event event) throws IOException {
        log.onEvent(event);
        if (event.is(Event.WARNING) || event.is(Alarm.RAISED) || event.is(Alarm.ENDED)) {
            warnings.accept(String.format(
                    Locale.ROOT,
                    "At %.1f s: %s",
                    (double) event.sample() / rateHz,
                    (event.is(Alarm.RAISED) ? "ALARM. " : "") + event.text("message")));
        }
    }

    @Override
    public void onDecision(Decision decision, long computeNs) throws IOException {
        log.onDecision(decision, computeNs);
        witness.onDecision(decision, computeNs);
    }
}
