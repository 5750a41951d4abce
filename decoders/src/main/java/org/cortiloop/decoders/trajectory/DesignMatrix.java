package org.cortiloop.decoders.trajectory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.dsp.statistics.Indices;
import org.cortiloop.dsp.statistics.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The states of the training rows. All of them would take more memory than anything else, so most blocks are summed as their
 * rows pass. Those that are kept are summed when first needed.
 */
final class DesignMatrix {
    /** Works the states out anew, and lends each with its row. */
    interface States {
        void play(ObjIntConsumer<double[]> rows);
    }

    private final TrainingBins training;
    private final States states;
    private final int width;

    /** By block, the states that are not summed yet, or are kept. */
    private final List<List<double[]>> held = Stream.<List<double[]>>generate(ArrayList::new)
            .limit(TrainingBins.BLOCKS)
            .toList();

    private final @Nullable Moments[] blocks = new Moments[TrainingBins.BLOCKS];

    /** Plays the states once, and keeps those of some blocks. */
    DesignMatrix(TrainingBins training, int width, States states, IntPredicate kept) {
        this.training = training;
        this.states = states;
        this.width = width;
        Arrays.setAll(blocks, block -> kept.test(block) ? null : new Moments(width, training.targetCount()));
        states.play((state, row) -> {
            int block = training.blockOf(row);
            List<double[]> rows = held.get(block);
            rows.add(state.clone());
            Moments moments = blocks[block];
            if (moments != null && (rows.size() == Moments.ROWS_AT_ONCE || row + 1 == training.startOf(block + 1))) {
                moments.addRows(rows, training.targets, row + 1 - rows.size());
                rows.clear();
            }
        });
    }

    /** Those of a block that is kept. */
    List<double[]> statesOf(int block) {
        return held.get(block);
    }

    /** Several threads may ask at once. Each starts at another block, so that they share the work. */
    Moments without(int leftOut) {
        for (int i = 1; i < TrainingBins.BLOCKS; i++) {
            of((leftOut + i) % TrainingBins.BLOCKS);
        }
        Moments sum = new Moments(width, training.targetCount());
        IntStream.range(0, TrainingBins.BLOCKS)
                .filter(block -> block != leftOut)
                .forEach(block -> sum.add(of(block)));
        return sum;
    }

    /** For each target, the bend that best follows a linear readout on the rows outside a block. */
    List<OutputCurve> bends(Readout linear, int leftOut) {
        double[][] answers = new double[training.targetCount()][training.rows()];
        states.play((state, row) -> {
            for (int target = 0; target < answers.length; target++) {
                answers[target][row] = linear.of(target, state);
            }
        });
        int[] rows = Indices.where(training.rows(), row -> training.blockOf(row) != leftOut);
        return IntStream.range(0, answers.length)
                .mapToObj(target -> OutputCurve.fit(
                        Indices.pick(answers[target], rows),
                        Vectors.column(Indices.pick(training.targets, rows), target)))
                .toList();
    }

    private Moments of(int block) {
        List<double[]> rows = held.get(block);
        synchronized (rows) {
            Moments moments = blocks[block];
            if (moments == null) {
                moments = new Moments(width, training.targetCount());
                for (int first = 0; first < rows.size(); first += Moments.ROWS_AT_ONCE) {
                    moments.addRows(
                            rows.subList(first, Math.min(rows.size(), first + Moments.ROWS_AT_ONCE)),
                            training.targets,
                            training.startOf(block) + first);
                }
                blocks[block] = moments;
            }
            return moments;
        }
    }
}
