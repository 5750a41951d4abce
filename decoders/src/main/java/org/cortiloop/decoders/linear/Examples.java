package org.cortiloop.decoders.linear;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cortiloop.dsp.statistics.Vectors;

/**
 * Windows to learn from. Those of one trial stand together.
 *
 * @param rows the features of each window
 * @param trials the trial of each
 * @param labels 0 for the class with positive scores, 1 for the other
 */
@SuppressWarnings("ArrayRecordComponent")
public record Examples(double[][] rows, int[] trials, int[] labels) {
    public int count() {
        return rows.length;
    }

    public int featureCount() {
        return rows[0].length;
    }

    /** The windows of some trials. They share their rows with these. */
    public Examples ofTrials(IntPredicate wanted) {
        int[] kept = IntStream.range(0, count())
                .filter(row -> wanted.test(trials[row]))
                .toArray();
        return new Examples(
                Arrays.stream(kept).mapToObj(row -> rows[row]).toArray(double[][]::new),
                Arrays.stream(kept).map(row -> trials[row]).toArray(),
                Arrays.stream(kept).map(row -> labels[row]).toArray());
    }

    /** Each feature's squared correlation with the label, negative where the feature is lower in class 0. */
    public double[] signedR2() {
        double[] first = mean(0);
        double[] second = mean(1);
        double[] within = new double[featureCount()];
        for (int row = 0; row < count(); row++) {
            double[] own = labels[row] == 0 ? first : second;
            for (int i = 0; i < within.length; i++) {
                within[i] += (rows[row][i] - own[i]) * (rows[row][i] - own[i]);
            }
        }
        double weight = (double) count(0) * count(1) / count();
        return IntStream.range(0, within.length)
                .mapToDouble(i -> {
                    double distance = first[i] - second[i];
                    double between = weight * distance * distance;
                    return between == 0 ? 0 : Math.signum(distance) * between / (between + within[i]);
                })
                .toArray();
    }

    Examples ofFeatures(int[] features) {
        double[][] fewer = new double[count()][features.length];
        for (int row = 0; row < fewer.length; row++) {
            for (int i = 0; i < features.length; i++) {
                fewer[row][i] = rows[row][features[i]];
            }
        }
        return new Examples(fewer, trials, labels);
    }

    /** The trials of one class, in order. */
    int[] trialsOf(int label) {
        return IntStream.range(0, count())
                .filter(row -> labels[row] == label)
                .map(row -> trials[row])
                .distinct()
                .toArray();
    }

    int trialCount() {
        return trialsOf(0).length + trialsOf(1).length;
    }

    int count(int label) {
        return (int) Arrays.stream(labels).filter(one -> one == label).count();
    }

    double[] mean(int label) {
        double[] mean = new double[featureCount()];
        double share = 1.0 / count(label);
        for (int row = 0; row < count(); row++) {
            if (labels[row] == label) {
                Vectors.addScaled(mean, share, rows[row]);
            }
        }
        return mean;
    }
}
