package org.cortiloop.decoders.features;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cortiloop.dsp.filter.Montage;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Turns the channel names of a protocol into a montage for one layout. */
final class ChannelChoice {
    private final ChannelLayout layout;
    private final SignalSettings signal;
    private final BitSet bad = new BitSet();
    private final Map<Integer, int[]> listedNeighbours = new HashMap<>();

    ChannelChoice(ChannelLayout layout, SignalSettings signal) {
        this.layout = layout;
        this.signal = signal;
        Arrays.stream(indices(signal.badChannels())).forEach(bad::set);
        signal.neighbours().forEach((name, around) -> listedNeighbours.put(layout.indexOf(name), indices(around)));
    }

    Montage montage(FeatureSettings features) {
        return montage(features.channels());
    }

    Montage montage(List<String> names) {
        int[] outputs = names.equals(List.of(FeatureSettings.ALL)) ? allOutputs() : namedOutputs(names);
        int[][] neighbours = Arrays.stream(outputs).mapToObj(this::neighboursOf).toArray(int[][]::new);
        int[] common = commonChannels();
        for (int i = 0; i < outputs.length; i++) {
            if (isLocal() && neighbours[i].length == 0) {
                throw new InputException("Channel " + nameOf(outputs[i])
                        + " has no good neighbour for its reference; list some under signal.neighbours.");
            }
            if (Arrays.equals(isLocal() ? neighbours[i] : common, new int[] {outputs[i]})) {
                throw new InputException("Channel " + nameOf(outputs[i])
                        + " is its own reference and would always be 0; change signal.reference.");
            }
        }
        return new Montage(layout.count(), outputs, common, neighbours);
    }

    /** Bad channels, and those that are no voltage and so may well be flat, unless the montage uses them. */
    BitSet unwatched(Montage montage) {
        BitSet channels = new BitSet();
        IntStream.range(0, layout.count())
                .filter(channel -> !isGoodVoltage(channel))
                .forEach(channels::set);
        channels.andNot(montage.essentialChannels());
        channels.andNot(montage.commonChannels());
        return channels;
    }

    private int[] allOutputs() {
        int[] common = commonChannels();
        int[] outputs = goodVoltages()
                .filter(channel ->
                        isLocal() ? neighboursOf(channel).length > 0 : !(common.length == 1 && common[0] == channel))
                .toArray();
        if (outputs.length == 0) {
            throw new InputException(
                    "No voltage channel is left for 'all' once bad channels and the reference are taken out; name the channels.");
        }
        return outputs;
    }

    private int[] namedOutputs(List<String> names) {
        int[] outputs = indices(names);
        BitSet seen = new BitSet();
        for (int channel : outputs) {
            if (bad.get(channel)) {
                throw new InputException("Channel " + nameOf(channel)
                        + " is both a feature and a bad channel; take it out of one list.");
            }
            if (seen.get(channel)) {
                throw new InputException("Channel " + nameOf(channel) + " stands twice in features.channels.");
            }
            seen.set(channel);
        }
        return outputs;
    }

    private int[] commonChannels() {
        if (signal.referenceIs(SignalSettings.AVERAGE)) {
            return goodVoltages().toArray();
        }
        int[] listed = indices(signal.listedReference());
        int[] good = Arrays.stream(listed)
                .filter(channel -> !bad.get(channel))
                .distinct()
                .toArray();
        if (good.length == 0 && listed.length > 0) {
            throw new InputException("Every channel of signal.reference is a bad channel; choose another reference.");
        }
        return good;
    }

    private int[] neighboursOf(int channel) {
        if (!isLocal()) {
            return new int[0];
        }
        int[] listed = listedNeighbours.get(channel);
        return (listed == null ? gridNeighbours(channel) : Arrays.stream(listed))
                .filter(other -> !bad.get(other))
                .toArray();
    }

    private IntStream gridNeighbours(int channel) {
        Integer columns = signal.gridColumns();
        if (columns == null) {
            return IntStream.empty();
        }
        int left = channel % columns > 0 ? channel - 1 : -1;
        int right = channel % columns < columns - 1 ? channel + 1 : -1;
        IntStream around = signal.referenceIs(SignalSettings.BIPOLAR)
                ? IntStream.of(right)
                : IntStream.of(channel - columns, left, right, channel + columns);
        return around.filter(other -> other >= 0 && other < layout.count() && isGoodVoltage(other));
    }

    private boolean isLocal() {
        return signal.referenceIs(SignalSettings.BIPOLAR) || signal.referenceIs(SignalSettings.LAPLACIAN);
    }

    private IntStream goodVoltages() {
        return IntStream.range(0, layout.count()).filter(this::isGoodVoltage);
    }

    private boolean isGoodVoltage(int channel) {
        return !bad.get(channel) && layout.channels().get(channel).isVoltage();
    }

    private int[] indices(List<String> names) {
        return names.stream().mapToInt(layout::indexOf).toArray();
    }

    private String nameOf(int channel) {
        return ChannelLayout.plain(layout.channels().get(channel).name());
    }
}
