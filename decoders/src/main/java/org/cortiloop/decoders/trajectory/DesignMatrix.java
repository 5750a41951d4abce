package org.cortiloop.decoders.trajectory;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.dsp.statistics.Indices;
import org.cortiloop.dsp.statistics.Vectors;
import org.jspecify.annotations.Nullable;

/** The states of the training rows, with each block's sums worked out when first needed. */
final class DesignMatrix {
    final double[][] states;

    private final TrainingBins training;
    private final @Nullable Moments[] blocks = new Moments[TrainingBins.BLOCKS];
    private final Object[] locks =
            Stream.generate(Object::new).limit(TrainingBins.BLOCKS).toArray();

    DesignMatrix(TrainingBins training, double[][] states) {
        this.training = training;
        this.states = states;
    }

    /** Several threads may ask at once. Each starts at another block, so that they share the work. */
    Moments without(int leftOut) {
        for (int i = 1; i < TrainingBins.BLOCKS; i++) {
            of((leftOut + i) % TrainingBins.BLOCKS);
        }
        Moments sum = new Moments(states[0].length, training.targetCount());
        IntStream.range(0, TrainingBins.BLOCKS)
                .filter(block -> block != leftOut)
                .forEach(block -> sum.add(of(block)));
        return sum;
    }

    /** For each target, the bend that best follows a linear readout on the rows outside a block. */
    List<OutputCurve> bends(Readout linear, int leftOut) {
        int[] rows = IntStream.range(0, TrainingBins.BLOCKS)
                .filter(block -> block != leftOut)
                .flatMap(block -> IntStream.range(training.startOf(block), training.startOf(block + 1)))
                .toArray();
        return IntStream.range(0, training.targetCount())
                .mapToObj(target -> OutputCurve.fit(
                        Arrays.stream(rows)
                                .mapToDouble(row -> linear.of(target, states[row]))
                                .toArray(),
                        Vectors.column(Indices.pick(training.targets, rows), target)))
                .toList();
    }

    private Moments of(int block) {
        synchronized (locks[block]) {
            Moments moments = blocks[block];
            if (moments == null) {
                moments = Moments.of(states, training.targets, training.startOf(block), training.startOf(block + 1));
                blocks[block] = moments;
            }
            return moments;
        }
    }
}
