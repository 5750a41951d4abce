package org.cortiloop.server.analysis.screening;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.quality.Defect;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.server.engine.core.Alarm;
import org.cortiloop.server.engine.replay.PastAlarms;
import org.cortiloop.server.engine.settings.NodeParser;
import org.cortiloop.server.engine.settings.SettingsReader;
import org.cortiloop.server.engine.settings.SettingsWriter;
import org.cortiloop.server.engine.trials.Phase;
import org.cortiloop.server.engine.trials.Rejection;

/** Finds the channels that cannot be screened, and what was wrong with the others in each epoch. */
final class Contacts {
    /** A channel that fails in more of the trials than this goes instead of them. */
    static final double MAX_DEFECT_SHARE = 0.25;

    private final ChannelLayout layout;
    private final List<Map<Integer, Defect>> defects = new ArrayList<>();
    private final List<List<Alarm>> alarms = new ArrayList<>();
    private final Map<String, Object> signalKeys = new LinkedHashMap<>();
    private final BitSet bad = new BitSet();
    private final List<String> notes = new ArrayList<>();

    Contacts(ScreenedRecordings inputs, Epochs epochs, ScreeningOptions options) throws IOException {
        layout = inputs.layout();
        if (inputs.protocol()
                        .map(protocol ->
                                SettingsWriter.entriesOf(protocol.settings()).get("signal"))
                        .orElse(null)
                instanceof SignalSettings own) {
            signalKeys.putAll(SettingsWriter.entriesOf(own));
            // Measured channels are screened. A derived one of the same name would replace the one that is suggested.
            signalKeys.remove("derived");
            own.badChannels().forEach(name -> bad.set(layout.indexOf(name)));
        }
        if (!options.reference.isEmpty()) {
            signalKeys.put("reference", options.reference.size() == 1 ? options.reference.get(0) : options.reference);
            signalKeys.remove("neighbours");
        }
        if (options.gridColumns != null) {
            signalKeys.put("gridColumns", options.gridColumns);
        }
        options.badChannels.forEach(name -> bad.set(layout.indexOf(name)));
        int emg = options.rejection.emgIndex(layout);
        leaveOut(
                channel -> channel == emg || !layout.channels().get(channel).isBrain(),
                "Left out as no brain signal: ");
        leaveOut(inputs::callsBad, "Left out as marked bad with the recording: ");
        scanForDefects(epochs, signal().qualityLimits());
        leaveOut(
                channel -> (double) defects.stream()
                                .filter(found -> found.containsKey(channel))
                                .count()
                        > MAX_DEFECT_SHARE * defects.size(),
                "Left out as flat, saturated or missing in over a quarter of the trials: ");
        findAlarms(inputs, epochs, options);
        int goodCount =
                (int) IntStream.range(0, layout.count()).filter(this::isGood).count();
        leaveOut(
                channel -> (double) alarms.stream()
                                .filter(found -> found.stream()
                                        .anyMatch(alarm -> Rejection.areFew(
                                                        alarm.channels().size(), goodCount)
                                                && alarm.channels().contains(layout.plainName(channel))))
                                .count()
                        > MAX_DEFECT_SHARE * alarms.size(),
                "Left out for an alarm of the watch in over a quarter of the trials, which may be a bad lead or a focal seizure: ");
        if (IntStream.range(0, layout.count()).noneMatch(this::isGood)) {
            throw new InputException(
                    "No channel is left to screen, since none is a sound voltage of the brain; check the recording with 'inspect'.");
        }
    }

    /** The protocol's {@code signal} section, with the bad channels that were found. */
    Map<String, Object> signalKeys() {
        Map<String, Object> keys = new LinkedHashMap<>(signalKeys);
        keys.put("badChannels", bad.stream().mapToObj(layout::plainName).toList());
        return keys;
    }

    SignalSettings signal() {
        return SettingsReader.read(NodeParser.parse(SettingsWriter.yaml(signalKeys()), null), SignalSettings.class);
    }

    List<String> notes() {
        return notes;
    }

    /** One defect of a good channel in an epoch, in words. */
    Optional<String> defectIn(int epoch) {
        return defects.get(epoch).entrySet().stream()
                .filter(found -> isGood(found.getKey()))
                .map(found -> layout.plainName(found.getKey()) + " is "
                        + found.getValue().words())
                .findFirst();
    }

    /** An alarm of the watch during an epoch's phase, in words. One that concerns only bad channels is none. */
    Optional<String> alarmIn(int epoch) {
        return alarms.get(epoch).stream()
                .filter(alarm -> IntStream.range(0, layout.count())
                        .anyMatch(channel -> isGood(channel) && alarm.channels().contains(layout.plainName(channel))))
                .map(alarm -> "the watch saw " + alarm.finding())
                .findFirst();
    }

    /** The good contacts that have a defect in an epoch. */
    int[] defectiveIn(int epoch) {
        return defects.get(epoch).keySet().stream()
                .mapToInt(Integer::intValue)
                .filter(this::isGood)
                .toArray();
    }

    void leaveOutSpiky(Set<Integer> spiky) {
        leaveOut(spiky::contains, "Left out for spikes or bursts in over a quarter of the trials: ");
    }

    private boolean isGood(int channel) {
        return !bad.get(channel) && layout.channels().get(channel).isVoltage();
    }

    private void leaveOut(IntPredicate which, String why) {
        int[] channels = IntStream.range(0, layout.count())
                .filter(this::isGood)
                .filter(which)
                .toArray();
        Arrays.stream(channels).forEach(bad::set);
        if (channels.length > 0) {
            notes.add(why
                    + Words.list(
                            Arrays.stream(channels).mapToObj(layout::plainName).toList()) + ".");
        }
    }

    private void findAlarms(ScreenedRecordings inputs, Epochs epochs, ScreeningOptions options) throws IOException {
        long leadUp = StepClock.samplesCovering(PastAlarms.LEAD_UP_S, layout.rateHz());
        for (int source = 0; source < inputs.recordings().size(); source++) {
            List<Phase> phases = epochs.phasesOf(source);
            List<PastAlarms.Episode> spells = options.watched
                    ? PastAlarms.of(inputs.recordings().get(source), new BitSet(), phases)
                            .spells()
                    : List.of();
            for (Phase phase : phases) {
                alarms.add(spells.stream()
                        .filter(spell -> spell.from() - leadUp < epochs.usedUntil(phase) && spell.end() > phase.start())
                        .map(PastAlarms.Episode::alarm)
                        .toList());
            }
        }
    }

    private void scanForDefects(Epochs epochs, QualityWatch.Limits limits) throws IOException {
        for (Epochs.Epoch epoch : epochs.all()) {
            Map<Integer, Defect> found = new TreeMap<>();
            if (epochs.flaw(epoch).isEmpty()) {
                QualityWatch watch = new QualityWatch(layout, limits, new BitSet(), new BitSet(), bad);
                watch.scan(epochs.read(epoch), 0, epochs.samples());
                watch.report((channel, defect, essential) -> found.put(channel, defect));
            }
            defects.add(found);
        }
    }
}
