package org.cortiloop.server.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C and a termination signal into an orderly end, with the command's own exit status. */
final class Interruption implements AutoCloseable {
    private static final long PATIENCE_S = 30;
    private static final CompletableFuture<Integer> EXIT_STATUS = new CompletableFuture<>();

    private final Thread hook;
    private volatile boolean signalled;

    /** Until this is closed, a signal runs {@code stop} and waits for the command to finish. */
    Interruption(Runnable stop) {
        hook = new Thread(
                () -> {
                    signalled = true;
                    stop.run();
                    Runtime.getRuntime()
                            .halt(EXIT_STATUS
                                    .completeOnTimeout(Subcommand.FAILED, PATIENCE_S, TimeUnit.SECONDS)
                                    .join());
                },
                "interruption");
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Waits for a signal. */
    static void await() throws InterruptedException {
        CountDownLatch stopped = new CountDownLatch(1);
        Interruption interruption = new Interruption(stopped::countDown);
        try (interruption) {
            stopped.await();
        }
    }

    static void exit(int status) {
        EXIT_STATUS.complete(status);
        System.exit(status);
    }

    @Override
    public void close() {
        if (!signalled) {
            Runtime.getRuntime().removeShutdownHook(hook);
        }
    }
}
