package org.cortiloop.server.analysis.progress;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Map;
import org.cortiloop.dsp.statistics.RankSum;
import org.jspecify.annotations.Nullable;

/**
 * What one feedback session came to.
 *
 * @param features the channels and bands, in words
 * @param inControl null if there were too few trials to tell, or if the signal was played back
 * @param quality over all of its runs, against the cues or else against the movement that a sensor shows
 * @param chance null without a rest recording
 * @param moveAgainstRest the switch's share of each movement against that of each rest
 * @param intentAfterCue the share of trials with the switch on, in steps of {@link #COURSE_STEP_S} from the cue to move
 */
public record SessionResult(
        SessionFacts session,
        String features,
        @Nullable Double falseRateAtRest,
        @Nullable Boolean inControl,
        String verdict,
        @JsonUnwrapped Measures measures,
        @JsonUnwrapped FeedbackQuality quality,
        List<Run> runs,
        @Nullable Chance chance,
        @Nullable RankSum moveAgainstRest,
        double moveS,
        double[] intentAfterCue,
        List<TrialResult> trials) {
    public static final double COURSE_STEP_S = 0.2;
    public static final double ALPHA = 0.05;

    /** A run, counted from 1. */
    public record Run(int run, @JsonUnwrapped Measures measures) {}

    /**
     * The rest recordings under this session's protocol.
     *
     * @param tests by measure, the session's runs against these
     * @param enoughRuns whether such a test could be significant at all
     * @param vptByTrial the same test on single trials, for when it could not
     */
    public record Chance(
            @JsonUnwrapped Measures measures,
            List<Run> runs,
            Map<String, RankSum> tests,
            boolean enoughRuns,
            @Nullable RankSum vptByTrial) {}
}
