package org.cortiloop.drivers.timing;

import org.jspecify.annotations.Nullable;

/**
 * Finds lost samples in time stamps that may or may not jitter.
 *
 * <p>A loss makes stamps jump ahead for good, while a late stamp is followed by steps that are too short. So only the
 * short steps teach it the jitter. With even stamps it finds a single lost sample; with uneven ones, a jump of three
 * times the jitter.
 */
public final class StampWatch {
    /** What {@link #lostBefore} returns when the sample follows the last. */
    public static final long NO_GAP = -1;

    private static final double JITTER_HALF_LIFE_S = 30;
    private static final double JITTER_MARGIN = 3;
    /** Steps that are short by no more than this share are a fast clock, not jitter. */
    private static final double DRIFT_SHARE = 0.05;

    private static final double RESET_S = 1;

    private final double periodS;
    private final double decay;
    private final @Nullable Double toleranceS;
    private double lastS = Double.NaN;
    private double caughtUpS;
    private double jitterS;

    /** A tolerance takes the place of the one that is learnt. */
    public StampWatch(double rateHz, @Nullable Double toleranceS) {
        this.toleranceS = toleranceS;
        periodS = 1 / rateHz;
        decay = Math.pow(0.5, periodS / JITTER_HALF_LIFE_S);
    }

    /**
     * Returns how many samples were lost before this one: 0 for a break of unknown length, or {@link #NO_GAP}.
     *
     * @param resolutionS how coarse the stamp's number format is
     */
    public long lostBefore(double stampS, double resolutionS) {
        double excessS = stampS - lastS - periodS;
        lastS = stampS;
        if (!Double.isFinite(excessS)) {
            return NO_GAP;
        }
        if (excessS < -RESET_S - periodS - resolutionS) {
            return 0;
        }
        caughtUpS = Math.max(0, caughtUpS - excessS - DRIFT_SHARE * periodS);
        jitterS = Math.max(caughtUpS, jitterS * decay);
        double allowedS = toleranceS == null ? JITTER_MARGIN * jitterS : toleranceS;
        if (excessS <= Math.max(periodS / 2 + resolutionS, allowedS)) {
            return NO_GAP;
        }
        return excessS / periodS > Integer.MAX_VALUE ? 0 : Math.round(excessS / periodS);
    }
}
