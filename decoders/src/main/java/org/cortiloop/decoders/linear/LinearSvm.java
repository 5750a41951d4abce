package org.cortiloop.decoders.linear;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cortiloop.dsp.statistics.Vectors;

/**
 * A linear support vector machine with the hinge loss, on standardised features, by coordinate descent on its dual (Hsieh
 * and others, 2008). Both classes weigh the same, and the bias is the weight of a constant feature.
 */
public final class LinearSvm {
    private static final double TOLERANCE = 1e-2;
    private static final int MOST_SWEEPS = 1000;

    private LinearSvm() {}

    /**
     * Fits a rule on the features as they are given.
     *
     * @param costPerTrial the usual C times the windows of a trial, so that it means the same however densely those lie
     */
    public static LinearRule fit(Examples examples, double costPerTrial, long seed) {
        int size = examples.featureCount();
        double[] means = new double[size];
        double[] scales = new double[size];
        double[][] signed = new double[examples.count()][size + 1];
        for (int i = 0; i < size; i++) {
            double squares = 0;
            for (double[] row : examples.rows()) {
                means[i] += row[i] / signed.length;
            }
            for (double[] row : examples.rows()) {
                squares += (row[i] - means[i]) * (row[i] - means[i]);
            }
            scales[i] = squares > 0 ? Math.sqrt(signed.length / squares) : 0;
        }
        double total = costPerTrial * examples.trialCount();
        double[] classCosts = {total / 2 / examples.count(0), total / 2 / examples.count(1)};
        double[] costs = new double[signed.length];
        for (int row = 0; row < signed.length; row++) {
            double sign = examples.labels()[row] == 0 ? 1 : -1;
            for (int i = 0; i < size; i++) {
                signed[row][i] = sign * (examples.rows()[row][i] - means[i]) * scales[i];
            }
            signed[row][size] = sign;
            costs[row] = classCosts[examples.labels()[row]];
        }
        double[] solution = solve(signed, costs, new SplittableRandom(seed));
        double[] weights = new double[size];
        Arrays.setAll(weights, i -> solution[i] * scales[i]);
        return new LinearRule(weights, solution[size] - Vectors.dot(weights, means));
    }

    private static double[] solve(double[][] signed, double[] costs, SplittableRandom random) {
        double[] weights = new double[signed[0].length];
        double[] duals = new double[signed.length];
        double[] squares =
                Arrays.stream(signed).mapToDouble(row -> Vectors.dot(row, row)).toArray();
        int[] order = IntStream.range(0, signed.length).toArray();
        double worst = Double.POSITIVE_INFINITY;
        for (int sweep = 0; sweep < MOST_SWEEPS && worst > TOLERANCE; sweep++) {
            worst = 0;
            for (int place = 0; place < order.length; place++) {
                int drawn = random.nextInt(place, order.length);
                int row = order[drawn];
                order[drawn] = order[place];
                order[place] = row;
                double gradient = Vectors.dot(weights, signed[row]) - 1;
                double dual = Math.min(costs[row], Math.max(0, duals[row] - gradient / squares[row]));
                if (dual != duals[row]) {
                    worst = Math.max(worst, Math.abs(gradient));
                    Vectors.addScaled(weights, dual - duals[row], signed[row]);
                    duals[row] = dual;
                }
            }
        }
        return weights;
    }
}
