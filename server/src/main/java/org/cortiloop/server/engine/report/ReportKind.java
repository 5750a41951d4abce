package org.cortiloop.server.engine.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.plot.Page;
import org.cortiloop.server.plot.ReportFiles;

/**
 * Adds a kind of report; a line in {@code META-INF/services} registers it. A paradigm names its kind in its appearance. Of the
 * kinds that some sessions name, the first that is registered writes their report.
 */
public interface ReportKind {
    /** Control and learning, for sessions of feedback from the hand. */
    String PROGRESS = "progress";

    /** Where and at which frequencies an attempt to move shows. */
    String SCREENING = "screening";

    /** As {@link #FACTS}. Such a session also gives the chance level in a report on {@link #PROGRESS}. */
    String BASELINE = "baseline";

    /** What the paradigm's tally says, and what was lost or late. */
    String FACTS = "facts";

    /**
     * A report that has been written.
     *
     * @param numbers what its JSON file holds
     * @param summary its findings, a sentence or so to a line
     */
    record Written(Path html, Object numbers, String summary) {
        public static Written of(ReportFiles files, Object numbers, boolean simulated, List<String> lines) {
            return new Written(files.html(), numbers, (simulated ? "SIMULATED DATA\n" : "") + String.join("\n", lines));
        }

        /** With a first line that says so, if it was. */
        public Written playedBack(boolean was) {
            return was ? new Written(html, numbers, Page.PLAYED_BACK + "\n" + summary) : this;
        }
    }

    String name();

    /** Throws {@link InputException} if a session or baseline cannot be used. */
    Written write(ReportOrder order) throws IOException;
}
