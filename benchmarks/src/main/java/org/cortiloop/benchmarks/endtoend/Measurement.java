package org.cortiloop.benchmarks.endtoend;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What one end-to-end run found.
 *
 * @param firstSecondUs the first second of datagrams alone
 * @param missedDeadlines steps whose datagram came later than one step after their block was due, or never
 * @param collections garbage collections in the server while blocks flowed
 * @param cpuCores the server's processor time over the time that passed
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
        @Nullable Long residentMb) {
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
                %s""",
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
                LEFT_OUT);
    }

    private static String row(String name, Latencies us) {
        return String.format(
                Locale.ROOT, "%-15s %9.0f %9.0f %9.0f %9.0f\n", name, us.p50(), us.p90(), us.p99(), us.max());
    }
}
