package org.cortiloop.server.plot;

import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/**
 * A linear axis.
 *
 * @param whole whether ticks stand only at whole numbers
 */
public record Axis(String title, double low, double high, boolean whole) {
    public Axis {
        if (!(high > low && Double.isFinite(high - low))) {
            throw new IllegalArgumentException("An axis cannot run from " + low + " to " + high);
        }
    }

    public static Axis of(String title, double low, double high) {
        return new Axis(title, low, high, false);
    }

    /** From 0 to a round number that holds the value. */
    public static Axis upTo(String title, double highest) {
        double step = roundStep(highest > 0 ? highest / 5 : 1);
        return of(title, 0, step * Math.max(1, Math.ceil(highest / step)));
    }

    /** From 0 to a round number that holds the magnitudes of all finite values. */
    public static Axis upTo(String title, DoubleStream values) {
        return upTo(title, values.filter(Double::isFinite).map(Math::abs).max().orElse(1));
    }

    /** Likewise, and as far below 0. */
    public static Axis around0(String title, DoubleStream values) {
        double reach = upTo(title, values).high();
        return of(title, -reach, reach);
    }

    /** For items numbered from 1. */
    public static Axis counting(String title, int count) {
        return new Axis(title, 0.5, Math.max(1, count) + 0.5, true);
    }

    /** Where a value lies, from 0 to 1. What is out of range stays at the edge. */
    double share(double value) {
        return Math.max(0, Math.min(1, (value - low) / (high - low)));
    }

    double[] ticks(int most) {
        double step = Math.max(whole ? 1 : 0, roundStep((high - low) / most));
        return LongStream.rangeClosed((long) Math.ceil(low / step - 1e-9), (long) Math.floor(high / step + 1e-9))
                .mapToDouble(i -> (double) i * step)
                .toArray();
    }

    private static double roundStep(double least) {
        double power = Math.pow(10, Math.floor(Math.log10(least)));
        return DoubleStream.of(1, 2, 5, 10)
                .map(factor -> factor * power)
                .filter(step -> step >= least * (1 - 1e-9))
                .findFirst()
                .orElse(least);
    }
}
