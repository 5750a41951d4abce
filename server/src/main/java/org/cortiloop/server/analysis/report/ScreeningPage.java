package org.cortiloop.server.analysis.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.analysis.screening.ScreeningResult;
import org.cortiloop.server.analysis.screening.ScreeningResult.Peak;
import org.cortiloop.server.plot.Axis;
import org.cortiloop.server.plot.Chart;
import org.cortiloop.server.plot.Colours;
import org.cortiloop.server.plot.HeatMap;
import org.cortiloop.server.plot.Numerals;
import org.cortiloop.server.plot.Page;
import org.cortiloop.server.plot.SiteMap;
import org.cortiloop.server.plot.Table;

/** The page of a screening: the verdict, where and at which frequencies movement shows, and which trials went. */
final class ScreeningPage {
    private static final String SCALE = "signed r\u00B2";
    private static final int PEAKS_SHOWN = 10;

    private final ScreeningResult result;
    private final ScreeningResult.R2Map map;
    private final double limit;
    private final boolean suggests;
    /** The suggestion, or without one the best that there is. */
    private final Peak focus;

    private final List<Double> bandHz;

    private ScreeningPage(ScreeningResult result) {
        this.result = result;
        map = result.map();
        limit = Math.min(1, Math.ceil(5 * Math.max(result.best().get(0).r2(), result.threshold()) + 0.01) / 5);
        suggests = !result.suggested().channels().isEmpty();
        focus = Stream.of(result.suggested().peak(), result.bestSensorimotorDrop())
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(result.best().get(0));
        bandHz = suggests ? result.suggested().bandsHz().get(0) : List.of(focus.hz(), focus.hz());
    }

    static Page of(ScreeningResult result) {
        return new ScreeningPage(result).page();
    }

    static Table csv(ScreeningResult result) {
        Table rows = new Table("channel", "hz", "signed_r2", "significant", "simulated");
        ScreeningResult.R2Map map = result.map();
        for (int channel = 0; channel < map.channels().size(); channel++) {
            for (int bin = 0; bin < map.hz().length; bin++) {
                double r2 = map.signedR2()[channel][bin];
                rows.row(
                        map.channels().get(channel),
                        map.hz()[bin],
                        r2,
                        Math.abs(r2) > result.threshold(),
                        result.simulated());
            }
        }
        return rows;
    }

    private Page page() {
        ScreeningResult.Method method = result.method();
        Page page = new Page(
                "Screening: " + method.participant(),
                Words.list(method.recordings().stream().map(Shown::fileName).toList()) + "; " + result.moveTrials()
                        + " movement and " + result.restTrials() + " rest trials",
                result.simulated());
        page.summary(
                suggests
                        ? "Movement shows in the signal, and can drive feedback."
                        : "No signal was found that should drive feedback.",
                Stream.concat(Stream.of(result.verdict()), result.notes().stream())
                        .toList());
        page.heading("Where");
        SiteMap sites = sites();
        page.figure(
                "The strongest r\u00B2 of each contact "
                        + (suggests ? "from " + Words.number(bandHz.get(0)) + " to " : "at ")
                        + Words.number(bandHz.get(1))
                        + " Hz. Blue: power falls with movement; red: it rises. A heavy ring marks a significant contact. "
                        + (sites.isScalp()
                                ? "Seen from above, at schematic positions."
                                : "Contacts stand in recording order, " + sites.columns() + " to a row."),
                sites);
        page.heading("At which frequencies")
                .figure(
                        (suggests ? "The suggested channels." : "The best candidate, which is not suggested.")
                                + " A curve is significant where it leaves the space between the dashed lines.",
                        curves());
        double halfBinHz = map.hz()[0] / 2;
        page.heading("Every channel and frequency")
                .figure(
                        "r\u00B2 is the share of the variation in log power that movement explains. Significant areas are outlined.",
                        new HeatMap(
                                map.channels(),
                                Axis.of("Frequency, Hz", halfBinHz, highestHz() + halfBinHz),
                                map.signedR2(),
                                SCALE,
                                limit,
                                result.threshold()));
        Table peaks = new Table("Channel", "Hz", "r\u00B2", "Power", "p", "Caution");
        result.best().stream()
                .limit(PEAKS_SHOWN)
                .forEach(peak -> peaks.row(
                        peak.channel(),
                        peak.hz(),
                        Numerals.decimals(peak.r2(), 3),
                        peak.sign() < 0 ? "falls" : "rises",
                        Shown.p(peak.p(), peak.significant() ? 1 : 0),
                        peak.caution()));
        page.heading("Strongest channels").table(peaks);
        addRejected(page);
        return page.heading("Method").remark(describe(method));
    }

