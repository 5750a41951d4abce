package org.cortiloop.server.analysis.screening;

import java.util.List;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/**
 * All that a screening found. It serialises to JSON as it stands.
 *
 * @param verdict the finding in plain words
 * @param notes what else the clinician should know
 * @param significant whether anything on the map is above the threshold, artefacts included
 * @param threshold an r² above this is significant, allowing for all the channels and frequencies that were searched
 * @param suggested the best single band
 * @param combined what a written protocol holds; null if nothing is suggested, or only the single band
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
        @Nullable Combination combined,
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
     * One band for feedback. Where there is nothing to suggest, the lists are empty and the sign is 0.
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
     * Bands with their own weights, and the settings that suit them. Its figures are from trials that the weights had not
     * seen. They are still a little hopeful, since the same trials chose the channels, the bands and the window.
     *
     * @param weights by channel and then by band
     * @param parts the bands in use, and then those that were tried and add nothing
     * @param auc over all steps of movement and of rest
     * @param oneBandAuc the same of the best single band, in a window of 500 ms
     * @param movementShare the share of movement with feedback, at the false rate
     */
    public record Combination(
            List<String> channels,
            List<List<Double>> bandsHz,
            List<Double> weights,
            double windowMs,
            int consecutive,
            double falseRateAtRest,
            List<Double> notchHz,
            List<Part> parts,
            double auc,
            double oneBandAuc,
            double movementShare) {
        public String settingsInWords() {
            return "The window is " + Words.number(windowMs) + " ms, and " + consecutive
                    + " steps in a row switch the feedback."
                    + (notchHz.isEmpty()
                            ? ""
                            : " Notches take out "
                                    + Words.list(
                                            notchHz.stream().map(Words::number).toList()) + " Hz.");
        }
    }

    /**
     * What one band gives.
     *
     * @param channels those on which it has a weight; none if it is not used
     * @param aucAdded how much lower the AUC is without it; null if it is not used
     */
    public record Part(
            List<Double> bandHz,
            int sign,
            List<String> channels,
            double aucAlone,
            @Nullable Double aucAdded) {
        /** Such as {@code 13 to 20 Hz}. */
        public String label() {
            return Words.number(bandHz.get(0)) + " to " + Words.number(bandHz.get(1)) + " Hz";
        }
    }

    /**
     * One stretch of movement or of rest.
     *
     * @param trial counted from 1 through all recordings
     * @param cueS when its phase began
     * @param reason what was found against it, or empty
     * @param channelsLeftOut of a kept trial, the few that were spoilt in it
     */
    public record Trial(
            int trial,
            String recording,
            String phase,
            double cueS,
            boolean kept,
            String reason,
            List<String> channelsLeftOut) {}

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
