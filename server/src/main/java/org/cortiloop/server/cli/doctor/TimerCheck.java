package org.cortiloop.server.cli.doctor;

import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import org.cortiloop.server.cli.doctor.Finding.Status;

/** How late a sleeping thread wakes. A driver that waits for a block is as late. */
final class TimerCheck {
    private static final int WAKINGS = 500;
    private static final long PERIOD_NS = 2_000_000;

    /** A tenth of the usual step, as in the latency gate. */
    private static final double MAX_LATE_MS = 4;

    private TimerCheck() {}

    static Finding measure() {
        double[] lateMs = new double[WAKINGS];
        long dueNs = System.nanoTime();
        for (int i = 0; i < WAKINGS; i++) {
            // The schedule is fixed, so that a stall counts in every waking that it delays.
            dueNs += PERIOD_NS;
            while (System.nanoTime() - dueNs < 0) {
                LockSupport.parkNanos(dueNs - System.nanoTime());
            }
            lateMs[i] = (double) (System.nanoTime() - dueNs) / 1e6;
        }
        return judge(lateMs);
    }

    static Finding judge(double[] lateMs) {
        double[] sorted = Arrays.stream(lateMs).sorted().toArray();
        double p99Ms = sorted[sorted.length * 99 / 100];
        String found = String.format(
                Locale.ROOT,
                "Wakes %.2f ms late at the median, %.2f ms at the 99th percentile and %.2f ms at worst",
                sorted[sorted.length / 2],
                p99Ms,
                sorted[sorted.length - 1]);
        return Finding.ok("timer", found)
                .unless(
                        p99Ms > MAX_LATE_MS,
                        Status.WARNING,
                        "Close other programs, and choose the power plan or CPU governor for performance. Then see 'cortiloop bench'.");
    }
}
