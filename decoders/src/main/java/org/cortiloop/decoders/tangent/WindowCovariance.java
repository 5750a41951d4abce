package org.cortiloop.decoders.tangent;

import java.util.Arrays;
import org.cortiloop.decoders.features.FilteredWindows;

/** The shrunk covariance of a band-passed window. A row's weight rises with its place, so that the newest count most. */
public final class WindowCovariance {
    private final int[] channels;
    private final double shrinkage;
    private final double[] rootWeights;
    private final double[][] weighted;
    private final double[][] covariance;

    /** Takes the places of the channels in a window's rows. */
    public WindowCovariance(int[] channels, int rowCount, double shrinkage) {
        this.channels = channels.clone();
        this.shrinkage = shrinkage;
        rootWeights = new double[rowCount];
        Arrays.setAll(rootWeights, row -> Math.sqrt(2.0 * (row + 1) / rowCount / (rowCount + 1)));
        weighted = new double[channels.length][rowCount];
        covariance = new double[channels.length][channels.length];
    }

    /** The next call overwrites the result. */
    public double[][] of(FilteredWindows windows, int bank) {
        for (int t = 0; t < rootWeights.length; t++) {
            double[] row = windows.row(bank, t);
            for (int i = 0; i < channels.length; i++) {
                weighted[i][t] = rootWeights[t] * row[channels[i]];
            }
        }
        Matrices.products(weighted, weighted, true, covariance);
        double floor = shrinkage * Matrices.trace(covariance) / channels.length;
        for (int i = 0; i < channels.length; i++) {
            for (int j = 0; j < channels.length; j++) {
                covariance[i][j] *= 1 - shrinkage;
            }
            covariance[i][i] += floor;
        }
        return covariance;
    }
}
