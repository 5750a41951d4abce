package org.cortiloop.server.console.bedside;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.cortiloop.drivers.export.ExportFormat;
import org.cortiloop.drivers.export.ExportOptions;
import org.cortiloop.drivers.export.ExportResult;
import org.cortiloop.drivers.export.Exports;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.analysis.progress.SessionFacts;
import org.cortiloop.server.analysis.report.Reports;
import org.cortiloop.server.analysis.report.ScreeningReport;
import org.cortiloop.server.analysis.screening.Screening;
import org.cortiloop.server.analysis.screening.ScreeningOptions;
import org.cortiloop.server.engine.protocol.ParadigmType;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.UsesModel;
import org.cortiloop.server.engine.report.ReportKind;
import org.cortiloop.server.engine.session.Folders;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.session.SessionFiles;
import org.cortiloop.server.engine.session.SessionInfo;
import org.cortiloop.server.plot.ReportFiles;
import org.jspecify.annotations.Nullable;

/** Reads a participant's finished sessions, and changes none of them. One thread at a time may call it. */
public final class History {
    /** A report's page, and what its JSON file holds. */
    public record Report(String html, Object numbers) {
        static Report of(ReportKind.Written written) throws IOException {
            return new Report(Files.readString(written.html()), written.numbers());
        }
    }

    /**
     * One session.
     *
     * @param markers those of the recording that it played back
     * @param problem why it cannot be read, or empty
     */
    public record Entry(
            String id,
            String paradigm,
            String startedAt,
            double durationS,
            boolean simulated,
            boolean playedBack,
            boolean complete,
            List<String> markers,
            String problem) {
        boolean isFor(String report) {
            return problem.isEmpty()
                    && ParadigmType.named(paradigm).appearance().report().equals(report);
        }
    }

    /** A session, and its last protocol with the model that it learned. */
    public record Sequel(Entry session, Protocol protocol) {}

    /** The markers that begin a movement and a rest, in place of a session's own cues. Both are empty for those. */
    public record Cues(List<String> move, List<String> rest) {}

    private record Screened(Path folder, Cues cues, Screening screening) {}

    private final DataFolder data;
    private final Bedside bedside;
    private @Nullable Screened lastScreened;

    public History(DataFolder data, Bedside bedside) {
        this.data = data;
        this.bedside = bedside;
    }

    /** Oldest first, and without the one that is open. */
    public List<Entry> list(String participant) throws IOException {
        return data.sessions(participant).stream()
                .filter(folder -> !isOpen(folder))
                .map(History::entryOf)
                .toList();
    }

    /** Over all feedback sessions. Simulated ones count only where there is no real one, and played-back ones never. */
    public Report progress(String participant) throws IOException {
        List<Entry> all = withoutPlayback(list(participant));
        boolean simulated = all.stream().noneMatch(entry -> entry.isFor(ReportKind.PROGRESS) && !entry.simulated());
        List<Path> sessions = foldersOf(participant, all, ReportKind.PROGRESS, simulated);
        if (sessions.isEmpty()) {
            throw new NotNow(participant
                    + " has no finished feedback session yet. Recordings that were played back do not count.");
        }
        return reportOn(sessions, foldersOf(participant, all, ReportKind.BASELINE, simulated));
    }

    /** The latest session that left a model, a real one before any simulated, with the protocol that carries on from it. */
    public Optional<Sequel> sequel(String participant) throws IOException {
        Optional<Path> latest = data.sessions(participant).stream()
                .filter(folder -> !isOpen(folder) && Files.isRegularFile(folder.resolve(SessionFiles.LEARNED_MODEL)))
                .reduce((earlier, later) ->
                        entryOf(later).simulated() && !entryOf(earlier).simulated() ? earlier : later);
        if (latest.isEmpty()) {
            return Optional.empty();
        }
        try (Session session = Session.open(latest.get())) {
            Protocol last = session.lastProtocol();
            String model = latest.get()
                    .resolve(SessionFiles.LEARNED_MODEL)
                    .toAbsolutePath()
                    .toString();
            return last.paradigmType() instanceof UsesModel<?> type
                    ? Optional.of(new Sequel(entryOf(latest.get()), last.withValue(type.modelKey(), model)))
                    : Optional.empty();
        }
    }

    /** With the participant's rest recordings, if any, for the chance level. */
    public Report report(String participant, String id) throws IOException {
        Path folder = finished(participant, id);
        return reportOn(
                List.of(folder),
                foldersOf(
                        participant,
                        withoutPlayback(list(participant)),
                        ReportKind.BASELINE,
                        entryOf(folder).simulated()));
    }

