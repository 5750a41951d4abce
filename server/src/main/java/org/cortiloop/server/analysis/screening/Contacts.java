package org.cortiloop.server.analysis.screening;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.quality.Defect;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.settings.NodeParser;
import org.cortiloop.server.engine.settings.SettingsReader;
import org.cortiloop.server.engine.settings.SettingsWriter;

/** Finds the channels that cannot be screened, and what was wrong with the others in each epoch. */
final class Contacts {
    /** A channel that fails in more of the trials than this goes instead of them. */
    private static final double MAX_DEFECT_SHARE = 0.25;

    private final ChannelLayout layout;
    private final List<Map<Integer, Defect>> defects = new ArrayList<>();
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
        watch(epochs, signal().qualityLimits());
        leaveOut(
                channel -> (double) defects.stream()
                                .filter(found -> found.containsKey(channel))
                                .count()
                        > MAX_DEFECT_SHARE * defects.size(),
                "Left out as flat, saturated or missing in over a quarter of the trials: ");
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

    private void watch(Epochs epochs, QualityWatch.Limits limits) throws IOException {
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
