package org.cortiloop.dsp.testing;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;

/** Waits for what another thread or process brings about. */
public final class Await {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private Await() {}

    public static void until(String what, Callable<Boolean> condition) {
        value(what, () -> Optional.of(condition.call()).filter(held -> held));
    }

    public static <T> T value(String what, Callable<Optional<T>> probe) {
        long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
        try {
            while (System.nanoTime() - deadlineNs < 0) {
                Optional<T> found = probe.call();
                if (found.isPresent()) {
                    return found.get();
                }
                Thread.sleep(10);
            }
        } catch (Exception e) {
            throw new AssertionError("Failed while waiting for " + what, e);
        }
        throw new AssertionError("Waited in vain for " + what);
    }
}
