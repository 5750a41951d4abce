package org.cortiloop.server.live;

import java.util.concurrent.locks.LockSupport;

/** Starts and ends the session's threads. */
final class Threads {
    private Threads() {}

    static Thread start(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    /** It does not interrupt the thread, since that would close any file that it is writing. */
    static void wakeAndJoin(Thread thread) {
        LockSupport.unpark(thread);
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
