package org.cortiloop.benchmarks.endtoend;

import java.util.Locale;
import java.util.Objects;

/** A sixth of a long run, to show whether anything creeps. */
public record SoakStretch(double endS, Latencies latencyUs, Latencies floorUs, long missedDeadlines, Vitals vitals) {
    static final String HEADING =
            "  to min  median   p99.9     max  floor p99.9     max  missed  age ms    MB  threads  handles  collections\n";

    String row() {
        return String.format(
                Locale.ROOT,
                "%8.1f %7.0f %7.0f %7.0f %12.0f %7.0f %7d %7.1f %5s %8s %8s %12d\n",
                endS / 60,
                latencyUs.p50(),
                latencyUs.p999(),
                latencyUs.max(),
                floorUs.p999(),
                floorUs.max(),
                missedDeadlines,
                vitals.dataAgeMs(),
                Objects.toString(vitals.residentMb(), "?"),
                Objects.toString(vitals.threads(), "?"),
                Objects.toString(vitals.handles(), "?"),
                vitals.collections());
    }
}