    private SiteMap sites() {
        List<SiteMap.Site> sites = new ArrayList<>();
        for (int channel = 0; channel < map.channels().size(); channel++) {
            double strongest = 0;
            for (int bin = 0; bin < map.hz().length; bin++) {
                double r2 = map.signedR2()[channel][bin];
                if (map.hz()[bin] >= bandHz.get(0)
                        && map.hz()[bin] <= bandHz.get(1)
                        && Math.abs(r2) > Math.abs(strongest)) {
                    strongest = r2;
                }
            }
            sites.add(new SiteMap.Site(
                    map.channels().get(channel),
                    map.contacts()[channel],
                    strongest,
                    Math.abs(strongest) > result.threshold()));
        }
        return new SiteMap(sites, map.gridColumns(), SCALE, limit);
    }

    private Chart curves() {
        Chart chart = new Chart(
                720, 250, Axis.of("Frequency, Hz", 0, highestHz() + map.hz()[0]), Axis.of(SCALE, -limit, limit));
        if (suggests) {
            chart.area("suggested band", bandHz.get(0), bandHz.get(1), -limit, limit, Colours.GREY);
        }
        List<String> channels = suggests ? result.suggested().channels() : List.of(focus.channel());
        for (int i = 0; i < channels.size(); i++) {
            chart.line(
                    channels.get(i),
                    map.hz(),
                    map.signedR2()[map.channels().indexOf(channels.get(i))],
                    Colours.series(i),
                    Chart.Dash.SOLID);
        }
        String name = "threshold, p < " + Words.number(result.method().alpha());
        return chart.level(name, result.threshold(), Colours.INK, Chart.Dash.DASHED)
                .level(name, -result.threshold(), Colours.INK, Chart.Dash.DASHED);
    }

    private void addRejected(Page page) {
        Table trials = new Table("Trial", "Recording", "Phase", "Cue", "Used", "Reason");
        result.trials().stream()
                .filter(trial -> !trial.reason().isEmpty())
                .forEach(trial -> trials.row(
                        trial.trial(),
                        Shown.fileName(trial.recording()),
                        trial.phase(),
                        Numerals.decimals(trial.cueS(), 1) + " s",
                        trial.kept() ? "yes" : "no",
                        trial.reason()));
        page.heading("Rejected trials");
        if (trials.isEmpty()) {
            page.paragraph("No trial was rejected.");
        } else {
            page.table(trials)
                    .remark("To overrule this, screen again with --keep or --reject and the trials' numbers.");
        }
    }

    private double highestHz() {
        return map.hz()[map.hz().length - 1];
    }

    private String describe(ScreeningResult.Method method) {
        return "Sampled at " + Words.number(method.rateHz()) + " Hz; reference: " + Words.list(method.reference())
                + (method.badChannels().isEmpty() ? "" : "; left out: " + Words.list(method.badChannels()))
                + ". Each trial gives "
                + Words.number(method.lengthS()) + " s, from " + Words.number(method.moveFromS())
                + " s after a cue to move or "
                + Words.number(method.restFromS()) + " s after a cue to rest. Spectra are by "
                + (method.spectrum().equals("burg") ? "Burg" : "Welch")
                + "'s method, on half-overlapping windows of " + Words.number(method.windowMs())
                + " ms. The threshold of "
                + Numerals.decimals(result.threshold(), 3)
                + " is what the largest r\u00B2 anywhere on the map exceeds in "
                + Words.number(100 * method.alpha()) + "% of " + method.shuffles() + " shuffles of the labels (seed "
                + method.seed()
                + "), so each p allows for the whole search."
                + (method.mainsHz().isEmpty()
                        ? ""
                        : " Multiples of "
                                + method.mainsHz().stream().map(Words::number).collect(Collectors.joining(" and "))
                                + " Hz are never suggested.");
    }
}