    public Report screeningReport(String participant, String id, Cues cues) throws IOException {
        try (Session session = Session.open(finished(participant, id));
                Scratch scratch = new Scratch()) {
            return Report.of(ScreeningReport.write(
                    screening(participant, id, cues).result(),
                    List.of(SessionFacts.of(session.folder(), session)),
                    ReportFiles.at(scratch.folder)));
        }
    }

    public Screening screening(String participant, String id, Cues cues) throws IOException {
        Path folder = finished(participant, id);
        if (lastScreened == null
                || !lastScreened.folder().equals(folder)
                || !lastScreened.cues().equals(cues)) {
            lastScreened = new Screened(
                    folder,
                    cues,
                    Screening.of(List.of(folder), new ScreeningOptions().markers(cues.move(), cues.rest())));
        }
        return lastScreened.screening();
    }

    /** Returns a temporary ZIP file, for the caller to delete. */
    public Path export(String participant, String id, ExportFormat format) throws IOException {
        try (Session session = Session.open(finished(participant, id));
                Scratch scratch = new Scratch()) {
            ExportResult result = Exports.write(
                    session,
                    format,
                    scratch.folder,
                    new ExportOptions(
                            participant.matches(".*[A-Za-z0-9].*") ? participant : null,
                            "bci",
                            null,
                            null,
                            false,
                            null),
                    done -> {});
            if (!result.notes().isEmpty()) {
                Files.write(scratch.folder.resolve("export-notes.txt"), result.notes());
            }
            return scratch.zip();
        }
    }

    private static List<Entry> withoutPlayback(List<Entry> entries) {
        return entries.stream().filter(entry -> !entry.playedBack()).toList();
    }

    private Path finished(String participant, String id) throws IOException {
        Path folder = data.session(participant, id);
        if (isOpen(folder)) {
            throw new NotNow("This session is still open; end it first.");
        }
        return folder;
    }

    private boolean isOpen(Path folder) {
        return bedside.connection() instanceof OpenSession session && folder.equals(session.folder());
    }

    private List<Path> foldersOf(String participant, List<Entry> entries, String report, boolean simulated)
            throws IOException {
        Set<String> ids = entries.stream()
                .filter(entry -> entry.isFor(report) && entry.simulated() == simulated)
                .map(Entry::id)
                .collect(Collectors.toSet());
        return data.sessions(participant).stream()
                .filter(folder -> ids.contains(String.valueOf(folder.getFileName())))
                .toList();
    }

    /** A rest recording that does not suit the sessions, as one with other electrodes, is passed over. */
    private static Report reportOn(List<Path> sessions, List<Path> baselines) throws IOException {
        try (Scratch scratch = new Scratch()) {
            return Report.of(Reports.write(sessions, baselines, scratch.folder));
        } catch (InputException e) {
            List<Path> others = baselines.stream()
                    .filter(baseline -> !Words.reason(e).contains(baseline + " "))
                    .toList();
            if (others.size() == baselines.size()) {
                throw e;
            }
            return reportOn(sessions, others);
        }
    }

    private static Entry entryOf(Path folder) {
        String id = String.valueOf(folder.getFileName());
        try (Session session = Session.open(folder)) {
            SessionInfo info = session.info();
            return new Entry(
                    id,
                    info.paradigm(),
                    info.startedAt(),
                    (double) session.sampleCount() / info.rateHz(),
                    info.simulated(),
                    info.playedBack(),
                    session.isComplete(),
                    session.playedMarkers(),
                    "");
        } catch (IOException | InputException e) {
            return new Entry(id, "", "", 0, false, false, false, List.of(), Words.reason(e));
        }
    }

    /** A temporary folder that only this user can read, and that leaves no copy of a patient's data behind. */
    private static final class Scratch implements Closeable {
        private final Path folder = Files.createTempDirectory("cortiloop");

        Scratch() throws IOException {}

        Path zip() throws IOException {
            Path archive = Files.createTempFile("cortiloop", ".zip");
            try (ZipOutputStream zip =
                    new ZipOutputStream(new java.io.BufferedOutputStream(Files.newOutputStream(archive)))) {
                zip.setLevel(Deflater.BEST_SPEED);
                for (Path file : contents()) {
                    if (Files.isRegularFile(file)) {
                        zip.putNextEntry(
                                new ZipEntry(folder.relativize(file).toString().replace(File.separatorChar, '/')));
                        Files.copy(file, zip);
                    }
                }
            } catch (IOException e) {
                Files.deleteIfExists(archive);
                throw e;
            }
            return archive;
        }

        @Override
        public void close() throws IOException {
            Folders.delete(folder);
        }

        private List<Path> contents() throws IOException {
            try (Stream<Path> paths = Files.walk(folder)) {
                return paths.sorted().toList();
            }
        }
    }
}
