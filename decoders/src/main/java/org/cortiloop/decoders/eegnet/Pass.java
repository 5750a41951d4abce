package org.cortiloop.decoders.eegnet;

import static org.cortiloop.decoders.eegnet.NetworkShape.FIRST_POOL;
import static org.cortiloop.decoders.eegnet.NetworkShape.MAPS;
import static org.cortiloop.decoders.eegnet.NetworkShape.SECOND_KERNEL;
import static org.cortiloop.decoders.eegnet.NetworkShape.SECOND_POOL;

import java.util.Arrays;

/**
 * One window's way through the layers, in three stages, between which training gathers a batch's statistics.
 *
 * <p>The temporal and the spatial convolution are linear, so they are swapped: the channels are mixed first, and 16
 * signals are filtered instead of 8 for each channel.
 */
final class Pass {
    /** The maps after the spatial filters, between the zeros that the temporal filters need. */
    final float[] mixed;

    final float[] filtered;
    final float[] firstActive;

    /** Between the zeros that the depthwise filters need. */
    final float[] pooled;

    final float[] smoothed;
    final float[] combined;
    final float[] secondActive;
    final float[] features;

    /** What each pooled sum is multiplied by: one over the pool's width, unless dropout says otherwise. */
    final float[] firstMask;

    final float[] secondMask;

    private final NetworkShape shape;
    private final Kernels kernels;

    Pass(NetworkShape shape, Kernels kernels) {
        this.shape = shape;
        this.kernels = kernels;
        mixed = rows(shape.samples() + shape.kernel() - 1);
        filtered = rows(shape.samples());
        firstActive = rows(shape.samples());
        pooled = rows(shape.pooledRows() + SECOND_KERNEL - 1);
        smoothed = rows(shape.pooledRows());
        combined = rows(shape.pooledRows());
        secondActive = rows(shape.pooledRows());
        features = rows(shape.featureRows());
        firstMask = rows(shape.pooledRows());
        secondMask = rows(shape.featureRows());
        Arrays.fill(firstMask, 1f / FIRST_POOL);
        Arrays.fill(secondMask, 1f / SECOND_POOL);
    }

    static float[] rows(int count) {
        return new float[count * MAPS];
    }

    /** Gives each map the taps of its temporal filter. */
    static void spread(float[] temporal, float[] taps) {
        for (int i = 0; i < taps.length; i++) {
            taps[i] = temporal[i / NetworkShape.DEPTH];
        }
    }

    /** Channel c of the window starts at {@code input[at + c * perChannel]}. */
    void filter(float[] input, int at, int perChannel, float[] spatial, float[] taps) {
        Arrays.fill(mixed, 0);
        Arrays.fill(filtered, 0);
        kernels.mix(
                input,
                at,
                1,
                perChannel,
                spatial,
                0,
                MAPS,
                shape.channels(),
                mixed,
                NetworkShape.padding(shape.kernel()),
                shape.samples());
        kernels.correlate(taps, 0, shape.kernel(), mixed, filtered, 0, shape.samples());
    }

    /** The line is what the first two normalisations come to. */
    void separate(float[] line, Weights weights) {
        int rows = shape.pooledRows();
        kernels.activate(filtered, line, rows * FIRST_POOL, firstActive);
        kernels.pool(firstActive, FIRST_POOL, firstMask, pooled, NetworkShape.padding(SECOND_KERNEL), rows);
        Arrays.fill(smoothed, 0);
        Arrays.fill(combined, 0);
        kernels.correlate(weights.depthwise(), 0, SECOND_KERNEL, pooled, smoothed, 0, rows);
        kernels.mix(smoothed, 0, MAPS, 1, weights.pointwise(), 0, MAPS, MAPS, combined, 0, rows);
    }

    /** The log-odds of class 0, which is all that a softmax over two classes depends on. */
    double decide(float[] line, Weights weights) {
        kernels.activate(combined, line, shape.featureRows() * SECOND_POOL, secondActive);
        kernels.pool(secondActive, SECOND_POOL, secondMask, features, 0, shape.featureRows());
        float[] dense = weights.dense();
        double logOdds = (double) weights.bias()[0] - weights.bias()[1];
        for (int i = 0; i < features.length; i++) {
            logOdds += ((double) dense[i] - dense[features.length + i]) * features[i];
        }
        return logOdds;
    }
}
