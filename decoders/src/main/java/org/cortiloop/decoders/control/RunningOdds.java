package org.cortiloop.decoders.control;

/** The log odds of movement, summed over steps by a filter that allows the state to change at any of them. */
public final class RunningOdds {
    private static final double CHANCE_OF_CHANGE = 0.02;

    /** Windows overlap, so a step's score is worth only part of an independent one. */
    private static final double WEIGHT = 0.3;

    /** Where the odds start, since no bad stretch of signal may leave them above a threshold. */
    private static final double CERTAIN_REST = Double.NEGATIVE_INFINITY;

    private double logOdds = CERTAIN_REST;

    /** The odds after a step with this score, in standard deviations. It changes nothing. */
    public double after(double score) {
        double prior = CHANCE_OF_CHANGE + (1 - 2 * CHANCE_OF_CHANGE) / (1 + StrictMath.exp(-logOdds));
        return StrictMath.log(prior / (1 - prior)) + WEIGHT * score;
    }

    public void take(double score) {
        logOdds = after(score);
    }

    public double logOdds() {
        return logOdds;
    }

    public void restart() {
        logOdds = CERTAIN_REST;
    }
}
