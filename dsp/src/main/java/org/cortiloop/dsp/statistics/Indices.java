package org.cortiloop.dsp.statistics;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Finds places in arrays, and takes what stands there. */
public final class Indices {
    private Indices() {}

    /** Those below the count that pass, in rising order. */
    public static int[] where(int count, IntPredicate passes) {
        return IntStream.range(0, count).filter(passes).toArray();
    }

    /** All below the count, that with the highest value first. Equal ones keep their order. */
    public static IntStream descending(int count, IntToDoubleFunction value) {
        return IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -value.applyAsDouble(i)))
                .mapToInt(Integer::intValue);
    }

    public static double[] pick(double[] values, int[] indices) {
        double[] picked = new double[indices.length];
        Arrays.setAll(picked, i -> values[indices[i]]);
        return picked;
    }

    public static <T> T[] pick(T[] values, int[] indices) {
        T[] picked = Arrays.copyOf(values, indices.length);
        Arrays.setAll(picked, i -> values[indices[i]]);
        return picked;
    }
}
