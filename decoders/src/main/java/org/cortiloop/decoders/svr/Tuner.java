package org.cortiloop.decoders.svr;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.Distances;
import org.cortiloop.dsp.statistics.Indices;

/**
 * Searches a grid of hyperparameters, then the half steps around its best point. Sigma and epsilon are relative to the
 * spread of the patterns and of the targets, so the choice depends on neither's unit.
 */
public final class Tuner {
    private static final double[] LOG2_SIGMAS = {5, 4, 3, 2, 1, 0, -1};
    private static final double[] LOG10_CS = {-1, 0, 1, 2, 3, 4, 5, 6, 7};
    private static final double[] LOG4_EPSILONS = {-3.5, -2.5, -1.5};

    /** What is tried for one sigma and one epsilon. It is given rising values of C, and answers with the error. */
    private interface Trial {
        double errorAt(double c, double epsilon);
    }

    private record Point(double log2Sigma, double log10C, double log4Epsilon, double error) {}

    private final Distances distances;
    private final double[] targets;
    private final Tuning tuning;
    private final double patternSpread;
    private final double targetSpread;

    private Tuner(float[][] patterns, double[] targets, Tuning tuning) {
        this.targets = targets;
        // With one interior target, a constant would meet it best.
        this.tuning = Arrays.stream(targets).distinct().count() < 4 ? Tuning.SPAN_BOUND : tuning;
        distances = new Distances(patterns);
        double spread = Math.sqrt(IntStream.range(0, patterns.length)
                .boxed()
                .flatMapToDouble(i -> IntStream.range(0, patterns.length).mapToDouble(j -> distances.squared(i, j)))
                .average()
                .orElseThrow());
        patternSpread = spread > 0 ? spread : 1;
        targetSpread = Math.sqrt(Descriptive.variance(targets));
    }

    /** The patterns need two different targets. With fewer than four, the span bound is used whatever is asked for. */
    public static Hyperparameters choose(float[][] patterns, double[] targets, Tuning tuning) {
        Tuner tuner = new Tuner(patterns, targets, tuning);
        Point coarse = tuner.search(LOG2_SIGMAS, LOG10_CS, LOG4_EPSILONS);
        Point fine = tuner.search(around(coarse.log2Sigma()), around(coarse.log10C()), around(coarse.log4Epsilon()));
        return tuner.at(fine.log2Sigma(), fine.log10C(), fine.log4Epsilon());
    }

    private static double[] around(double centre) {
        return new double[] {centre - 0.5, centre, centre + 0.5};
    }

    private Hyperparameters at(double log2Sigma, double log10C, double log4Epsilon) {
        return new Hyperparameters(
                StrictMath.pow(10, log10C),
                targetSpread * StrictMath.pow(4, log4Epsilon),
                patternSpread * StrictMath.pow(2, log2Sigma));
    }

    private Point search(double[] log2Sigmas, double[] log10Cs, double[] log4Epsilons) {
        Point best = new Point(0, 0, log4Epsilons[0], Double.POSITIVE_INFINITY);
        for (double log2Sigma : log2Sigmas) {
            double[][] kernel = Kernel.matrix(distances, at(log2Sigma, 0, 0).sigma());
            for (double log4Epsilon : log4Epsilons) {
                Trial trial = tuning == Tuning.SPAN_BOUND ? spanBound(kernel) : leavingTargetsOut(kernel);
                for (double log10C : log10Cs) {
                    Hyperparameters tried = at(log2Sigma, log10C, log4Epsilon);
                    double error = trial.errorAt(tried.c(), tried.epsilon());
                    best = error < best.error() ? new Point(log2Sigma, log10C, log4Epsilon, error) : best;
                }
            }
        }
        return best;
    }

    private Trial spanBound(double[][] kernel) {
        PrimalSolver solver = new PrimalSolver(kernel, targets);
        return (c, epsilon) -> {
            solver.solve(c, epsilon);
            return solver.spanBound();
        };
    }

    private Trial leavingTargetsOut(double[][] kernel) {
        double[] levels = Arrays.stream(targets).distinct().sorted().toArray();
        List<Trial> folds = Arrays.stream(levels, 1, levels.length - 1)
                .mapToObj(level -> squaredErrorWithout(level, kernel))
                .toList();
        return (c, epsilon) ->
                folds.stream().mapToDouble(fold -> fold.errorAt(c, epsilon)).sum();
    }

    private Trial squaredErrorWithout(double level, double[][] kernel) {
        int[] kept = Indices.where(targets.length, i -> targets[i] != level);
        double[][] held = IntStream.range(0, targets.length)
                .filter(i -> targets[i] == level)
                .mapToObj(i -> Indices.pick(kernel[i], kept))
                .toArray(double[][]::new);
        PrimalSolver solver = new PrimalSolver(
                Arrays.stream(kept).mapToObj(i -> Indices.pick(kernel[i], kept)).toArray(double[][]::new),
                Indices.pick(targets, kept));
        return (c, epsilon) -> {
            solver.solve(c, epsilon);
            double[] weights = solver.weights();
            double sum = 0;
            for (double[] row : held) {
                double error = solver.bias() - level;
                for (int i = 0; i < row.length; i++) {
                    error += weights[i] * row[i];
                }
                sum += error * error;
            }
            return sum / held.length;
        };
    }
}
