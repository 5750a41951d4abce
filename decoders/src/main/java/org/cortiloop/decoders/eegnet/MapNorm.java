package org.cortiloop.decoders.eegnet;

import static org.cortiloop.decoders.eegnet.NetworkShape.MAPS;

import java.util.Arrays;

/** A batch normalisation of the 16 maps in training, whose input is a gain times the rows that it is shown. */
final class MapNorm {
    /** Scale and shift, for {@link Kernels#activate}. */
    final float[] line = Pass.rows(2);

    /** For {@link Kernels#combine}: what makes the rows' gradient of the output's gradient and the rows. */
    final float[] plane = Pass.rows(3);

    final double[] gain = new double[MAPS];
    final double[] ofGain = new double[MAPS];

    private final Kernels kernels;
    private final int rows;
    private final float[] windowSums = Pass.rows(2);
    private final double[] sums = new double[2 * MAPS];
    private final double[] mean = new double[MAPS];
    private final double[] variance = new double[MAPS];
    private int count;

    MapNorm(Kernels kernels, int rows) {
        this.kernels = kernels;
        this.rows = rows;
        Arrays.fill(gain, 1);
    }

    /** Takes a window's rows twice before {@link #forward}; before {@link #backward}, its gradient and its rows. */
    void gather(float[] x, float[] y) {
        kernels.sums(x, y, rows, windowSums);
        for (int i = 0; i < sums.length; i++) {
            sums[i] += windowSums[i];
        }
    }

    void forward(Weights.Norm norm, int windows) {
        count = windows * rows;
        for (int map = 0; map < MAPS; map++) {
            mean[map] = sums[map] / count;
            variance[map] = Math.max(0, sums[MAPS + map] / count - mean[map] * mean[map]);
            double scale = norm.scale()[map] * gain[map] * inverseSpread(map);
            line[map] = (float) scale;
            line[MAPS + map] = (float) (norm.shift()[map] - scale * mean[map]);
        }
        Arrays.fill(sums, 0);
    }

    /** The offset is what the true input has beside the gain; only the lasting mean depends on it. */
    void track(Weights.Norm norm, int map, double offset) {
        norm.track(map, gain[map] * mean[map] + offset, gain[map] * gain[map] * variance[map], count);
    }

    void backward(Weights.Norm norm, Weights.Norm gradient) {
        for (int map = 0; map < MAPS; map++) {
            double inverse = inverseSpread(map);
            double standardising = gain[map] * inverse;
            double centred = sums[MAPS + map] - mean[map] * sums[map];
            gradient.scale()[map] = (float) (standardising * centred);
            gradient.shift()[map] = (float) sums[map];
            ofGain[map] = norm.scale()[map] * centred * Weights.Norm.EPSILON * inverse * inverse * inverse;
            double direct = norm.scale()[map] * standardising;
            double throughVariance = -direct * standardising * standardising * centred / count;
            plane[map] = (float) direct;
            plane[MAPS + map] = (float) throughVariance;
            plane[2 * MAPS + map] = (float) (-direct * sums[map] / count - throughVariance * mean[map]);
        }
        Arrays.fill(sums, 0);
    }

    private double inverseSpread(int map) {
        return 1 / Math.sqrt(gain[map] * gain[map] * variance[map] + Weights.Norm.EPSILON);
    }
}
