package org.cortiloop.server.analysis.progress;

import java.util.Locale;
import java.util.Objects;
import org.cortiloop.dsp.statistics.RankSum;
import org.cortiloop.server.plot.Numerals;
import org.jspecify.annotations.Nullable;

/**
 * The answer to "is this patient in control?" for one session.
 *
 * @param shown null if there are too few trials to tell
 */
record ControlVerdict(@Nullable Boolean shown, String sentence) {
    /** One test decides, chosen by what data there are and never by its outcome. */
    static ControlVerdict of(
            Measures measures, SessionResult.@Nullable Chance chance, @Nullable RankSum moveAgainstRest) {
        Double vpt = measures.vpt();
        if (vpt == null) {
            return new ControlVerdict(null, "No trial was scored; a session's first trial only calibrates.");
        }
        int trials = measures.scoredTrials();
        String seen = String.format(
                Locale.ROOT,
                "The video ran in %d of %d scored trials, for %s of the movement time",
                Math.round(trials * Objects.requireNonNull(measures.twv())),
                trials,
                Numerals.percent(vpt));
        if (chance != null
                && ChanceLevel.canBeSignificant(trials, chance.measures().scoredTrials())) {
            RankSum test = Objects.requireNonNull(
                    chance.enoughRuns() ? chance.tests().get(Measure.VPT.key()) : chance.vptByTrial());
            return new ControlVerdict(
                    isAbove(test),
                    seen + "; at rest it runs for "
                            + Numerals.percent(
                                    Objects.requireNonNull(chance.measures().vpt()))
                            + " by chance. That is " + (isAbove(test) ? "significantly" : "not significantly")
                            + " above chance (" + p(test)
                            + (chance.enoughRuns()
                                    ? ", by runs)."
                                    : ", by single trials, as there are too few runs)."));
        }
        if (moveAgainstRest == null || !ChanceLevel.canBeSignificant(trials, trials)) {
            return new ControlVerdict(null, seen + ". These are too few trials to tell control from chance.");
        }
        return new ControlVerdict(
                isAbove(moveAgainstRest),
                seen + ". The switch was " + (isAbove(moveAgainstRest) ? "" : "not ")
                        + "on significantly more during movement than during rest (" + p(moveAgainstRest) + ").");
    }

    private static boolean isAbove(RankSum test) {
        return test.higher() && test.p() < SessionResult.ALPHA;
    }

    private static String p(RankSum test) {
        return Numerals.chance(test.p());
    }
}
