package org.cortiloop.benchmarks.endtoend;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/**
 * A distribution of latencies, in microseconds.
 *
 * @param curve the latency at each of {@link #CURVE_PERCENTILES}
 */
public record Latencies(double p50, double p90, double p99, double p999, double max, List<Double> curve) {
    /** Evenly spaced on the usual axis of nines, up to the 99th. */
    static final List<Double> CURVE_PERCENTILES = IntStream.rangeClosed(0, 40)
            .mapToObj(i -> 100 * (1 - Math.pow(10, -i / 20.0)))
            .toList();

    static Latencies of(Histogram nanoseconds) {
        Function<Double, Double> at = percentile -> (double) nanoseconds.getValueAtPercentile(percentile) / 1000;
        return new Latencies(
                at.apply(50.0),
                at.apply(90.0),
                at.apply(99.0),
                at.apply(99.9),
                at.apply(100.0),
                CURVE_PERCENTILES.stream().map(at).toList());
    }
}
