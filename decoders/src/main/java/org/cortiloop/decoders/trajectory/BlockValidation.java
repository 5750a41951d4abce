package org.cortiloop.decoders.trajectory;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cortiloop.dsp.statistics.Descriptive;
import org.jspecify.annotations.Nullable;

/**
 * How well one design predicts each block from the others.
 *
 * @param score the targets' mean correlation
 * @param ridgeStep the ridge that did best, as a power of {@link #RIDGE_RATIO} times the design's mean squares
 * @param leftOut for each row, the answer of the fit that did not see its block
 */
record BlockValidation(double score, int ridgeStep, double[][] leftOut) {
    static final int USUAL_RIDGE_STEP = -1;

    private static final double RIDGE_RATIO = 4;
    private static final int LOWEST_RIDGE_STEP = -7, HIGHEST_RIDGE_STEP = 2;

    private record Fold(Moments moments, List<double[]> states) {}

    /**
     * Walks the ridge from a first guess for as long as that helps.
     *
     * @param designs for the block that is left out
     * @param ridge null to have it chosen
     */
    static BlockValidation of(
            TrainingBins training, IntFunction<DesignMatrix> designs, @Nullable Double ridge, int firstStep) {
        List<Fold> folds = IntStream.range(0, TrainingBins.BLOCKS)
                .parallel()
                .mapToObj(block -> {
                    DesignMatrix design = designs.apply(block);
                    return new Fold(design.without(block), design.statesOf(block));
                })
                .toList();
        BlockValidation best = at(training, folds, ridge, firstStep);
        for (int direction = -1; ridge == null && direction <= 1 && best.ridgeStep == firstStep; direction += 2) {
            for (int step = firstStep + direction;
                    step >= LOWEST_RIDGE_STEP && step <= HIGHEST_RIDGE_STEP;
                    step += direction) {
                BlockValidation next = at(training, folds, null, step);
                if (!(next.score > best.score)) {
                    break;
                }
                best = next;
            }
        }
        return best;
    }

    static Readout fit(Moments moments, @Nullable Double ridge, int ridgeStep) {
        return moments.solve(ridge != null ? ridge : StrictMath.pow(RIDGE_RATIO, ridgeStep) * moments.meanSquares());
    }

    /** The same fits, each bent on its own training rows. */
    BlockValidation bent(TrainingBins training, IntFunction<DesignMatrix> designs, @Nullable Double ridge) {
        double[][] bent = new double[training.rows()][training.targetCount()];
        IntStream.range(0, TrainingBins.BLOCKS).parallel().forEach(block -> {
            DesignMatrix design = designs.apply(block);
            List<OutputCurve> bends = design.bends(fit(design.without(block), ridge, ridgeStep), block);
            for (int row = training.startOf(block); row < training.startOf(block + 1); row++) {
                double[] answers = leftOut[row];
                Arrays.setAll(bent[row], target -> bends.get(target).of(answers[target]));
            }
        });
        return scored(training, ridgeStep, bent);
    }

    private static BlockValidation at(TrainingBins training, List<Fold> folds, @Nullable Double ridge, int step) {
        double[][] leftOut = new double[training.rows()][training.targetCount()];
        IntStream.range(0, TrainingBins.BLOCKS).parallel().forEach(block -> {
            Readout readout = fit(folds.get(block).moments(), ridge, step);
            int row = training.startOf(block);
            for (double[] state : folds.get(block).states()) {
                Arrays.setAll(leftOut[row++], target -> readout.of(target, state));
            }
        });
        return scored(training, step, leftOut);
    }

    private static BlockValidation scored(TrainingBins training, int step, double[][] leftOut) {
        double[] correlations = new double[training.targetCount()];
        for (int target = 0; target < correlations.length; target++) {
            Correlation pooled = new Correlation();
            for (int block = 0; block < TrainingBins.BLOCKS; block++) {
                pooled.add(training.targets, leftOut, target, training.firstScored(block), training.endOfScored(block));
            }
            correlations[target] = pooled.r();
        }
        return new BlockValidation(Descriptive.finiteMean(correlations), step, leftOut);
    }
}
