package org.cortiloop.server.console.bedside;

import java.util.List;
import java.util.stream.Stream;
import org.cortiloop.dsp.statistics.Descriptive;
import org.jspecify.annotations.Nullable;

/** How late the patient's screen has drawn of late. One thread adds; any reads. */
final class ScreenDelay {
    /** Nearly four of the usual steps, and several times what a screen that keeps up needs. */
    static final double WARN_ABOVE_MS = 150;

    /** The median of so many passes over one slow frame. */
    private static final int KEPT = 3;

    private static final long KEPT_NS = 30_000_000_000L;

    private record Drawn(long atNs, double delayMs) {}

    private volatile List<Drawn> latest = List.of();

    void add(double delayMs, long nowNs) {
        latest = Stream.concat(Stream.of(new Drawn(nowNs, delayMs)), latest.stream())
                .limit(KEPT)
                .toList();
    }

    /** Null if no screen has reported for a while, as when the picture has not changed. */
    @Nullable
    Long medianMs(long nowNs) {
        double[] delays = latest.stream()
                .filter(drawn -> nowNs - drawn.atNs() < KEPT_NS)
                .mapToDouble(Drawn::delayMs)
                .toArray();
        return delays.length == 0 ? null : Math.round(Descriptive.median(delays));
    }
}
