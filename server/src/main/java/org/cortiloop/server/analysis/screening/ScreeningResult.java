package org.cortiloop.server.analysis.screening;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a screening found. It serialises to JSON as it stands.
 *
 * @param verdict the finding in plain words
 * @param notes what else the clinician should know
 * @param significant whether anything on the map is above the threshold, artefacts included
 * @param threshold an r² above this is significant, allowing for all the channels and frequencies that were searched
 * @param best each channel's peak, the strongest first
 * @param bestSensorimotorDrop from FC5 to CP6 and 8 to 30 Hz, significant or not; null where names give no such site
 * @param rejected the trials that were left out
 */
public record ScreeningResult(
        String verdict,
        List<String> notes,
        boolean simulated,
        boolean significant,
        double threshold,
        Suggestion suggested,
        List<Peak> best,
        @Nullable Peak bestSensorimotorDrop,
        int moveTrials,
        int restTrials,
        List<Trial> rejected,
        List<Trial> trials,
        Method method,
        R2Map map) {

    /**
     * One point of the map.
     *
     * @param sign -1 if power falls with movement, and 1 if it rises
     * @param p corrected for the whole search
     * @param caution why it may not be motor activity, or empty
     */
    public record Peak(String channel, double hz, double r2, int sign, double p, boolean significant, String caution) {}

    /**
     * Features for feedback. Where there is nothing to suggest, the lists are empty and the sign is 0.
     *
     * @param channels the strongest first
     * @param sign the classifier's weight
     * @param peak what the suggestion grew from
     */
    public record Suggestion(
            List<String> channels,
            List<List<Double>> bandsHz,
            int sign,
            @Nullable Peak peak) {
        static final Suggestion NONE = new Suggestion(List.of(), List.of(), 0, null);
    }

    /**
     * One stretch of movement or of rest.
     *
     * @param trial counted from 1 through all recordings
     * @param cueS when its phase began
     * @param reason what was found against it, or empty
     */
    public record Trial(int trial, String recording, String phase, double cueS, boolean kept, String reason) {}

    /**
     * How the result came about.
     *
     * @param mainsHz the frequencies whose multiples were not suggested
     */
    public record Method(
            List<String> recordings,
            String participant,
            double rateHz,
            List<String> reference,
            List<String> badChannels,
            String spectrum,
            double windowMs,
            double moveFromS,
            double restFromS,
            double lengthS,
            List<Double> mainsHz,
            int shuffles,
            double alpha,
            long seed) {}

    /**
     * Signed r² of log power: negative where power falls with movement.
     *
     * @param contacts each channel's place in the recording, from 0
     * @param gridColumns null unless it was stated
     * @param signedR2 by channel and then by frequency
     */
    public record R2Map(
            List<String> channels, int[] contacts, @Nullable Integer gridColumns, double[] hz, double[][] signedR2) {}
}
