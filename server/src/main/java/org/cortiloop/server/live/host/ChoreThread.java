package org.cortiloop.server.live.host;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.cortiloop.drivers.threads.Threads;

/** A chore on a thread of its own. */
final class ChoreThread implements Host.Chore {
    private final Thread thread;

    ChoreThread(String name, long pauseNs, BooleanSupplier round) {
        thread = Threads.startDaemon(name, () -> run(pauseNs, round));
    }

    @Override
    public void wake() {
        LockSupport.unpark(thread);
    }

    /** It does not interrupt the thread, since that would close any file that it is writing. */
    @Override
    public void join() {
        wake();
        Threads.join(thread);
    }

    private static void run(long pauseNs, BooleanSupplier round) {
        while (round.getAsBoolean()) {
            if (pauseNs == 0) {
                Thread.onSpinWait();
            } else if (pauseNs == Host.UNTIL_WOKEN) {
                LockSupport.park();
            } else {
                LockSupport.parkNanos(pauseNs);
            }
        }
    }
}
