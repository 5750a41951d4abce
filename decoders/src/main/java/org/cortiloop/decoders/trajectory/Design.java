package org.cortiloop.decoders.trajectory;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The states of a lesson's rows, with each block's sums worked out when first needed. */
final class Design {
    final double[][] states;

    private final Lesson lesson;
    private final @Nullable Moments[] blocks = new Moments[Lesson.BLOCKS];
    private final Object[] locks =
            Stream.generate(Object::new).limit(Lesson.BLOCKS).toArray();

    Design(Lesson lesson, double[][] states) {
        this.lesson = lesson;
        this.states = states;
    }

    /** Several threads may ask at once. Each starts at another block, so that they share the work. */
    Moments without(int leftOut) {
        for (int i = 1; i < Lesson.BLOCKS; i++) {
            of((leftOut + i) % Lesson.BLOCKS);
        }
        Moments sum = new Moments(states[0].length, lesson.targetCount());
        IntStream.range(0, Lesson.BLOCKS).filter(block -> block != leftOut).forEach(block -> sum.add(of(block)));
        return sum;
    }

    /** For each target, the bend that best follows a linear readout on the rows outside a block. */
    List<Bend> bends(Readout linear, int leftOut) {
        int[] rows = IntStream.range(0, Lesson.BLOCKS)
                .filter(block -> block != leftOut)
                .flatMap(block -> IntStream.range(lesson.startOf(block), lesson.startOf(block + 1)))
                .toArray();
        return IntStream.range(0, lesson.targetCount())
                .mapToObj(target -> Bend.fit(
                        Arrays.stream(rows)
                                .mapToDouble(row -> linear.of(target, states[row]))
                                .toArray(),
                        Arrays.stream(rows)
                                .mapToDouble(row -> lesson.targets[row][target])
                                .toArray()))
                .toList();
    }

    private Moments of(int block) {
        synchronized (locks[block]) {
            Moments moments = blocks[block];
            if (moments == null) {
                moments = Moments.of(states, lesson.targets, lesson.startOf(block), lesson.startOf(block + 1));
                blocks[block] = moments;
            }
            return moments;
        }
    }
}
