package org.cortiloop.server.analysis.report;

import java.io.IOException;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cortiloop.drivers.plugin.Plugins;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.report.ReportKind;
import org.cortiloop.server.engine.report.ReportKind.Written;
import org.cortiloop.server.engine.report.ReportOrder;
import org.cortiloop.server.engine.report.ReportOrder.Entry;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.trials.Rejection;
import org.cortiloop.server.plot.ReportFiles;

/** Writes reports: an HTML file, with its numbers as JSON and CSV beside it. A target is an {@code .html} name or a folder. */
public final class Reports {
    private Reports() {}

    /** As the longer form, rejecting no trial. */
    public static Written write(List<Path> sessions, List<Path> baselines, Path target) throws IOException {
        return write(sessions, baselines, target, Rejection.NONE, List.of(), Recordings::open);
    }

    /**
     * Reports on session folders. The kind of report is one that their paradigms name.
     *
     * @param rules for feedback trials
     * @param movement as in {@link ReportOrder}
     * @param opener opens the baselines
     * @throws InputException if a folder cannot be used, or the target holds something else
     */
    public static Written write(
            List<Path> sessions,
            List<Path> baselines,
            Path target,
            Rejection rules,
            List<String> movement,
            Function<Path, Recording> opener)
            throws IOException {
        ReportFiles files = ReportFiles.at(target);
        ReportOrder order = new ReportOrder(inOrder(sessions), baselines, rules, movement, opener, files);
        if (!movement.isEmpty() && order.foldersFor(ReportKind.PROGRESS).isEmpty()) {
            throw new InputException("--movement is for sessions of motor feedback; leave it out.");
        }
        for (ReportKind kind : Plugins.inOrder(ReportKind.class, ReportKind::name)) {
            if (!order.foldersFor(kind.name()).isEmpty()) {
                return kind.write(order);
            }
        }
        return new FactsReport(order).write();
    }

    /** Writes a finished session's own report into its folder. It never throws: the session matters more than its report. */
    public static Optional<Path> writeInto(Path session, Consumer<String> warnings) {
        try {
            return Optional.of(write(List.of(session), List.of(), session.resolve("report.html"))
                    .html());
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            warnings.accept("The session's report could not be written (" + Words.reason(e)
                    + "); the session is unharmed, and 'report' can try again.");
            return Optional.empty();
        }
    }

    /** By their start; but a replay's time says nothing of the recording's, so with one the order stays as given. */
    private static List<Entry> inOrder(List<Path> sessions) throws IOException {
        List<Entry> entries = new ArrayList<>();
        for (Path folder : distinct(sessions.stream())) {
            try (Session session = Session.open(folder)) {
                entries.add(new Entry(folder, session.info()));
            }
        }
        if (entries.isEmpty()) {
            throw new InputException("Name at least one session folder to report on.");
        }
        if (entries.stream().noneMatch(entry -> entry.info().replayed())) {
            entries.sort(Comparator.comparing(
                    entry -> OffsetDateTime.parse(entry.info().startedAt()).toInstant()));
        }
        return entries;
    }

    static List<Path> distinct(Stream<Path> paths) {
        Map<Path, Path> firstSpelling = new LinkedHashMap<>();
        paths.forEach(path -> firstSpelling.putIfAbsent(path.toAbsolutePath().normalize(), path));
        return List.copyOf(firstSpelling.values());
    }
}
