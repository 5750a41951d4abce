package org.cortiloop.server.classify;

import java.io.IOException;
import java.util.List;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.core.Event;
import org.cortiloop.server.protocol.Protocol;
import org.cortiloop.server.protocol.StimulationSettings;
import org.cortiloop.server.replay.Playback;
import org.cortiloop.server.session.Session;
import org.cortiloop.server.settings.NodeParser;
import org.cortiloop.server.settings.SettingsReader;
import org.cortiloop.server.settings.SettingsWriter;
import org.cortiloop.server.trials.Phase;
import org.jspecify.annotations.Nullable;

/**
 * A recording with all that the live loop would know of it.
 *
 * @param name as the user knows it
 * @param events its gaps, late data, markers and stimuli, in order of arrival
 * @param phases those that a session went through; none for any other recording
 * @param signal its bad channels and limits of quality
 * @param stimulation says how its stimuli are blanked
 */
public record Take(
        String name,
        Recording recording,
        List<Event> events,
        List<Phase> phases,
        SignalSettings signal,
        @Nullable StimulationSettings stimulation) {
    /** A session keeps its own settings; any other recording gets the defaults. */
    public static Take of(String name, Recording recording) throws IOException {
        SignalSettings signal = SettingsReader.read(NodeParser.parse("{}", null), SignalSettings.class);
        StimulationSettings stimulation = null;
        List<Phase> phases = List.of();
        if (recording instanceof Session session) {
            phases = Phase.of(session);
            Protocol protocol = session.protocol();
            stimulation = protocol.common().stimulation();
            if (SettingsWriter.entriesOf(protocol.settings()).get("signal") instanceof SignalSettings own) {
                signal = own;
            }
        }
        return new Take(name, recording, Playback.inputsOf(recording), phases, signal, stimulation);
    }

    /** The same with other samples, such as a filtered copy. */
    public Take with(Recording copy) {
        return new Take(name, copy, events, phases, signal, stimulation);
    }

    public ChannelLayout layout() {
        return recording.layout();
    }
}
