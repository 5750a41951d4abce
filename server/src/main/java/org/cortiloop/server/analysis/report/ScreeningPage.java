package org.cortiloop.server.analysis.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.analysis.screening.ScreeningResult;
import org.cortiloop.server.analysis.screening.ScreeningResult.Combination;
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
    private static final int PEAKS_SHOWN = 10, CURVES_SHOWN = 4;

    private final ScreeningResult result;
    private final ScreeningResult.R2Map map;
    private final double limit;
    private final boolean suggests;
    /** The suggestion, or without one the best that there is. */
    private final Peak focus;

    /** The suggested bands, or without any the frequency of the focus. */
    private final List<List<Double>> bandsHz;

    private final List<String> channels;

    private ScreeningPage(ScreeningResult result) {
        this.result = result;
        map = result.map();
        limit = Math.min(1, Math.ceil(5 * Math.max(result.best().get(0).r2(), result.threshold()) + 0.01) / 5);
        suggests = !result.suggested().channels().isEmpty();
        focus = Stream.of(result.suggested().peak(), result.bestSensorimotorDrop())
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(result.best().get(0));
        Combination combined = result.combined();
        if (combined != null) {
            bandsHz = combined.bandsHz();
            channels = combined.channels();
        } else {
            bandsHz = suggests ? result.suggested().bandsHz() : List.of(List.of(focus.hz(), focus.hz()));
            channels = suggests ? result.suggested().channels() : List.of(focus.channel());
        }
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
        Combination combined = result.combined();
        if (combined != null) {
            addCombination(page, combined);
        }
        page.heading("Where");
        spansHz().forEach(span -> addSites(page, span));
        page.heading("At which frequencies")
                .figure(
                        (suggests
                                        ? (channels.size() > CURVES_SHOWN
                                                        ? "The first " + CURVES_SHOWN + " of the"
                                                        : "The")
                                                + " suggested channels."
                                        : "The best candidate, which is not suggested.")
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

    private void addCombination(Page page, Combination combined) {
        Table parts = new Table("Band", "Power", "AUC alone", "Adds", "Weights");
        for (ScreeningResult.Part part : combined.parts()) {
            int band = combined.bandsHz().indexOf(part.bandHz());
            List<String> weights = part.channels().stream()
                    .map(name -> name + " "
                            + Numerals.decimals(
                                    combined.weights().get(channels.indexOf(name) * bandsHz.size() + band), 2))
                    .toList();
            parts.row(
                    part.label(),
                    part.sign() < 0 ? "falls" : "rises",
                    Numerals.decimals(part.aucAlone(), 3),
                    Numerals.decimals(part.aucAdded(), 3),
                    weights.isEmpty() ? "not used" : String.join(", ", weights));
        }
        page.heading("What each band adds")
                .table(parts)
                .paragraph("Together they have an AUC of " + Numerals.decimals(combined.auc(), 3) + ". "
                        + combined.settingsInWords())
                .remark(
                        "The AUC is the chance that a step of movement scores above a step of rest; 0.5 is guessing. A band adds"
                                + " what is lost without it. The figures are from trials that the weights had not seen, but those"
                                + " trials did choose the channels and bands, so expect a little less on another day.");
    }

    private void addSites(Page page, List<Double> bandHz) {
        SiteMap sites = sites(bandHz);
        page.figure(
                "The strongest r\u00B2 of each contact "
                        + (suggests ? "from " + Words.number(bandHz.get(0)) + " to " : "at ")
                        + Words.number(bandHz.get(1))
                        + " Hz. Blue: power falls with movement; red: it rises. A heavy ring marks a significant contact. "
                        + (sites.isScalp()
                                ? "Seen from above, at schematic positions."
                                : "Contacts stand in recording order, " + sites.columns() + " to a row."),
                sites);
    }

    /** One for the falling bands together, and one for the rising ones. */
    private List<List<Double>> spansHz() {
        Combination combined = result.combined();
        if (combined == null) {
            return bandsHz;
        }
        return Stream.of(-1, 1)
                .map(sign -> combined.parts().stream()
                        .filter(part -> part.sign() == sign && !part.channels().isEmpty())
                        .flatMap(part -> part.bandHz().stream())
                        .sorted()
                        .toList())
                .filter(edges -> !edges.isEmpty())
                .map(edges -> List.of(edges.get(0), edges.get(edges.size() - 1)))
                .toList();
    }

    private SiteMap sites(List<Double> bandHz) {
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
            bandsHz.forEach(
                    band -> chart.area("suggested band", band.get(0), band.get(1), -limit, limit, Colours.GREY));
        }
        for (int i = 0; i < Math.min(CURVES_SHOWN, channels.size()); i++) {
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
