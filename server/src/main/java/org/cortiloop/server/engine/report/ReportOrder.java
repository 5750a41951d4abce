package org.cortiloop.server.engine.report;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.server.engine.session.SessionInfo;
import org.cortiloop.server.engine.trials.Rejection;
import org.cortiloop.server.plot.ReportFiles;

/**
 * What a report is to cover, and where it goes.
 *
 * @param sessions at least one, in order of time, and of any paradigms
 * @param baselines rest recordings that the user named apart from those
 * @param rules for rejecting trials
 * @param movement the glove, force or EMG channels that show movement; empty to go by the cues
 * @param opener opens the baselines
 */
public record ReportOrder(
        List<Entry> sessions,
        List<Path> baselines,
        Rejection rules,
        List<String> movement,
        Function<Path, Recording> opener,
        ReportFiles files) {

    /** One session. */
    public record Entry(Path folder, SessionInfo info) {}

    /** The sessions whose paradigm names this kind of report. */
    public List<Path> foldersFor(String report) {
        return sessions.stream()
                .filter(entry -> entry.info().report().equals(report))
                .map(Entry::folder)
                .toList();
    }
}
