package org.cortiloop.decoders.features;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Shares the items of a job between the calling thread and some helpers, with no lock and no allocation. The caller
 * takes items too, so a helper that is slow to wake delays nothing.
 */
final class Crew implements AutoCloseable {
    private final int items;
    private final Thread[] helpers;
    private final AtomicInteger unclaimed = new AtomicInteger();
    private final AtomicInteger unfinished = new AtomicInteger();
    private volatile IntConsumer job = item -> {};
    private volatile @Nullable Throwable failure;
    private volatile boolean closed;

    Crew(int threads, int items) {
        this.items = items;
        helpers = new Thread[Math.min(threads, items) - 1];
        for (int i = 0; i < helpers.length; i++) {
            helpers[i] = new Thread(this::help, "decode-helper-" + (i + 1));
            helpers[i].setDaemon(true);
            helpers[i].start();
        }
    }

    /** Returns once the job has run on every item. */
    void run(IntConsumer next) {
        job = next;
        unfinished.set(items);
        unclaimed.set(items);
        for (Thread helper : helpers) {
            LockSupport.unpark(helper);
        }
        work();
        while (unfinished.get() > 0) {
            // The helper may be waiting for this very core.
            Thread.yield();
        }
        if (failure != null) {
            throw new IllegalStateException("Decoding a group of channels failed", failure);
        }
    }

    @Override
    public void close() {
        closed = true;
        Arrays.stream(helpers).forEach(LockSupport::unpark);
    }

    private void help() {
        while (!closed) {
            work();
            LockSupport.park();
        }
    }

    private void work() {
        for (int item = unclaimed.decrementAndGet(); item >= 0; item = unclaimed.decrementAndGet()) {
            try {
                job.accept(item);
            } catch (RuntimeException | Error e) {
                failure = e;
            } finally {
                unfinished.decrementAndGet();
            }
        }
    }
}
