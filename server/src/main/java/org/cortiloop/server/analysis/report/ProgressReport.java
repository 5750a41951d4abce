package org.cortiloop.server.analysis.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.cortiloop.server.analysis.progress.ProgressAnalysis;
import org.cortiloop.server.analysis.progress.ProgressResult;
import org.cortiloop.server.engine.report.ReportKind;
import org.cortiloop.server.engine.report.ReportOrder;

/** Reports on feedback sessions. Rest sessions among them serve as further baselines. */
public final class ProgressReport implements ReportKind {
    @Override
    public String name() {
        return PROGRESS;
    }

    @Override
    public Written write(ReportOrder order) throws IOException {
        List<String> notes = order.sessions().stream()
                .filter(entry ->
                        !List.of(PROGRESS, BASELINE).contains(entry.info().report()))
                .map(entry -> "The " + entry.info().paradigm() + " session "
                        + Shown.fileName(entry.folder().toString()) + " is no motor feedback, and is left out.")
                .toList();
        List<Path> rest =
                Reports.distinct(Stream.concat(order.baselines().stream(), order.foldersFor(BASELINE).stream()));
        ProgressResult result = ProgressAnalysis.of(
                order.foldersFor(PROGRESS), rest, order.rules(), order.movement(), order.opener(), notes);
        order.files().write(ProgressPage.of(result), result, ProgressPage.csv(result));
        Stream<String> rejected = result.sessions().stream()
                .flatMap(session -> session.trials().stream())
                .filter(trial -> !trial.reason().isEmpty())
                .map(trial ->
                        (trial.kept() ? "Kept" : "Rejected") + " trial " + trial.trial() + ": " + trial.reason() + ".");
        return Written.of(
                        order.files(),
                        result,
                        result.simulated(),
                        Stream.of(List.of(result.headline()), result.summary(), result.notes(), rejected.toList())
                                .flatMap(List::stream)
                                .toList())
                .playedBack(result.playedBack());
    }
}
