package org.cortiloop.server.cli;

import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.cortiloop.server.engine.model.Job;
import org.jspecify.annotations.Nullable;

/** A progress bar on standard error, which appears only once the work has proved slow. */
public final class Progress implements Job.Task {
    private static final long SHOW_AFTER_NS = 1_000_000_000;

    private final String task;
    private final long total;
    private final long startNs = System.nanoTime();
    private @Nullable ProgressBar bar;
    private long done;

    public Progress(String task, long total) {
        this.task = task;
        this.total = total;
    }

    /** Any thread may call it. */
    @Override
    public synchronized void advance(long amount) {
        done += amount;
        if (bar == null && System.nanoTime() - startNs > SHOW_AFTER_NS) {
            bar = new ProgressBarBuilder()
                    .setTaskName(task)
                    .setInitialMax(total)
                    .setStyle(ProgressBarStyle.ASCII)
                    .setMaxRenderedLength(79)
                    .setConsumer(new me.tongfei.progressbar.DelegatingProgressBarConsumer(
                            line -> System.err.print("\r" + line), 79))
                    .build();
        }
        if (bar != null) {
            bar.stepTo(done);
        }
    }

    @Override
    public synchronized void close() {
        if (bar != null) {
            bar.close();
            System.err.println();
        }
    }
}
