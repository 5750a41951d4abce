package org.cortiloop.dsp.watch;

/** The watch judges four times a second. An {@code int} holds in which ticks something was so, the newest in its lowest bit. */
final class Ticks {
    static final int PER_S = 4;

    private Ticks() {}

    static int push(int history, boolean so) {
        return history << 1 | (so ? 1 : 0);
    }

    static boolean atLeast(int count, int ofLast, int history) {
        return Integer.bitCount(history & ((1 << ofLast) - 1)) >= count;
    }

    /** The ticks in which it began to be so. */
    static int onsets(int history) {
        return history & ~(history >>> 1);
    }
}
