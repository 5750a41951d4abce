package org.cortiloop.server.live;

/**
 * How much later than usual frames are being decoded, by comparing the sample clock with the host's.
 *
 * <p>"Usual" is the earliest that frames have come. It creeps later while the host waits for data, since a device's clock
 * may be slow, but not while it works through a backlog. It moves at once only for a stream that has shifted for good, and
 * after a gap of unknown length.
 */
final class DataAge {
    /** For feedback, enough for a source that paces itself badly; for stimulation, only for a crystal's error. */
    static final double LENIENT_CREEP = 0.05, STRICT_CREEP = 0.001;
    /** A stream that gains this much after a gap of unknown length is a backlog, and may be as late as the gap was long. */
    private static final double CATCHING_UP_NS = 100e6;

    private final double nsPerFrame;
    private final long staleNs;
    private final double creepPerWait;
    private final Steadiness steadiness = new Steadiness();
    private boolean started;
    private boolean gapUncounted;

    /** From such a gap until the stream runs steadily. */
    private boolean inDoubt;

    private double usualBeforeGapNs;
    private double offsetAfterGapNs;
    /** When the frame that is next to come would usually have begun. */
    private double usualNs;

    private long originNs;
    private long lostFrames;
    private long lastFrames;

    private long ageNs;

    DataAge(double rateHz, double staleMs, double creepPerWait) {
        this.creepPerWait = creepPerWait;
        nsPerFrame = 1e9 / rateHz;
        staleNs = (long) (staleMs * 1e6);
    }

    /** The count is 0 unless the device itself tells it: an estimate from times of arrival would explain any delay away. */
    void onGap(long lostSamples) {
        lostFrames += lostSamples;
        gapUncounted |= lostSamples == 0;
    }

    /**
     * Takes a block.
     *
     * @param frames how many the stream has had, with this block
     * @param waitedNs how long the host had nothing to do before it came
     */
    void onBlock(long frames, long nowNs, long waitedNs) {
        if (!started) {
            originNs = nowNs;
        }
        double offsetNs = (double) (nowNs - originNs) - (double) (frames + lostFrames) * nsPerFrame;
        // A stall is one long wait, and must not count for more than an ordinary one.
        long countedNs =
                (long) Math.min((double) Math.max(0, waitedNs), 2 * (double) (frames - lastFrames) * nsPerFrame);
        if (!started) {
            usualNs = offsetNs;
        } else if (gapUncounted) {
            usualBeforeGapNs = inDoubt ? Math.min(usualBeforeGapNs, usualNs) : usualNs;
            // The gap explains a new delay, but not one that was there before it.
            usualNs = offsetNs - (double) ageNs;
            offsetAfterGapNs = offsetNs;
            inDoubt = true;
            steadiness.reset();
        } else {
            follow(offsetNs, countedNs);
        }
        ageNs = (long) (offsetNs - usualNs);
        lastFrames = frames;
        started = true;
        gapUncounted = false;
    }

    /** The frame that would usually arrive at this time. */
    long sampleAt(long timeNs) {
        return Math.round(((double) (timeNs - originNs) - usualNs) / nsPerFrame) - lostFrames;
    }

    long ageNs() {
        return ageNs;
    }

    boolean isStale() {
        return ageNs > staleNs;
    }

    private void follow(double offsetNs, long waitedNs) {
        usualNs = Math.min(offsetNs, usualNs + creepPerWait * (double) waitedNs);
        if (inDoubt && offsetNs < offsetAfterGapNs - CATCHING_UP_NS) {
            usualNs = Math.min(usualNs, usualBeforeGapNs);
        }
        if (!inDoubt && !isStale()) {
            steadiness.reset();
            return;
        }
        double restingNs = steadiness.add(offsetNs, waitedNs);
        if (!Double.isNaN(restingNs)) {
            usualNs = restingNs;
            inDoubt = false;
        }
    }
}
