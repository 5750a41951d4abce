package org.cortiloop.server.analysis.screening;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.analysis.screening.ScreeningResult.Combination;
import org.cortiloop.server.analysis.screening.ScreeningResult.Part;
import org.cortiloop.server.analysis.screening.ScreeningResult.Peak;
import org.cortiloop.server.analysis.screening.ScreeningResult.Suggestion;
import org.cortiloop.server.plot.Numerals;
import org.jspecify.annotations.Nullable;

/** Puts a screening's finding into plain words. */
final class Verdict {
    private Verdict() {}

    static String of(
            Suggestion suggestion,
            @Nullable Combination combined,
            Peak strongest,
            @Nullable Peak sensorimotor,
            double threshold,
            boolean confined) {
        List<String> sentences = new ArrayList<>();
        String limit = Numerals.decimals(threshold, 2);
        Peak chosen = suggestion.peak();
        if (!strongest.significant()) {
            sentences.add("Nothing is significant: the strongest difference between movement and rest, "
                    + describe(strongest) + ", could be chance, which reaches " + limit + ".");
        }
        if (sensorimotor != null && !sensorimotor.significant()) {
            sentences.add("There is no significant sensorimotor drop: the best, " + place(sensorimotor)
                    + ", stays below the threshold of " + limit + ".");
        }
        if (chosen != null) {

            sentences.add(
                    "Power " + (chosen.sign() < 0 ? "falls" : "rises") + " significantly with movement, most clearly "
                            + place(chosen) + "; chance reaches " + limit + ".");
            sentences.add("Suggested for feedback: "
                    + (combined == null
                            ? name(suggestion) + ", with weight " + suggestion.sign() + "."
                            : describe(combined, suggestion)));
            if (!chosen.caution().isEmpty()) {
                sentences.add("Take care: this is " + chosen.caution() + ".");
            }
        }
        if (strongest.significant()
                && !strongest.equals(chosen)
                && !strongest.caution().isEmpty()) {
            sentences.add("The strongest effect, " + describe(strongest) + ", was passed over: it is "
                    + strongest.caution() + ".");
        }
        if (chosen == null) {
            sentences.add(
                    confined && strongest.significant()
                            ? "No feature is suggested within the chosen channels and bands."
                            : "No feature is suggested; check the contacts and the instruction, and record more trials.");
        }
        return String.join(" ", sentences);
    }

    private static String name(Suggestion single) {
        List<Double> band = single.bandsHz().get(0);
        return Words.list(single.channels()) + " at " + Words.number(band.get(0)) + " to " + Words.number(band.get(1))
                + " Hz";
    }

    private static String describe(Combination combined, Suggestion single) {
        List<String> changes = new ArrayList<>();
        for (int sign : List.of(-1, 1)) {
            List<String> bands = combined.parts().stream()
                    .filter(part -> part.sign() == sign && !part.channels().isEmpty())
                    .map(Part::label)
                    .toList();
            if (!bands.isEmpty()) {
                changes.add((sign < 0 ? "the drop at " : "the rise at ") + Words.list(bands));
            }
        }
        return String.join(" and ", changes) + ", on " + Words.list(combined.channels())
                + ". On held-out trials this gives feedback in " + Numerals.percent(combined.movementShare())
                + " of movement, at a false rate of " + Numerals.percent(combined.falseRateAtRest())
                + " in settled rest."
                + (combined.bandsHz().equals(single.bandsHz())
                        ? " No combination of bands did better."
                        : " Its AUC is " + Numerals.decimals(combined.auc(), 2) + ", against "
                                + Numerals.decimals(combined.oneBandAuc(), 2) + " for " + name(single) + " alone.");
    }

    private static String describe(Peak peak) {
        return (peak.sign() < 0 ? "a drop " : "a rise ") + place(peak);
    }

    private static String place(Peak peak) {
        return String.format(
                Locale.ROOT, "on %s at %s Hz (r\u00B2 %.2f)", peak.channel(), Words.number(peak.hz()), peak.r2());
    }
}
