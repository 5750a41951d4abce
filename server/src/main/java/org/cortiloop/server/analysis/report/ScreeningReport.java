package org.cortiloop.server.analysis.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.analysis.progress.SessionFacts;
import org.cortiloop.server.analysis.screening.Screening;
import org.cortiloop.server.analysis.screening.ScreeningOptions;
import org.cortiloop.server.analysis.screening.ScreeningResult;
import org.cortiloop.server.engine.report.ReportKind;
import org.cortiloop.server.engine.report.ReportOrder;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.plot.Page;
import org.cortiloop.server.plot.ReportFiles;

/** Reports on screening sessions, or gives only their facts if they hold too little to be screened. */
public final class ScreeningReport implements ReportKind {
    @Override
    public String name() {
        return SCREENING;
    }

    @Override
    public Written write(ReportOrder order) throws IOException {
        FactsReport facts = new FactsReport(order);
        for (Path folder : order.foldersFor(SCREENING)) {
            try (Session session = Session.open(folder)) {
                if (!session.playedMarkers().isEmpty()) {
                    return facts.noting(
                                    "It is not screened here, since the cues ran by the clock and not as in the recording. Choose among its markers ("
                                            + Words.list(session.playedMarkers())
                                            + ") under Screening in the console, or with --move and --rest of 'cortiloop screen'.")
                            .write();
                }
            }
        }
        try {
            ScreeningResult result = Screening.of(order.foldersFor(SCREENING), new ScreeningOptions())
                    .result();
            return write(result, facts.sessions(), order.files());
        } catch (InputException tooLittle) {
            return facts.noting("It could not be screened. " + Words.reason(tooLittle))
                    .write();
        }
    }

    /** The facts are those of the sessions behind it, if any. */
    public static Written write(ScreeningResult screening, List<SessionFacts> facts, ReportFiles files)
            throws IOException {
        Page page = ScreeningPage.of(screening);
        List<String> hands = facts.stream()
                .map(SessionFacts::hand)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        if (!hands.isEmpty()) {
            page.subtitle("Hand: " + Words.list(hands));
        }
        if (!facts.isEmpty()) {
            FactsSection.add(page, facts);
        }
        files.write(page, screening, ScreeningPage.csv(screening));
        return Written.of(files, screening, screening.simulated(), List.of(screening.verdict()))
                .playedBack(SessionFacts.anyPlayedBack(facts));
    }
}
