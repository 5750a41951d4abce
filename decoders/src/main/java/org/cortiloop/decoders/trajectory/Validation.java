package org.cortiloop.decoders.trajectory;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How well one design predicts each block from the others.
 *
 * @param score the targets' mean correlation
 * @param ridgeStep the ridge that did best, as a power of {@link #RIDGE_RATIO} times the design's mean squares
 * @param leftOut for each row, the answer of the fit that did not see its block
 */
record Validation(double score, int ridgeStep, double[][] leftOut) {
    static final int USUAL_RIDGE_STEP = -1;

    private static final double RIDGE_RATIO = 4;
    private static final int LOWEST_RIDGE_STEP = -7, HIGHEST_RIDGE_STEP = 2;

    private record Fold(Moments training, double[][] states) {}

    /**
     * Walks the ridge from a first guess for as long as that helps.
     *
     * @param designs for the block that is left out
     * @param ridge null to have it chosen
     */
    static Validation of(Lesson lesson, IntFunction<Design> designs, @Nullable Double ridge, int firstStep) {
        List<Fold> folds = IntStream.range(0, Lesson.BLOCKS)
                .parallel()
                .mapToObj(block -> {
                    Design design = designs.apply(block);
                    return new Fold(
                            design.without(block),
                            Arrays.copyOfRange(design.states, lesson.startOf(block), lesson.startOf(block + 1)));
                })
                .toList();
        Validation best = at(lesson, folds, ridge, firstStep);
        for (int direction = -1; ridge == null && direction <= 1 && best.ridgeStep == firstStep; direction += 2) {
            for (int step = firstStep + direction;
                    step >= LOWEST_RIDGE_STEP && step <= HIGHEST_RIDGE_STEP;
                    step += direction) {
                Validation next = at(lesson, folds, null, step);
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
    Validation bent(Lesson lesson, IntFunction<Design> designs, @Nullable Double ridge) {
        double[][] bent = new double[lesson.rows()][lesson.targetCount()];
        IntStream.range(0, Lesson.BLOCKS).parallel().forEach(block -> {
            Design design = designs.apply(block);
            List<Bend> bends = design.bends(fit(design.without(block), ridge, ridgeStep), block);
            for (int row = lesson.startOf(block); row < lesson.startOf(block + 1); row++) {
                double[] answers = leftOut[row];
                Arrays.setAll(bent[row], target -> bends.get(target).of(answers[target]));
            }
        });
        return scored(lesson, ridgeStep, bent);
    }

    private static Validation at(Lesson lesson, List<Fold> folds, @Nullable Double ridge, int step) {
        double[][] leftOut = new double[lesson.rows()][lesson.targetCount()];
        IntStream.range(0, Lesson.BLOCKS).parallel().forEach(block -> {
            Readout readout = fit(folds.get(block).training(), ridge, step);
            int row = lesson.startOf(block);
            for (double[] state : folds.get(block).states()) {
                Arrays.setAll(leftOut[row++], target -> readout.of(target, state));
            }
        });
        return scored(lesson, step, leftOut);
    }

    private static Validation scored(Lesson lesson, int step, double[][] leftOut) {
        double[] correlations = new double[lesson.targetCount()];
        for (int target = 0; target < correlations.length; target++) {
            Correlation pooled = new Correlation();
            for (int block = 0; block < Lesson.BLOCKS; block++) {
                pooled.add(lesson.targets, leftOut, target, lesson.firstScored(block), lesson.endOfScored(block));
            }
            correlations[target] = pooled.r();
        }
        return new Validation(Correlation.mean(correlations), step, leftOut);
    }
}
