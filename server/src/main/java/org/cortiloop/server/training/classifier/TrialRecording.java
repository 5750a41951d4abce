package org.cortiloop.server.training.classifier;

import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputChecks;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.cortiloop.server.engine.replay.PastAlarms;
import org.cortiloop.server.engine.replay.Playback;
import org.cortiloop.server.engine.replay.Stretches;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.settings.NodeParser;
import org.cortiloop.server.engine.settings.SettingsReader;
import org.cortiloop.server.engine.settings.SettingsWriter;
import org.cortiloop.server.engine.trials.Phase;
import org.cortiloop.server.engine.trials.SelfPaced;
import org.cortiloop.server.training.AlarmExclusion;
import org.jspecify.annotations.Nullable;

/**
 * A recording with all that the live loop would know of it.
 *
 * @param name its path, as the user gave it
 * @param events its gaps, late data, markers, stimuli and changes of settings, in order of arrival
 * @param phases those that a session went through; none for any other recording
 * @param protocol the one that a session began with
 * @param alarmed where steps are invalid because of the watch
 * @param defects fills as the recording is played
 */
public record TrialRecording(
        String name,
        Recording recording,
        List<Event> events,
        List<Phase> phases,
        @Nullable Protocol protocol,
        Stretches alarmed,
        DefectLog defects) {
    /** A session keeps its own settings; any other recording gets the defaults. */
    public static TrialRecording of(String name, Recording recording) throws IOException {
        List<Event> events = Playback.inputsOf(recording);
        Session session = SelfPaced.sessionOf(recording).orElse(null);
        return session != null
                ? new TrialRecording(
                        name,
                        recording,
                        events,
                        Phase.of(session),
                        session.protocol(),
                        new Stretches(),
                        new DefectLog())
                : new TrialRecording(name, recording, events, List.of(), null, new Stretches(), new DefectLog());
    }

    /** The same with other samples, such as a filtered copy. */
    public TrialRecording with(Recording copy) {
        return with(copy, events, phases);
    }

    /** The same with samples that have moved. */
    public TrialRecording with(Recording copy, List<Event> movedEvents, List<Phase> movedPhases) {
        return new TrialRecording(name, copy, movedEvents, movedPhases, protocol, alarmed, new DefectLog());
    }

    /** With the alarms of a loop whose model has these inputs; the trials of rest serve where there are no phases. */
    TrialRecording watched(Job job, Inputs inputs, List<Phase> rests) throws IOException {
        // This says best what is wrong with a recording that does not fit.
        InputChecks.prefixed(name + ": ", () -> inputs.signalFor(layout(), signal()));
        SelfPaced.requireApart(recording, IntStream.of(layout().indicesOf(inputs.namedChannels())));
        BitSet common = channels(inputs.reference());
        common.andNot(channels(signal().badChannels()));
        BitSet read = new QualityWatch(
                        layout(), signal().qualityLimits(), channels(inputs.channels()), common, new BitSet())
                .readChannels();
        Stretches found = AlarmExclusion.of(
                job,
                name,
                recording,
                () -> PastAlarms.of(
                        recording, events, protocol, read, phases.isEmpty() ? rests : phases, inputs.stepMs()));
        return new TrialRecording(name, recording, events, phases, protocol, found, defects);
    }

    private BitSet channels(List<String> names) {
        BitSet channels = new BitSet();
        IntStream.of(layout().indicesOf(names)).forEach(channels::set);
        return channels;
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

    Numerics numerics() {
        return protocol == null ? Numerics.CURRENT : protocol.numerics();
    }

    String fileName() {
        return String.valueOf(Path.of(name).toAbsolutePath().normalize().getFileName());
    }

    /** With the settings that follow an {@link Event#CHANGE}. */
    TrialRecording after(Event change) {
        return protocol == null
                ? this
                : new TrialRecording(name, recording, events, phases, protocol.after(change), alarmed, defects);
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
