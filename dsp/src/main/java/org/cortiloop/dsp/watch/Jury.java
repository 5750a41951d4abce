package org.cortiloop.dsp.watch;

import static org.cortiloop.dsp.watch.Ticks.atLeast;
import static org.cortiloop.dsp.watch.Ticks.push;

/** Judges a tick on every channel, and adds what only many channels together can show. */
final class Jury {
    /** Fewer channels than this can fall, or keep still, together by chance. */
    private static final int FEWEST_TOGETHER = 3;
    /** Movement alone can raise high gamma on a few contacts. */
    private static final int FEWEST_TENSE = 6;

    private final WatchedChannel[] channels;
    private int collapsed;
    private int dipped;
    private int muscular;
    private int repeated;

    Jury(WatchedChannel[] channels) {
        this.channels = channels;
    }

    void judge(RepeatFinder stream, Circumstances now) {
        boolean allStill = stream.stoodStill() && channels.length >= FEWEST_TOGETHER;
        int lowCount = 0;
        int dippedCount = 0;
        int tenseCount = 0;
        for (WatchedChannel channel : channels) {
            channel.judge(allStill, now);
            lowCount += channel.isLow() ? 1 : 0;
            dippedCount += channel.isDipped() ? 1 : 0;
            tenseCount += channel.isTense() ? 1 : 0;
        }
        collapsed = push(collapsed, isWidespread(lowCount));
        dipped = push(dipped, isWidespread(dippedCount));
        muscular = push(muscular, tenseCount >= FEWEST_TENSE && 2 * tenseCount >= channels.length);
        repeated = push(repeated, stream.repeated());
        int ofLow = atLeast(4, 4, collapsed) ? SignalTrouble.COLLAPSE.bit() : 0;
        int ofTense = atLeast(6, 16, muscular) ? SignalTrouble.MUSCLE.bit() : 0;
        int ofAll = atLeast(4, 16, repeated) ? SignalTrouble.REPEATED.bit() : 0;
        boolean suspect = atLeast(1, 1, collapsed) || atLeast(4, 8, muscular) || atLeast(1, 4, repeated);
        for (WatchedChannel channel : channels) {
            channel.conclude(ofAll | (channel.isLow() ? ofLow : 0) | (channel.isTense() ? ofTense : 0), suspect, now);
        }
    }

    private boolean isWidespread(int count) {
        return count >= FEWEST_TOGETHER && 4 * count >= channels.length;
    }

    /** Whether this channel, or many together, show the first sign of a trouble. */
    boolean hasFirstSign(WatchedChannel channel) {
        return channel.hasFirstSign() || atLeast(1, 2, dipped) || atLeast(1, 3, muscular);
    }

    void relearn() {
        collapsed = 0;
        dipped = 0;
        muscular = 0;
        for (WatchedChannel channel : channels) {
            channel.relearn();
        }
    }
}
