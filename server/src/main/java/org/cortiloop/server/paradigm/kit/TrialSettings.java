package org.cortiloop.server.paradigm.kit;

import java.util.List;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.signal.Marker;
import org.jspecify.annotations.Nullable;

/**
 * The protocol's {@code trials} section: a schedule, or the markers that begin each phase.
 *
 * @param moveS with move markers alone, also how long the movement after each lasts
 */
public record TrialSettings(
        @Setting(
                fallback = "10",
                min = 1,
                max = 1_000_000,
                label = "Trials in a run",
                help = "Each is one attempt to move, and a rest.")
        int count,

        @Setting(
                fallback = "4",
                min = 0.1,
                max = 3600,
                label = "Movement",
                help = "How long the patient tries to open the hand.")
        double moveS,

        @Setting(fallback = "5", min = 0.1, max = 3600, help = "How long the patient relaxes before the next trial.")
        double restS,

        @Setting(
                fallback = "2",
                min = 0,
                max = 3600,
                label = "Lead-in",
                help = "The wait between the run's start and its first cue.")
        double leadInS,

        @Setting(fallback = "[]", help = "If another program gives the cues: its markers that begin a movement.")
        List<String> moveMarkers,

        @Setting(fallback = "[]", help = "If another program gives the cues: its markers that begin a rest.")
        List<String> restMarkers,

        @Setting(min = 0.1, max = 3600, label = "Longest movement", help = LONGEST_MOVE_HELP) @Nullable
        Double longestMoveS,

        @Setting(
                fallback = "60",
                min = 0.1,
                max = 3600,
                label = "Longest rest",
                help = "With cues from markers: a longer rest warns, and disarms the stimulator.")
        double longestRestS) {
    public static final String LONGEST_MOVE_HELP =
            "With cues from markers: a longer movement is ended, with a warning.";

    /** Cue programs ask for 2 to 6 s of movement, and block designs for up to 15 s. */
    private static final double USUAL_LONGEST_MOVE_S = 20;

    public TrialSettings {
        if (moveMarkers.isEmpty() && !restMarkers.isEmpty()) {
            throw InputException.forKey("trials.restMarkers", "trials.restMarkers needs trials.moveMarkers as well.");
        }
        requireDistinct(moveMarkers, restMarkers, "movement and rest");
    }

    /** Throws {@link InputException} if a marker is in both lists, which stand for these two meanings. */
    public static void requireDistinct(List<String> some, List<String> others, String meanings) {
        for (String name : some) {
            if (others.stream().anyMatch(new Marker(0, 0, "", name)::matches)) {
                throw InputException.forValue(
                        name, "The marker '" + name + "' stands for both " + meanings + "; take it out of one list.");
            }
        }
    }

    /** For how long a movement from markers may last, given the key {@code longestMoveS} and the length that is planned. */
    public static double moveLimitS(@Nullable Double longestMoveS, double plannedS) {
        return longestMoveS != null ? longestMoveS : Math.max(USUAL_LONGEST_MOVE_S, 2 * plannedS);
    }

    double moveLimitS() {
        return moveLimitS(longestMoveS, moveS);
    }

    /** Those of either kind. */
    public List<String> markers() {
        return Stream.concat(moveMarkers.stream(), restMarkers.stream()).toList();
    }

    public boolean fromMarkers() {
        return !moveMarkers.isEmpty();
    }

    /** As {@link TrialSchedule#secondsTo}. That sums in another order, and sessions must replay to the sample. */
    double secondsTo(int phase) {
        int trials = phase / 2;
        return leadInS + trials * (moveS + restS) + (phase % 2 == 0 ? 0 : moveS);
    }
}
