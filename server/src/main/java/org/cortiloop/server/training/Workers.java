package org.cortiloop.server.training;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.cortiloop.dsp.input.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The flag {@code --threads}, and a way to run independent pieces of work on several. */
@Command
public final class Workers {
    /** The piece with a given number. A long one should end once its thread is interrupted. */
    public interface Piece<T> {
        T run(int index) throws IOException;
    }

    private static final int MOST_THREADS = 256;

    @Option(names = "--threads", paramLabel = "N", description = "Changes no result. Default: one for each core.")
    private @Nullable Integer threads;

    /** What {@code --threads} comes to. Throws {@link InputException} if it is out of range. */
    public int threads() {
        return FlagChecks.count("--threads", threads, Runtime.getRuntime().availableProcessors(), 1, MOST_THREADS);
    }

    /** Runs work whose parallel streams then take so many threads, since those stay in the pool that they began in. */
    public static <T> T confined(int threads, Callable<T> work) {
        ForkJoinPool pool = new ForkJoinPool(threads);
        try {
            return pool.submit(work).join();
        } finally {
            pool.shutdown();
        }
    }

    /** The results in order of their number, or the failure of the first piece that has one. */
    public static <T> List<T> map(int threads, int count, Piece<T> piece) throws IOException {
        ExecutorService pool = Executors.newFixedThreadPool(threads, work -> {
            Thread thread = new Thread(work, "cortiloop-worker");
            thread.setDaemon(true);
            return thread;
        });
        try {
            List<Future<T>> futures = IntStream.range(0, count)
                    .mapToObj(index -> pool.submit(() -> piece.run(index)))
                    .toList();
            List<T> results = new ArrayList<>();
            for (Future<T> future : futures) {
                results.add(future.get());
            }
            return results;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("The work was stopped");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof IOException failure) {
                throw failure;
            } else if (e.getCause() instanceof Error failure) {
                throw failure;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        } finally {
            pool.shutdownNow();
        }
    }
}
