package org.cortiloop.decoders.trajectory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.Vectors;

/**
 * Brings features to a common scale.
 *
 * @param clip standard scores are held within this many deviations; 0 for no limit
 * @param groups how many groups the inputs form, each of which loses its mean in every bin
 */
public record Scaling(List<Input> inputs, double clip, int groups) {
    /** Below this, the mean of a group would take much of a channel's own signal with it. */
    private static final int SMALLEST_GROUP = 8;

    private static final double DEVIATIONS_PER_MAD = 1.4826;

    /**
     * One feature's way to a standard score.
     *
     * @param least the lowest value of training, which stands in for those that the transform cannot take
     * @param deviation 0 for a feature that never changed, whose score is always 0
     * @param group from 0, or -1 for none
     */
    public record Input(int feature, Transform transform, double least, double centre, double deviation, int group) {
        /** Before clipping. */
        double score(double value) {
            boolean fits = value > 0 || transform == Transform.NONE;
            return (transform.of(fits ? value : least) - centre) / deviation;
        }
    }

    public Scaling {
        if (groups < 0
                || groups > inputs.size()
                || !inputs.stream().allMatch(input -> input.feature() >= 0 && input.group() < groups)) {
            throw new IllegalArgumentException("An input lies outside the features or the groups");
        }
    }

    /** With a clip, centre and deviation come from medians, so that artefacts in training do not set them. */
    static Scaling fit(
            double[][] rows, int[] features, Binning binning, Transform transform, double clip, boolean removeCommon) {
        List<String> groups = removeCommon ? groupsOf(features, binning) : List.of();
        List<Input> inputs = new ArrayList<>();
        for (int feature : features) {
            double[] values = Vectors.column(rows, feature);
            double least = Arrays.stream(values).min().orElseThrow();
            Transform suited = least > 0 ? transform : Transform.NONE;
            double[] shaped = Arrays.stream(values).map(suited::of).toArray();
            double centre = clip > 0 ? Descriptive.median(shaped) : Descriptive.mean(shaped);
            double[] distances =
                    Arrays.stream(shaped).map(value -> Math.abs(value - centre)).toArray();
            double deviation = clip > 0 ? DEVIATIONS_PER_MAD * Descriptive.median(distances) : 0;
            if (deviation == 0 && Arrays.stream(values).anyMatch(value -> value != least)) {
                deviation = Math.sqrt(Descriptive.mean(
                        Arrays.stream(distances).map(d -> d * d).toArray()));
            }
            int group = deviation > 0 ? groups.indexOf(binning.kindOf(feature)) : -1;
            inputs.add(new Input(feature, suited, least, centre, deviation, group));
        }
        return new Scaling(inputs, clip, groups.size());
    }

    /** The kinds of feature that have enough members to show what is common to them. */
    static List<String> groupsOf(int[] features, Binning binning) {
        List<String> kinds = Arrays.stream(features).mapToObj(binning::kindOf).toList();
        return kinds.stream()
                .distinct()
                .filter(kind -> Collections.frequency(kinds, kind) >= SMALLEST_GROUP)
                .toList();
    }
}
