package org.cortiloop.server.training;

import java.util.function.IntToLongFunction;
import org.cortiloop.dsp.input.InputException;

/** Refuses work that Java's heap cannot hold, before the time is spent on reading its signal. */
public final class Heap {
    private static final long MEGABYTE = 1 << 20;

    /** For the program itself, the recordings' markers, and the report. */
    private static final long OTHER_BYTES = 32 * MEGABYTE;

    /** A collector needs room to work in, and keeps a little of {@code -Xmx} to itself. */
    private static final double WORKING_ROOM = 1.1, XMX_PER_HEAP = 1.05;

    private static final long ADVICE_STEP_MB = 16;

    private Heap() {}

    /**
     * Throws {@link InputException} unless the heap holds so much.
     *
     * @param bytes the most that the work holds at once
     * @param work begins the message, as "Training on 900 bins" does
     * @param less how to need less, as in "choose a part with --span"
     */
    public static void require(long bytes, String work, String less) {
        if (!holds(bytes)) {
            long megabytes =
                    ADVICE_STEP_MB * (long) Math.ceil(XMX_PER_HEAP * heapFor(bytes) / MEGABYTE / ADVICE_STEP_MB);
            throw new InputException(work + " needs a heap of " + megabytes + " MB, and Java has "
                    + Runtime.getRuntime().maxMemory() / MEGABYTE + " MB; start Cortiloop with JAVA_OPTS=-Xmx"
                    + megabytes + "m, or " + less + ".");
        }
    }

    /** As many of the wanted threads as the heap holds, given the bytes for each number. It {@link #require}s one. */
    public static int threads(int wanted, IntToLongFunction bytes, String work, String less) {
        int threads = wanted;
        while (threads > 1 && !holds(bytes.applyAsLong(threads))) {
            threads--;
        }
        require(bytes.applyAsLong(threads), work, less);
        return threads;
    }

    private static boolean holds(long bytes) {

        return heapFor(bytes) <= (double) Runtime.getRuntime().maxMemory();
    }

    private static double heapFor(long bytes) {
        return WORKING_ROOM * (double) (bytes + OTHER_BYTES);
    }
}
