package org.cortiloop.decoders.learning;

import java.util.Arrays;
import org.cortiloop.decoders.linear.LinearRule;
import org.cortiloop.dsp.statistics.Vectors;

/**
 * Solves a shrunk linear discriminant by Cholesky's method, a few rows at a time. How many slices that takes depends on the
 * number of features alone, so no thread is needed and no solve is ever late. It allocates nothing once built.
 */
final class SlicedDiscriminant {
    /** Multiplications in a slice, give or take a row. Sessions replay to the bit only while this stays. */
    private static final long SLICE_WORK = 1_000_000;

    /** How many trials a rule from {@code train} counts for, whose file does not tell. */
    private static final double TRAINED_TRIALS = 15;

    private final int size;
    private final double[] trainedWeights;

    /** A copy of the sums, whose products turn into the factor row by row. */
    private final ClassSums work;

    private final double[] solution;
    private final double[] trainedDirection;
    private final double[] weights;
    private double bias;
    private double separation;
    private double kept;
    private double floor;
    private int nextRow;
    private boolean solving;

    /** Takes the weights of an earlier training to lean towards, or none. */
    SlicedDiscriminant(int featureCount, double[] trainedWeights) {
        size = featureCount;
        this.trainedWeights = trainedWeights;
        work = new ClassSums(size);
        solution = new double[size];
        trainedDirection = new double[size];
        weights = new double[size];
    }

    /** Begins anew on the sums as they are now, which must have both classes. */
    void begin(ClassSums sums) {
        work.set(sums.trials, sums.counts, sums.sums, sums.products);
        double trace = 0;
        for (int i = 0; i < size; i++) {
            trace += covariance(i, i);
        }
        double shrinkage = size / (size + 4.0 * sums.trials);
        kept = 1 - shrinkage;
        floor = shrinkage * trace / size;
        nextRow = 0;
        solving = true;
    }

    boolean isSolving() {
        return solving;
    }

    /** Does one slice. The last puts the new rule in force, unless the features never changed. */
    void advance() {
        if (nextRow == size) {
            solving = false;
            substitute();
        }
        for (long done = 0; done < SLICE_WORK && nextRow < size; nextRow++) {
            factor(nextRow);
            done += (long) nextRow * nextRow / 2;
        }
    }

    /** Has no rule until the next solve has ended. */
    void clear() {
        solving = false;
        separation = 0;
        bias = 0;
        Arrays.fill(weights, 0);
    }

    boolean hasRule() {
        return separation > 0;
    }

    /** From midway between the classes, in standard deviations within one; 0 without a rule. */
    double score(double[] features) {
        return Vectors.dot(weights, features) + bias;
    }

    /** The same rule, scaled to give log odds. */
    LinearRule logOdds() {
        return new LinearRule(weights, bias).times(separation);
    }

    private double covariance(int i, int j) {
        double scatter = work.products[i][j];
        for (int label = 0; label < 2; label++) {
            scatter -= work.sums[label][i] * work.sums[label][j] / (double) work.counts[label];
        }
        return scatter / (double) (work.counts[0] + work.counts[1]);
    }

    private void factor(int i) {
        double[] row = work.products[i];
        for (int j = 0; j < i; j++) {
            double[] earlier = work.products[j];
            row[j] = (kept * covariance(i, j) - dot(row, earlier, j)) / earlier[j];
        }
        row[i] = Math.sqrt(kept * covariance(i, i) + floor - dot(row, row, i));
    }

    /** Between the two substitutions the covariance is the identity, so a unit vector there gives scores of unit spread. */
    private void substitute() {
        double[][] factor = work.products;
        for (int i = 0; i < size; i++) {
            solution[i] = (mean(0, i) - mean(1, i) - dot(factor[i], solution, i)) / factor[i][i];
        }
        double distance = normalise(solution);
        if (trainedWeights.length > 0) {
            leanTowardsTraining(factor);
        }
        for (int i = size - 1; i >= 0; i--) {
            solution[i] /= factor[i][i];
            for (int j = 0; j < i; j++) {
                solution[j] -= solution[i] * factor[i][j];
            }
        }
        double middle = 0;
        for (int i = 0; i < size; i++) {
            middle += solution[i] * (mean(0, i) + mean(1, i)) / 2;
        }
        if (Double.isFinite(middle)) {
            System.arraycopy(solution, 0, weights, 0, size);
            bias = -middle;
            separation = distance;
        }
    }

    private void leanTowardsTraining(double[][] factor) {
        Arrays.fill(trainedDirection, 0);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                trainedDirection[j] += factor[i][j] * trainedWeights[i];
            }
        }
        if (normalise(trainedDirection) > 0) {
            Vectors.addScaled(solution, TRAINED_TRIALS / work.trials, trainedDirection);
            normalise(solution);
        }
    }

    private double mean(int label, int feature) {
        return work.sums[label][feature] / (double) work.counts[label];
    }

    /** Returns the length that it had. */
    private static double normalise(double[] vector) {
        double length = Math.sqrt(Vectors.dot(vector, vector));
        for (int i = 0; i < vector.length; i++) {
            vector[i] /= length;
        }
        return length;
    }

    /** Four sums at once, so that each addition need not wait for the last. */
    private static double dot(double[] first, double[] second, int length) {
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        int i = 0;
        for (; i + 4 <= length; i += 4) {
            sum0 += first[i] * second[i];
            sum1 += first[i + 1] * second[i + 1];
            sum2 += first[i + 2] * second[i + 2];
            sum3 += first[i + 3] * second[i + 3];
        }
        for (; i < length; i++) {
            sum0 += first[i] * second[i];
        }
        return sum0 + sum1 + sum2 + sum3;
    }
}
