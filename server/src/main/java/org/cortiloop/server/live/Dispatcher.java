package org.cortiloop.server.live;

import java.util.concurrent.atomic.AtomicInteger;
import org.cortiloop.server.engine.protocol.LoopSettings;
import org.cortiloop.server.live.host.Host;
import org.jspecify.annotations.Nullable;

/**
 * Decides which thread runs the decode stage.
 *
 * <p>Waking a sleeping thread takes longer than decoding 96 channels. So by default the thread that fills a slot empties
 * the ring as well, and one that finds another at it leaves its slot to that one.
 */
final class Dispatcher implements AutoCloseable {
    private final Runnable drain;
    private final Host.@Nullable Chore thread;
    private final AtomicInteger requests = new AtomicInteger();
    private volatile boolean closed;

    Dispatcher(Host host, LoopSettings.Waiting waiting, Runnable drain) {
        this.drain = drain;
        thread = waiting == LoopSettings.Waiting.INLINE
                ? null
                : host.repeat("decode", waiting == LoopSettings.Waiting.SPINNING ? 0 : Host.UNTIL_WOKEN, this::serve);
    }

    /** Call after publishing. */
    void signal() {
        if (thread != null) {
            thread.wake();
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
            thread.join();
        }
        while (requests.get() > 0) {
            Thread.onSpinWait();
        }
    }

    private boolean serve() {
        boolean last = closed;
        drain.run();
        return !last;
    }
}
