package org.cortiloop.decoders.tangent;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.decoders.features.FilteredWindows;
import org.cortiloop.dsp.statistics.Descriptive;

/** Maps each step's covariances to a vector, after Barachant and others (2012). It allocates nothing once built. */
public final class TangentSpace {
    private static final DoubleUnaryOperator LOG = StrictMath::log;
    private static final double ROOT_2 = Math.sqrt(2);

    private final int size;
    private final WindowCovariance covariances;
    private final Centre[] centres;
    private final double[][][] whitened;
    private final SymmetricEigen eigen;
    private final double[] features;

    /**
     * Takes the places of the channels in a window's rows.
     *
     * @param trainedCentres a covariance for each bank of the windows
     * @param recentreS over how long the centres follow the signal; 0 for not at all
     */
    public TangentSpace(
            Inputs inputs, int[] channels, double shrinkage, double[][][] trainedCentres, double recentreS) {
        this(
                inputs,
                channels,
                shrinkage,
                Arrays.stream(trainedCentres)
                        .map(centre -> new Centre(centre, recentreS, inputs.stepMs()))
                        .toArray(Centre[]::new));
    }

    private TangentSpace(Inputs inputs, int[] channels, double shrinkage, Centre[] centres) {
        size = channels.length;
        covariances = new WindowCovariance(channels, inputs.windowRows(), shrinkage);
        this.centres = centres;
        whitened = new double[centres.length][size][size];
        eigen = new SymmetricEigen(size);
        features = new double[featureCount(size, centres.length)];
    }

    /** On all channels of the inputs, with centres that come from the signal alone. */
    public static TangentSpace untrained(Inputs inputs, int bands, double shrinkage, double recentreS) {
        int size = inputs.channels().size();
        return new TangentSpace(
                inputs,
                IntStream.range(0, size).toArray(),
                shrinkage,
                Stream.generate(() -> Centre.unknown(size, recentreS, inputs.stepMs()))
                        .limit(bands)
                        .toArray(Centre[]::new));
    }

    /** A copy of where they have moved to. */
    public double[][][] centres() {
        return Arrays.stream(centres).map(Centre::mean).toArray(double[][][]::new);
    }

    public static int featureCount(int channels, int bands) {
        return bands * channels * (channels + 1) / 2;
    }

    /**
     * The mean of some covariances, in which one that is far louder than most counts as it would for a moving centre.
     *
     * @param covariances each with its rows one after the other
     */
    public static double[][] centreOf(double[][] covariances, int size) {
        double[] traces = Arrays.stream(covariances)
                .mapToDouble(one -> IntStream.range(0, size)
                        .mapToDouble(i -> one[i * size + i])
                        .sum())
                .toArray();
        double loudest = Centre.LOUDEST * Descriptive.median(traces);
        double[][] mean = new double[size][size];
        for (int k = 0; k < traces.length; k++) {
            double share = Math.min(1, loudest / traces[k]) / traces.length;
            for (int i = 0; i < size * size; i++) {
                mean[i / size][i % size] += share * covariances[k][i];
            }
        }
        return mean;
    }

    /** Takes a step's window. The centres learn from it only after it has been whitened. */
    public void take(FilteredWindows windows, boolean teaches) {
        prepare();
        for (int bank = 0; bank < centres.length; bank++) {
            double[][] covariance = covariances.of(windows, bank);
            centres[bank].whiten(covariance, whitened[bank]);
            if (teaches) {
                centres[bank].learn(covariance, Matrices.trace(whitened[bank]) / size);
            }
        }
    }

    /** Does between two steps what the next would otherwise begin with. */
    public void prepare() {
        for (Centre centre : centres) {
            centre.refresh();
        }
    }

    /**
     * The upper triangle of each whitened covariance's logarithm, scaled to keep distances; NaN if there is none. It may
     * be called once after each {@link #take}, and overwrites its last result.
     */
    public double[] features() {
        int next = 0;
        for (double[][] matrix : whitened) {
            if (!eigen.decompose(matrix)) {
                Arrays.fill(features, Double.NaN);
                break;
            }
            eigen.compose(LOG, matrix);
            for (int i = 0; i < size; i++) {
                features[next++] = matrix[i][i];
                for (int j = i + 1; j < size; j++) {
                    features[next++] = ROOT_2 * matrix[i][j];
                }
            }
        }
        return features;
    }
}
