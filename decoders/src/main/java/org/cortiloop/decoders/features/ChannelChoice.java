package org.cortiloop.decoders.features;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.cortiloop.dsp.filter.Montage;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Turns the channel names of a protocol into a montage for one layout. */
final class ChannelChoice {
    /** One output, as {@link Montage} takes it. */
    private record Output(int channel, int[] others, double[] weights) {}

    private final ChannelLayout layout;
    private final SignalSettings signal;
    private final BitSet bad = new BitSet();
    private final Map<Integer, int[]> listedNeighbours = new HashMap<>();

    ChannelChoice(ChannelLayout layout, SignalSettings signal) {
        this.layout = layout;
        this.signal = signal;
        Arrays.stream(layout.indicesOf(signal.badChannels())).forEach(bad::set);
        signal.neighbours()
                .forEach((name, around) -> listedNeighbours.put(layout.indexOf(name), layout.indicesOf(around)));
    }

    Montage montage(FeatureSettings features) {
        return montage(features.channels());
    }

    Montage montage(List<String> names) {
        int[] common = commonChannels();
        List<Output> outputs = names.equals(List.of(FeatureSettings.ALL))
                ? Arrays.stream(allOutputs())
                        .mapToObj(channel -> measured(channel, common))
                        .toList()
                : namedOutputs(names, common);
        return new Montage(
                layout.count(),
                outputs.stream().mapToInt(output -> output.channel).toArray(),
                common,
                outputs.stream().map(output -> output.others).toArray(int[][]::new),
                outputs.stream().map(output -> output.weights).toArray(double[][]::new));
    }

    /** Bad channels, and those that are not of the brain and so may well be flat, unless the montage uses them. */
    BitSet unwatched(Montage montage) {
        BitSet channels = new BitSet();
        IntStream.range(0, layout.count())
                .filter(channel -> !isGoodBrain(channel))
                .forEach(channels::set);
        channels.andNot(montage.essentialChannels());
        channels.andNot(montage.commonChannels());
        return channels;
    }

    void requireReference() {
        if (signal.referenceIs(SignalSettings.AVERAGE) && commonChannels().length == 0) {
            throw InputException.forKey(
                    "signal.reference",
                    "signal.reference is the average of no channels, since none is a voltage of the brain that is not bad;"
                            + " see their units and kinds with 'inspect', or choose another reference.");
        }
    }

    private int[] allOutputs() {
        int[] common = commonChannels();
        int[] outputs = goodBrain()
                .filter(channel ->
                        isLocal() ? neighboursOf(channel).length > 0 : !(common.length == 1 && common[0] == channel))
                .toArray();
        if (outputs.length == 0) {
            throw InputException.forKey(
                    "features.channels",
                    "No brain channel is left for 'all' once bad channels and the reference are taken out; name the channels, or give their kinds under electrodes.");
        }
        return outputs;
    }

    private List<Output> namedOutputs(List<String> names, int[] common) {
        Map<String, Map<String, Double>> sums = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        signal.derived().forEach((name, weights) -> sums.put(ChannelLayout.plain(name), weights));
        Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        List<Output> outputs = new ArrayList<>();
        for (String typed : names) {
            Map<String, Double> weights = sums.get(ChannelLayout.plain(typed));
            int channel = weights == null ? layout.indexOf(typed) : -1;
            String name = weights == null ? layout.plainName(channel) : ChannelLayout.plain(typed);
            if (weights == null && bad.get(channel)) {
                throw InputException.forValue(
                        name, "Channel " + name + " is both a feature and a bad channel; take it out of one list.");
            }
            if (!seen.add(channel + (weights == null ? "" : name))) {
                throw InputException.forKey(
                        "features.channels", "Channel " + name + " stands twice in features.channels.");
            }
            outputs.add(weights == null ? measured(channel, common) : derived(name, weights));
        }
        return outputs;
    }

    private Output measured(int channel, int[] common) {
        int[] around = neighboursOf(channel);
        if (isLocal() && around.length == 0) {
            throw InputException.forKey(
                    "signal.neighbours",
                    "Channel " + layout.plainName(channel)
                            + " has no good neighbour for its reference; list some under signal.neighbours.");
        }
        if (Arrays.equals(isLocal() ? around : common, new int[] {channel})) {
            throw InputException.forKey(
                    "signal.reference",
                    "Channel " + layout.plainName(channel)
                            + " is its own reference and would always be 0; change signal.reference.");
        }
        return new Output(channel, around, new double[0]);
    }

    /** A term of weight 0 is left out, so that its channel cannot spoil a step. */
    private Output derived(String name, Map<String, Double> weights) {
        List<Map.Entry<String, Double>> terms =
                weights.entrySet().stream().filter(term -> term.getValue() != 0).toList();
        int[] channels = layout.indicesOf(terms.stream().map(Map.Entry::getKey).toList());
        double[] factors = terms.stream().mapToDouble(Map.Entry::getValue).toArray();
        int heaviest = 0;
        for (int i = 0; i < channels.length; i++) {
            if (bad.get(channels[i])) {
                throw InputException.forKey(
                        "signal.derived",
                        "Channel " + layout.plainName(channels[i]) + " is a bad channel, and part of " + name
                                + " in signal.derived; take it out of one of them.");
            }
            heaviest = Math.abs(factors[i]) > Math.abs(factors[heaviest]) ? i : heaviest;
        }
        return new Output(channels[heaviest], channels, factors);
    }

    private int[] commonChannels() {
        if (signal.referenceIs(SignalSettings.AVERAGE)) {
            return goodBrain().toArray();
        }
        int[] listed = layout.indicesOf(signal.listedReference());
        int[] good = Arrays.stream(listed)
                .filter(channel -> !bad.get(channel))
                .distinct()
                .toArray();
        if (good.length == 0 && listed.length > 0) {
            throw InputException.forKey(
                    "signal.reference",
                    "Every channel of signal.reference is a bad channel; choose another reference.");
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
        return around.filter(other -> other >= 0 && other < layout.count() && isGoodBrain(other));
    }

    private boolean isLocal() {
        return signal.referenceIs(SignalSettings.BIPOLAR) || signal.referenceIs(SignalSettings.LAPLACIAN);
    }

    private IntStream goodBrain() {
        return IntStream.range(0, layout.count()).filter(this::isGoodBrain);
    }

    private boolean isGoodBrain(int channel) {
        return !bad.get(channel) && layout.channels().get(channel).isGoodBrain();
    }
}
