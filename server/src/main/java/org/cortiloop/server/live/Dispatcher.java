package org.cortiloop.server.live;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.cortiloop.server.protocol.LoopSettings;
import org.jspecify.annotations.Nullable;

/**
 * Decides which thread runs the decode stage.
 *
 * <p>Waking a sleeping thread takes longer than decoding 96 channels. So by default the thread that fills a slot empties
 * the ring as well, and one that finds another at it leaves its slot to that one.
 */
final class Dispatcher implements AutoCloseable {
    private final Runnable drain;
    private final @Nullable Thread thread;
    private final AtomicInteger requests = new AtomicInteger();
    private volatile boolean closed;

    Dispatcher(LoopSettings.Waiting waiting, Runnable drain) {
        this.drain = drain;
        thread = waiting == LoopSettings.Waiting.INLINE
                ? null
                : Threads.start("decode", () -> serve(waiting == LoopSettings.Waiting.SPINNING));
    }

    /** Call after publishing. */
    void signal() {
        if (thread != null) {
            LockSupport.unpark(thread);
        } else if (requests.getAndIncrement() == 0) {
            int served = 1;
            while (served > 0) {
                drain.run();
                served = requests.addAndGet(-served);
            }
        }
    }

    /** Returns once all that was published has been decoded. */
    @Override
    public void close() {
        closed = true;
        if (thread != null) {
            Threads.wakeAndJoin(thread);
        }
        while (requests.get() > 0) {
            Thread.onSpinWait();
        }
    }

    private void serve(boolean spinning) {
        while (!closed) {
            drain.run();
            if (spinning) {
                Thread.onSpinWait();
            } else {
                LockSupport.park();
            }
        }
        drain.run();
    }
}
