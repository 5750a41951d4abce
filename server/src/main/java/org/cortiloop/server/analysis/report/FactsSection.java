package org.cortiloop.server.analysis.report;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.cortiloop.server.analysis.progress.SessionFacts;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.plot.Numerals;
import org.cortiloop.server.plot.Page;
import org.cortiloop.server.plot.Table;
import org.jspecify.annotations.Nullable;

/** The part of a page that every kind of session has: lost data, delays, notes and warnings, and the mark of playback. */
final class FactsSection {
    private static final int MAX_WARNINGS = 20;

    private FactsSection() {}

    static void add(Page page, List<SessionFacts> sessions) {
        page.playedBack(SessionFacts.anyPlayedBack(sessions));
        Table quality = new Table(
                "Session",
                "Minutes",
                "Gaps",
                "Lost samples",
                "Invalid steps",
                "Late steps",
                "Latency, ms",
                "To the screen, ms");
        Table remarks = new Table("Session", "Time", "Kind", "Text");
        for (int i = 0; i < sessions.size(); i++) {
            SessionFacts facts = sessions.get(i);
            quality.row(
                    i + 1,
                    Numerals.decimals(facts.durationS() / 60, 1),
                    facts.gaps(),
                    facts.lostSamples(),
                    facts.invalidSteps(),
                    facts.missedDeadlines(),
                    spread(facts.latencyUs(), 1000, 2),
                    spread(facts.screenDelayMs(), 1, 0));
            int warnings = 0;
            for (SessionFacts.Remark remark : facts.remarks()) {
                if (!remark.kind().equals(Event.WARNING) || warnings++ < MAX_WARNINGS) {
                    remarks.row(i + 1, Numerals.decimals(remark.timeS(), 0) + " s", remark.kind(), remark.text());
                }
            }
            if (warnings > MAX_WARNINGS) {
                remarks.row(i + 1, null, Event.WARNING, (warnings - MAX_WARNINGS) + " more are in events.jsonl.");
            }
        }
        page.heading("Lost data and latency")
                .table(quality)
                .remark(
                        "Latency runs from a block's arrival to its decision being sent, and the last column from there to the patient's screen; "
                                + "each as median / 99th percentile / worst. A replay has neither. Feedback is off during an invalid step.");
        if (!remarks.isEmpty()) {
            page.heading("Notes and warnings").table(remarks);
        }
    }

    static Table csv(List<SessionFacts> sessions) {
        Table rows = new Table(
                "session",
                "paradigm",
                "simulated",
                "duration_s",
                "steps",
                "invalid_steps",
                "gaps",
                "lost_samples",
                "missed_deadlines",
                "played_back");
        sessions.forEach(facts -> rows.row(
                facts.name(),
                facts.paradigm(),
                facts.simulated(),
                facts.durationS(),
                facts.steps(),
                facts.invalidSteps(),
                facts.gaps(),
                facts.lostSamples(),
                facts.missedDeadlines(),
                facts.playedBack()));
        return rows;
    }

    private static String spread(SessionFacts.@Nullable Spread spread, double perMs, int places) {
        return spread == null
                ? Numerals.MISSING
                : DoubleStream.of(spread.p50(), spread.p99(), spread.max())
                        .mapToObj(value -> Numerals.decimals(value / perMs, places))
                        .collect(Collectors.joining(" / "));
    }
}
