package org.cortiloop.server.training.classifier;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.cortiloop.server.engine.replay.Playback;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.settings.NodeParser;
import org.cortiloop.server.engine.settings.SettingsReader;
import org.cortiloop.server.engine.settings.SettingsWriter;
import org.cortiloop.server.engine.trials.Phase;
import org.jspecify.annotations.Nullable;

/**
 * A recording with all that the live loop would know of it.
 *
 * @param name its path, as the user gave it
 * @param events its gaps, late data, markers, stimuli and changes of settings, in order of arrival
 * @param phases those that a session went through; none for any other recording
 * @param protocol the one that a session began with
 * @param defects fills as the recording is played
 */
public record TrialRecording(
        String name,
        Recording recording,
        List<Event> events,
        List<Phase> phases,
        @Nullable Protocol protocol,
        DefectLog defects) {
    /** A session keeps its own settings; any other recording gets the defaults. */
    public static TrialRecording of(String name, Recording recording) throws IOException {
        List<Event> events = Playback.inputsOf(recording);
        return recording instanceof Session session
                ? new TrialRecording(name, recording, events, Phase.of(session), session.protocol(), new DefectLog())
                : new TrialRecording(name, recording, events, List.of(), null, new DefectLog());
    }

    /** The same with other samples, such as a filtered copy. */
    public TrialRecording with(Recording copy) {
        return with(copy, events, phases);
    }

    /** The same with samples that have moved. */
    public TrialRecording with(Recording copy, List<Event> movedEvents, List<Phase> movedPhases) {
        return new TrialRecording(name, copy, movedEvents, movedPhases, protocol, new DefectLog());
    }

    public ChannelLayout layout() {
        return recording.layout();
    }

    /** Its bad channels and limits of quality. */
    public SignalSettings signal() {
        return protocol != null
                        && SettingsWriter.entriesOf(protocol.settings()).get("signal") instanceof SignalSettings own
                ? own
                : SettingsReader.read(NodeParser.parse("{}", null), SignalSettings.class);
    }

    /** Says how its stimuli are blanked. */
    @Nullable
    StimulationSettings stimulation() {
        return protocol == null ? null : protocol.common().stimulation();
    }

    String fileName() {
        return String.valueOf(Path.of(name).toAbsolutePath().normalize().getFileName());
    }

    /** With the settings that follow an {@link Event#CHANGE}. */
    TrialRecording after(Event change) {
        return protocol == null
                ? this
                : new TrialRecording(name, recording, events, phases, protocol.after(change), defects);
    }

    boolean decidesLike(TrialRecording other) {
        return protocol == null
                || other.protocol == null
                || protocol.decisiveSettings().equals(other.protocol.decisiveSettings());
    }

    /** Those listed at the start, and those marked between runs. */
    Set<String> everBadChannels() {
        TrialRecording now = this;
        Set<String> bad = new LinkedHashSet<>(signal().badChannels());
        for (Event event : events) {
            if (event.is(Event.CHANGE)) {
                now = now.after(event);
                bad.addAll(now.signal().badChannels());
            }
        }
        return bad;
    }
}
