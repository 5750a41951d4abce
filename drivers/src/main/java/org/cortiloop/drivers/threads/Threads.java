package org.cortiloop.drivers.threads;

/** Starts and awaits the threads that must not keep Java from ending. */
public final class Threads {
    private Threads() {}

    public static Thread startDaemon(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    /** An interrupt ends the wait, and stays set for the caller. */
    public static void join(Thread thread) {
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
