package org.cortiloop.decoders.linear;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cortiloop.dsp.statistics.Indices;
import org.cortiloop.dsp.statistics.SignedR2;
import org.cortiloop.dsp.statistics.Vectors;

/**
 * Windows to learn from. Those of one trial stand together.
 *
 * @param rows the features of each window
 * @param trials the trial of each
 * @param labels 0 for the class with positive scores, 1 for the other
 */
public record Examples(double[][] rows, int[] trials, int[] labels) {
    public int count() {
        return rows.length;
    }

    public int featureCount() {
        return rows[0].length;
    }

    /** The windows of some trials. They share their rows with these. */
    public Examples ofTrials(IntPredicate wanted) {
        int[] kept = Indices.where(count(), row -> wanted.test(trials[row]));
        return new Examples(
                Indices.pick(rows, kept),
                Arrays.stream(kept).map(row -> trials[row]).toArray(),
                Arrays.stream(kept).map(row -> labels[row]).toArray());
    }

    /** Each feature's squared correlation with the label, negative where the feature is lower in class 0. */
    public double[] signedR2() {
        return Vectors.of(featureCount(), feature -> signedR2(Vectors.column(rows, feature)));
    }

    /** The same of any one value for each window. */
    double signedR2(double[] values) {
        boolean[] first = new boolean[count()];
        IntStream.range(0, count()).forEach(row -> first[row] = labels[row] == 0);
        return SignedR2.of(values, first);
    }

    /** Each window less the mean of its class. */
    public double[][] residuals() {
        double[][] means = {mean(0), mean(1)};
        double[][] residuals = new double[count()][];
        for (int row = 0; row < residuals.length; row++) {
            residuals[row] = rows[row].clone();
            Vectors.addScaled(residuals[row], -1, means[labels[row]]);
        }
        return residuals;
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
