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
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.analysis.progress.ProgressAnalysis;
import org.cortiloop.server.analysis.progress.ProgressResult;
import org.cortiloop.server.analysis.progress.SessionFacts;
import org.cortiloop.server.analysis.screening.Screening;
import org.cortiloop.server.analysis.screening.ScreeningOptions;
import org.cortiloop.server.analysis.screening.ScreeningResult;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.session.SessionInfo;
import org.cortiloop.server.engine.trials.Rejection;
import org.cortiloop.server.paradigm.rest.RestType;
import org.cortiloop.server.paradigm.screening.ScreeningType;
import org.cortiloop.server.plot.Numerals;
import org.cortiloop.server.plot.Page;
import org.cortiloop.server.plot.ReportFiles;

/** Writes reports: an HTML file, with its numbers as JSON and CSV beside it. A target is an {@code .html} name or a folder. */
public final class Reports {
    /**
     * A report that has been written.
     *
     * @param numbers what its JSON file holds
     * @param summary its findings, a sentence or so to a line
     */
    public record Written(Path html, Object numbers, String summary) {}

    private record Entry(Path folder, SessionInfo info) {
        boolean is(String paradigm) {
            return info.paradigm().equals(paradigm);
        }
    }

    private record Plain(List<String> summary, boolean simulated, List<SessionFacts> sessions) {}

    private Reports() {}

    /** As the longer form, rejecting no trial. */
    public static Written write(List<Path> sessions, List<Path> baselines, Path target) throws IOException {
        return write(sessions, baselines, target, Rejection.NONE, Recordings::open);
    }

    /**
     * Reports on session folders. Feedback sessions give a progress report, for which rest sessions among them serve as
     * further baselines. Without any, screening sessions give a screening report.
     *
     * @param rules for feedback trials
     * @param opener opens the baselines
     * @throws InputException if a folder cannot be used, or the target holds something else
     */
    public static Written write(
            List<Path> sessions, List<Path> baselines, Path target, Rejection rules, Function<Path, Recording> opener)
            throws IOException {
        ReportFiles files = ReportFiles.at(target);
        List<Entry> entries = inOrder(sessions);
        List<Path> feedback = foldersOf(entries, CommonSettings.DEFAULT_PARADIGM);
        if (feedback.isEmpty()) {
            return withoutFeedback(entries, files);
        }
        List<String> notes = entries.stream()
                .filter(entry -> !entry.is(CommonSettings.DEFAULT_PARADIGM) && !entry.is(RestType.NAME))
                .map(entry -> "The " + entry.info().paradigm() + " session "
                        + Shown.fileName(entry.folder().toString()) + " is no motor feedback, and is left out.")
                .toList();
        List<Path> rest = distinct(Stream.concat(baselines.stream(), foldersOf(entries, RestType.NAME).stream()));
        ProgressResult result = ProgressAnalysis.of(feedback, rest, rules, opener, notes);
        files.write(ProgressPage.of(result), result, ProgressPage.csv(result));
        Stream<String> rejected = result.sessions().stream()
                .flatMap(session -> session.trials().stream())
                .filter(trial -> !trial.reason().isEmpty())
                .map(trial ->
                        (trial.kept() ? "Kept" : "Rejected") + " trial " + trial.trial() + ": " + trial.reason() + ".");
        return written(
                files,
                result,
                result.simulated(),
                Stream.of(List.of(result.headline()), result.summary(), result.notes(), rejected.toList())
                        .flatMap(List::stream)
                        .toList());
    }

    public static Written write(ScreeningResult screening, Path target) throws IOException {
        return write(screening, List.of(), ReportFiles.at(target));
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

    private static Written write(ScreeningResult screening, List<SessionFacts> facts, ReportFiles files)
            throws IOException {
        Page page = ScreeningPage.of(screening);
        if (!facts.isEmpty()) {
            FactsSection.add(page, facts);
        }
        files.write(page, screening, ScreeningPage.csv(screening));
        return written(files, screening, screening.simulated(), List.of(screening.verdict()));
    }

    private static Written withoutFeedback(List<Entry> entries, ReportFiles files) throws IOException {
        List<SessionFacts> facts = new ArrayList<>();
        List<String> summary = new ArrayList<>();
        for (Entry entry : entries) {
            try (Session session = Session.open(entry.folder())) {
                SessionFacts one = SessionFacts.of(entry.folder(), session);
                facts.add(one);
                summary.add("The " + one.paradigm() + " session " + one.name() + " holds "
                        + Numerals.decimals(one.durationS(), 0) + " s of signal.");
                session.end()
                        .map(end -> end.text("outcome"))
                        .filter(text -> !text.isEmpty())
                        .ifPresent(summary::add);
            }
        }
        List<Path> screenings = foldersOf(entries, ScreeningType.NAME);
        if (!screenings.isEmpty()) {
            try {
                return write(Screening.of(screenings, new ScreeningOptions()).result(), facts, files);
            } catch (InputException tooLittle) {
                summary.add("It could not be screened. " + Words.reason(tooLittle));
            }
        }
        if (!foldersOf(entries, RestType.NAME).isEmpty()) {
            summary.add(
                    "Name a rest session after --baseline in a report on feedback sessions, and it gives their chance level.");
        }
        SessionFacts first = facts.get(0);
        Plain plain = new Plain(summary, facts.stream().anyMatch(SessionFacts::simulated), facts);
        Page page = new Page("Session report: " + first.participant(), Shown.time(first.startedAt()), plain.simulated())
                .summary(summary.get(0), summary.subList(1, summary.size()));
        FactsSection.add(page, facts);
        files.write(page, plain, FactsSection.csv(facts));
        return written(files, plain, plain.simulated(), summary);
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

    private static List<Path> distinct(Stream<Path> paths) {
        Map<Path, Path> firstSpelling = new LinkedHashMap<>();
        paths.forEach(path -> firstSpelling.putIfAbsent(path.toAbsolutePath().normalize(), path));
        return List.copyOf(firstSpelling.values());
    }

    private static List<Path> foldersOf(List<Entry> entries, String paradigm) {
        return entries.stream()
                .filter(entry -> entry.is(paradigm))
                .map(Entry::folder)
                .toList();
    }

    private static Written written(ReportFiles files, Object numbers, boolean simulated, List<String> lines) {
        return new Written(files.html(), numbers, (simulated ? "SIMULATED DATA\n" : "") + String.join("\n", lines));
    }
}
