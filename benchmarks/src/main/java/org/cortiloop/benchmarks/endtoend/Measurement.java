package org.cortiloop.benchmarks.endtoend;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.cortiloop.server.plot.Axis;
import org.cortiloop.server.plot.Chart;
import org.cortiloop.server.plot.Colours;
import org.cortiloop.server.plot.Page;
import org.jspecify.annotations.Nullable;

/**
 * What one end-to-end run found.
 *
 * @param firstSecondUs the first second of datagrams alone
 * @param missedDeadlines steps whose datagram came later than one step after their block was due, or never
 * @param collections garbage collections in the server while blocks flowed
 * @param cpuCores the server's processor time over the time that passed
 * @param stretches empty for a run of under a minute
 */
public record Measurement(
        String scenario,
        int vectorBits,
        long steps,
        Latencies latencyUs,
        Latencies firstSecondUs,
        Latencies floorUs,
        double medianRatio,
        double p99Ratio,
        long missedDeadlines,
        long lostSamples,
        long invalidSteps,
        long latticeRefits,
        long collections,
        double cpuCores,
        @Nullable Long residentMb,
        List<SoakStretch> stretches) {
    static final String LEFT_OUT =
            "Not included: the amplifier's own buffering, the length of the window, and the display.";

    String table() {
        return String.format(
                Locale.ROOT,
                """
                Block written to datagram received: %s, %d steps
                microseconds       median       p90       p99       max
                %s%s%sRatio to floor  %9.2f           %9.2f

                %d missed deadlines, %d lost samples, %d invalid steps, %d lattice refits, %d collections
                The server used %.3f cores and %s MB.
                %s%s""",
                scenario,
                steps,
                row("Cortiloop", latencyUs),
                row("  first second", firstSecondUs),
                row("Bare relay", floorUs),
                medianRatio,
                p99Ratio,
                missedDeadlines,
                lostSamples,
                invalidSteps,
                latticeRefits,
                collections,
                cpuCores,
                residentMb == null ? "an unknown number of" : residentMb,
                stretches.isEmpty()
                        ? ""
                        : stretches.stream()
                                .map(SoakStretch::row)
                                .collect(Collectors.joining("", SoakStretch.HEADING, "")),
                LEFT_OUT);
    }

    /** The plot, as a page that needs nothing else. */
    String page() {
        double[] nines = Latencies.CURVE_PERCENTILES.stream()
                .mapToDouble(percentile -> -Math.log10(1 - percentile / 100))
                .toArray();
        Chart chart = new Chart(
                        640,
                        340,
                        new Axis("Percentile, in nines: 1 is the 90th, 2 the 99th", 0, 2, false),
                        Axis.upTo("Latency (us)", Math.max(latencyUs.p99(), floorUs.p99())))
                .line("Cortiloop", nines, values(latencyUs), Colours.BLUE, Chart.Dash.SOLID)
                .line("Bare relay", nines, values(floorUs), Colours.GREY, Chart.Dash.DASHED);
        return new Page("End-to-end latency", scenario, true)
                .summary(
                        String.format(
                                Locale.ROOT,
                                "The median is %.0f us, %.2f times the floor.",
                                latencyUs.p50(),
                                medianRatio),
                        List.of(LEFT_OUT))
                .figure(
                        "From writing the block that completes a step to receiving its datagram, over " + steps
                                + " steps.",
                        chart)
                .html();
    }

    private static double[] values(Latencies us) {
        return us.curve().stream().mapToDouble(Double::doubleValue).toArray();
    }

    private static String row(String name, Latencies us) {
        return String.format(
                Locale.ROOT, "%-15s %9.0f %9.0f %9.0f %9.0f\n", name, us.p50(), us.p90(), us.p99(), us.max());
    }
}
