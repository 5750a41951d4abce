package org.cortiloop.decoders.trajectory;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cortiloop.dsp.statistics.Indices;

/**
 * The valid bins of one recording, in their order.
 *
 * @param timesS where each ends
 * @param targets NaN where a bin has none
 */
public record BinnedRecording(double[] timesS, double[][] features, double[][] targets) {
    private static final double FAR_DEVIATIONS = 4;

    /** What a fresh decoder answers for each bin. */
    public double[][] decode(Mapping mapping) {
        TrajectoryDecoder decoder = new TrajectoryDecoder(mapping);
        double[][] decoded = new double[features.length][];
        for (int bin = 0; bin < decoded.length; bin++) {
            decoded[bin] = decoder.step(features[bin]).clone();
        }
        return decoded;
    }

    /** The features that a mapping uses, and that lie far outside their training's range in most bins with a target. */
    public IntStream wildFeatures(Mapping mapping) {
        int[] bins =
                Indices.where(targets.length, bin -> Arrays.stream(targets[bin]).anyMatch(Double::isFinite));
        return Arrays.stream(mapping.weighting().kept())
                .mapToObj(mapping.scaling().inputs()::get)
                .filter(input -> input.deviation() > 0
                        && 2
                                        * Arrays.stream(bins)
                                                .filter(bin -> isFar(input, features[bin][input.feature()]))
                                                .count()
                                > bins.length)
                .mapToInt(Scaling.Input::feature);
    }

    private static boolean isFar(Scaling.Input input, double value) {
        return !Double.isNaN(value) && Math.abs(input.score(value)) > FAR_DEVIATIONS;
    }
}
