package org.cortiloop.server.training;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.plot.Page;
import org.cortiloop.server.plot.Table;
import org.jspecify.annotations.Nullable;

/** How every kind of model gives its results: as JSON, as text and as a report, each of which owns up to simulated data. */
public final class ResultWriter {
    /**
     * What a report holds. Its body and rows are worked out only if it is asked for.
     *
     * @param summary the headline, and then the remarks
     * @param rows for the CSV file
     */
    public record Report(String title, List<String> summary, Consumer<Page> body, Supplier<Table> rows) {}

    private ResultWriter() {}

    /** Writes the report, if there is one and the job asks for it. */
    public static ModelKind.Outcome publish(
            Job job, boolean simulatedModel, ResultJson numbers, List<String> lines, @Nullable Report report)
            throws IOException {
        boolean simulated = simulatedModel || job.simulated();
        numbers.with("simulated", simulated);
        if (report != null && job.report() != null) {
            String files =
                    Words.list(job.inputs().stream().map(Job.Input::fileName).toList());
            List<String> summary = report.summary();
            Page page = new Page(report.title(), files, simulated)
                    .playedBack(playedBack(job))
                    .summary(summary.get(0), summary.subList(1, summary.size()));
            report.body().accept(page);
            job.report().write(page, numbers, report.rows().get());
        }
        return new ModelKind.Outcome(
                numbers.entries(),
                (simulated ? "SIMULATED DATA\n" : "")
                        + (playedBack(job) ? Page.PLAYED_BACK + "\n" : "")
                        + String.join("\n", lines));
    }

    private static boolean playedBack(Job job) {
        return job.inputs().stream()
                .anyMatch(input -> input.recording() instanceof Session session
                        && session.info().playedBack());
    }
}
