package org.cortiloop.server.live;

/**
 * How much later than usual frames are being decoded, by comparing the sample clock with the host's.
 *
 * <p>"Usual" is the earliest that frames have come. It creeps later while the host waits for data, since a device's clock
 * may be slow, but not while it works through a backlog.
 */
final class DataAge {
    /** For feedback, enough for a source that paces itself badly; for stimulation, only for a crystal's error. */
    static final double LENIENT_CREEP = 0.05, STRICT_CREEP = 0.001;
    /** Late frames that keep the host waiting for this long in all are no backlog: the stream has shifted for good. */
    private static final long SETTLED_AFTER_NS = 500_000_000;

    private final double nsPerFrame;
    private final long staleNs;
    private final double creepPerWait;
    private boolean started;
    /** When the frame that is next to come would usually have begun. */
    private double usualNs;

    private long originNs;
    private long lostFrames;
    private long lastFrames;
    private long waitedWhileStaleNs;
    private long ageNs;

    DataAge(double rateHz, double staleMs, double creepPerWait) {
        this.creepPerWait = creepPerWait;
        nsPerFrame = 1e9 / rateHz;
        staleNs = (long) (staleMs * 1e6);
    }

    void onGap(long lostSamples) {
        lostFrames += lostSamples;
        started &= lostSamples > 0;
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
        waitedWhileStaleNs = isStale() ? waitedWhileStaleNs + countedNs : 0;
        usualNs = started && waitedWhileStaleNs < SETTLED_AFTER_NS
                ? Math.min(offsetNs, usualNs + creepPerWait * (double) countedNs)
                : offsetNs;
        ageNs = (long) (offsetNs - usualNs);
        lastFrames = frames;
        started = true;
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
}
