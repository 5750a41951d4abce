package org.cortiloop.server.analysis.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.cortiloop.server.analysis.progress.SessionFacts;
import org.cortiloop.server.engine.report.ReportKind;
import org.cortiloop.server.engine.report.ReportOrder;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.plot.Numerals;
import org.cortiloop.server.plot.Page;

/** The report that sessions of any paradigm can have: what each came to, and what was lost or late. */
final class FactsReport {
    private record Numbers(List<String> summary, boolean simulated, List<SessionFacts> sessions) {}

    private final ReportOrder order;
    private final List<SessionFacts> facts = new ArrayList<>();
    private final List<String> summary = new ArrayList<>();

    FactsReport(ReportOrder order) throws IOException {
        this.order = order;
        for (ReportOrder.Entry entry : order.sessions()) {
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
    }

    List<SessionFacts> sessions() {
        return facts;
    }

    FactsReport noting(String sentence) {
        summary.add(sentence);
        return this;
    }

    ReportKind.Written write() throws IOException {
        if (!order.foldersFor(ReportKind.BASELINE).isEmpty()) {
            summary.add(
                    "Name a rest session after --baseline in a report on feedback sessions, and it gives their chance level.");
        }
        SessionFacts first = facts.get(0);
        Numbers numbers = new Numbers(summary, facts.stream().anyMatch(SessionFacts::simulated), facts);
        Page page = new Page(
                        "Session report: " + first.participant(), Shown.time(first.startedAt()), numbers.simulated())
                .summary(summary.get(0), summary.subList(1, summary.size()));
        FactsSection.add(page, facts);
        order.files().write(page, numbers, FactsSection.csv(facts));
        return ReportKind.Written.of(order.files(), numbers, numbers.simulated(), summary)
                .playedBack(SessionFacts.anyPlayedBack(facts));
    }
}
