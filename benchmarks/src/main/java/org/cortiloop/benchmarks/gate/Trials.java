package org.cortiloop.benchmarks.gate;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import org.HdrHistogram.Histogram;
import org.cortiloop.benchmarks.workload.StepWorkload;

/** The measurements that are made inside this process. */
final class Trials {
    private static final long ROUNDS_NS = 3_000_000_000L;
    private static final int CALLS_PER_ROUND = 16;
    private static final int TRIGGER_STEPS = 1000;
    private static final int MOST_STEPS = 3000;
    private static final int MOST_STEP_RUNS = 6;
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    /** Keeps the compiler from dropping work whose result nobody reads. */
    @SuppressWarnings("UnusedVariable")
    private static volatile double sink;

    private Trials() {}

    /** What a run of steps cost. */
    record Steps(double bytesPerStep, double p99Ms) {}

    /** Turns work into something that returns the nanoseconds it took. */
    static LongSupplier timed(DoubleSupplier work) {
        return () -> {
            long startNs = System.nanoTime();
            sink = work.getAsDouble();
            return System.nanoTime() - startNs;
        };
    }

    /**
     * Runs the pieces in turn, in short rounds, and returns each one's mean time in its best round. So all meet the same
     * machine, and neither the compiler's warm-up nor a noisy neighbour counts.
     */
    static double[] bestTimesNs(List<LongSupplier> pieces) {
        double[] bestNs = new double[pieces.size()];
        Arrays.fill(bestNs, Double.POSITIVE_INFINITY);
        for (long endNs = System.nanoTime() + ROUNDS_NS; System.nanoTime() - endNs < 0; ) {
            for (int i = 0; i < bestNs.length; i++) {
                long totalNs = 0;
                for (int call = 0; call < CALLS_PER_ROUND; call++) {
                    totalNs += pieces.get(i).getAsLong();
                }
                bestNs[i] = Math.min(bestNs[i], (double) totalNs / CALLS_PER_ROUND);
            }
        }
        return bestNs;
    }

    /** Steps slowly enough for the guard's clock to let each stimulus pass. NaN if too few did. */
    static double triggerP99Ms(StepWorkload stimulating) {
        for (int step = 0; step < TRIGGER_STEPS; step++) {
            stimulating.step();
            LockSupport.parkNanos(2_000_000);
        }
        List<Long> timesUs = stimulating.takeTriggerTimesUs().stream().sorted().toList();
        return timesUs.size() < TRIGGER_STEPS / 2 ? Double.NaN : (double) timesUs.get(timesUs.size() * 99 / 100) / 1000;
    }

    /** A method that reaches the compiler allocates its string constants, once. The loop's own garbage would recur. */
    static Steps settledSteps(StepWorkload workload, double budgetBytes) {
        Steps cost = steps(workload);
        for (int run = 1; run < MOST_STEP_RUNS && cost.bytesPerStep() > budgetBytes; run++) {
            cost = steps(workload);
        }
        return cost;
    }

    static Steps steps(StepWorkload workload) {
        return steps(workload::step, workload::hadEvent);
    }

    /** Takes 3,000 steps, or as many as fit into three seconds. An event may allocate, but not in most steps. */
    static Steps steps(LongSupplier timedStep, BooleanSupplier hadEvent) {
        Histogram timesNs = new Histogram(TimeUnit.HOURS.toNanos(1), 3);
        long endNs = System.nanoTime() + ROUNDS_NS;
        long bytes = 0;
        long quietSteps = 0;
        while (timesNs.getTotalCount() < MOST_STEPS && System.nanoTime() - endNs < 0) {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            long tookNs = timedStep.getAsLong();
            long allocated = THREADS.getCurrentThreadAllocatedBytes() - before;
            if (!hadEvent.getAsBoolean()) {
                bytes += allocated;
                quietSteps++;
            }
            timesNs.recordValue(tookNs);
        }
        return new Steps(
                2 * quietSteps < timesNs.getTotalCount() ? Double.NaN : (double) bytes / (double) quietSteps,
                (double) timesNs.getValueAtPercentile(99) / 1e6);
    }
}
