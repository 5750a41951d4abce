package org.cortiloop.decoders.eegnet;

import static org.cortiloop.decoders.eegnet.NetworkShape.CLASSES;
import static org.cortiloop.decoders.eegnet.NetworkShape.DEPTH;
import static org.cortiloop.decoders.eegnet.NetworkShape.FILTERS;
import static org.cortiloop.decoders.eegnet.NetworkShape.MAPS;
import static org.cortiloop.decoders.eegnet.NetworkShape.SECOND_KERNEL;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * All numbers of a network, as a model file holds them. The last index varies fastest.
 *
 * @param inputScale brings each channel to unit variance
 * @param temporal by tap and filter
 * @param spatial by channel and map; map {@code 2f + d} comes from temporal filter f
 * @param depthwise by tap and map
 * @param pointwise by incoming and outgoing map
 * @param dense by class, time and map
 */
public record Weights(
        NetworkShape shape,
        float[] inputScale,
        float[] temporal,
        Norm temporalNorm,
        float[] spatial,
        Norm spatialNorm,
        float[] depthwise,
        float[] pointwise,
        Norm separableNorm,
        float[] dense,
        float[] bias) {

    /** A batch normalisation, with the statistics that stand in for a batch's once training is over. */
    public record Norm(float[] scale, float[] shift, float[] mean, float[] variance) {
        static final double EPSILON = 1e-3;
        private static final double MOMENTUM = 0.1;

        private static Norm zero(int size) {
            return new Norm(new float[size], new float[size], new float[size], new float[size]);
        }

        private boolean hasSize(int size) {
            return Stream.of(scale, shift, mean, variance).allMatch(part -> part.length == size)
                    && IntStream.range(0, size).allMatch(i -> variance[i] >= 0);
        }

        /** Moves the lasting statistics towards those of a batch of so many values. */
        void track(int i, double batchMean, double batchVariance, int count) {
            mean[i] += (float) (MOMENTUM * (batchMean - mean[i]));
            variance[i] += (float) (MOMENTUM * (batchVariance * count / Math.max(1, count - 1) - variance[i]));
        }
    }

    public Weights {
        if (inputScale.length != shape.channels()
                || temporal.length != shape.kernel() * FILTERS
                || spatial.length != shape.channels() * MAPS
                || depthwise.length != SECOND_KERNEL * MAPS
                || pointwise.length != MAPS * MAPS
                || dense.length != CLASSES * shape.features()
                || bias.length != CLASSES
                || !temporalNorm.hasSize(FILTERS)
                || !spatialNorm.hasSize(MAPS)
                || !separableNorm.hasSize(MAPS)) {
            throw new IllegalArgumentException("The weights do not fit " + shape);
        }
    }

    static Weights zero(NetworkShape shape) {
        return new Weights(
                shape,
                new float[shape.channels()],
                new float[shape.kernel() * FILTERS],
                Norm.zero(FILTERS),
                new float[shape.channels() * MAPS],
                Norm.zero(MAPS),
                new float[SECOND_KERNEL * MAPS],
                new float[MAPS * MAPS],
                Norm.zero(MAPS),
                new float[CLASSES * shape.features()],
                new float[CLASSES]);
    }

    /** Glorot's uniform start, with the fans as Keras counts them. */
    static Weights initial(NetworkShape shape, SplittableRandom random) {
        Weights weights = zero(shape);
        Arrays.fill(weights.inputScale, 1);
        scatter(weights.temporal, shape.kernel() * (1 + FILTERS), random);
        scatter(weights.spatial, shape.channels() * (FILTERS + DEPTH), random);
        scatter(weights.depthwise, SECOND_KERNEL * (MAPS + 1), random);
        scatter(weights.pointwise, 2 * MAPS, random);
        scatter(weights.dense, shape.features() + CLASSES, random);
        for (Norm norm : weights.norms()) {
            Arrays.fill(norm.scale, 1);
            Arrays.fill(norm.variance, 1);
        }
        return weights;
    }

    private static void scatter(float[] layer, int fanInAndOut, SplittableRandom random) {
        double limit = Math.sqrt(6.0 / fanInAndOut);
        for (int i = 0; i < layer.length; i++) {
            layer[i] = (float) (limit * (2 * random.nextDouble() - 1));
        }
    }

    /** How many numbers training adjusts. */
    public int parameters() {
        return trainable().stream().mapToInt(part -> part.length).sum();
    }

    /** False if training has diverged, or a file was damaged. */
    public boolean finite() {
        return all().stream().allMatch(part -> IntStream.range(0, part.length).allMatch(i -> Float.isFinite(part[i])));
    }

    /** In the order of the layers. */
    List<float[]> trainable() {
        return List.of(
                temporal,
                temporalNorm.scale,
                temporalNorm.shift,
                spatial,
                spatialNorm.scale,
                spatialNorm.shift,
                depthwise,
                pointwise,
                separableNorm.scale,
                separableNorm.shift,
                dense,
                bias);
    }

    private List<float[]> all() {
        return Stream.of(
                        Stream.of(inputScale),
                        trainable().stream(),
                        norms().stream().flatMap(norm -> Stream.of(norm.mean, norm.variance)))
                .flatMap(parts -> parts)
                .toList();
    }

    Weights copy() {
        Weights copy = zero(shape);
        List<float[]> from = all();
        List<float[]> to = copy.all();
        for (int i = 0; i < from.size(); i++) {
            System.arraycopy(from.get(i), 0, to.get(i), 0, to.get(i).length);
        }
        return copy;
    }

    List<Norm> norms() {
        return List.of(temporalNorm, spatialNorm, separableNorm);
    }
}
