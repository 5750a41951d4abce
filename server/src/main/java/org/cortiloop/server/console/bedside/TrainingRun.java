package org.cortiloop.server.console.bedside;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import org.cortiloop.drivers.threads.Threads;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.model.Job;
import org.jspecify.annotations.Nullable;

/** The training of one model, on a thread of its own. Any thread may ask how it fares. */
public final class TrainingRun {
    /**
     * How far it has come.
     *
     * @param share of the present task, from 0 to 1
     * @param model the id of the finished model
     */
    public record State(
            boolean running,
            String participant,
            String kind,
            String task,
            double share,
            @Nullable String model,
            @Nullable String error) {}

    private final ModelShelf.Order order;
    private final AtomicLong done = new AtomicLong();
    private volatile String task = "Reading the sessions";
    private volatile long total = 1;
    private volatile @Nullable String model;
    private volatile @Nullable String error;
    private volatile boolean running = true;
    private volatile boolean cancelled;

    TrainingRun(ModelShelf.Order order) {
        this.order = order;
    }

    public State state() {
        return new State(
                running,
                order.participant(),
                order.kind().name(),
                task,
                Math.min(1, (double) done.get() / (double) total),
                model,
                error);
    }

    /** It stops at its next report of progress, and leaves no model. */
    public void cancel() {
        cancelled = true;
    }

    void start(ModelShelf shelf) {
        Threads.startDaemon("training", () -> train(shelf));
    }

    private void train(ModelShelf shelf) {
        try {
            model = shelf.train(order, this::begin).id();
        } catch (OutOfMemoryError e) {
            error = "Java ran out of memory; choose fewer sessions, or give it more, such as with JAVA_OPTS=-Xmx4g.";
        } catch (IOException | RuntimeException e) {
            org.slf4j.LoggerFactory.getLogger(TrainingRun.class).info("Training failed", e);
            error = cancelled ? "The training was cancelled." : Words.reason(e);
        } finally {
            running = false;
        }
    }

    private Job.Task begin(String name, long amountInAll) {
        task = name;
        done.set(0);
        total = Math.max(1, amountInAll);
        return new Job.Task() {
            @Override
            public void advance(long amount) {
                if (cancelled) {
                    throw new java.util.concurrent.CancellationException();
                }
                done.addAndGet(amount);
            }

            @Override
            public void close() {}
        };
    }
}
