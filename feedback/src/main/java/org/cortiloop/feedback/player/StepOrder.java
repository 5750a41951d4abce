package org.cortiloop.feedback.player;

import java.util.concurrent.TimeUnit;

/**
 * Tells new datagrams from duplicates and stragglers. A lower number is a restarted server only once the old count has
 * fallen silent and two numbers in a row have risen, so that no single late datagram can move the hand.
 */
final class StepOrder {
    static final long SILENCE_NS = TimeUnit.MILLISECONDS.toNanos(200);

    private long newestSeq = -1;
    private long newestAtNs;
    private long refusedSeq = Long.MAX_VALUE;

    boolean accepts(long seq, long nowNs) {
        boolean restarted = nowNs - newestAtNs >= SILENCE_NS && seq > refusedSeq && seq != newestSeq;
        if (seq <= newestSeq && !restarted) {
            refusedSeq = seq;
            return false;
        }
        newestSeq = seq;
        newestAtNs = nowNs;
        refusedSeq = Long.MAX_VALUE;
        return true;
    }
}
