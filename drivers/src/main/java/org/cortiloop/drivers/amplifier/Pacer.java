package org.cortiloop.drivers.amplifier;

import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import org.cortiloop.dsp.signal.StepClock;

/** Delivers a signal in blocks, each when its last sample would have been taken. */
public final class Pacer {
    private final SignalSource source;
    private final StepClock blocks;
    private final double samplesPerNs;
    private final long startNs = System.nanoTime();
    private long block;

    public Pacer(SignalSource source, double blockMs, double speed) {
        double rateHz = source.stream().layout().rateHz();
        this.source = source;
        blocks = new StepClock(Math.max(blockMs, 1000 / rateHz), rateHz);
        samplesPerNs = rateHz * speed / 1e9;
    }

    /** Waits for the next block and delivers it. Returns false at the signal's end, or if the thread is interrupted. */
    public boolean deliverNext(FrameSink sink) throws IOException {
        long start = blocks.endOf(block);
        long end = blocks.endOf(++block);
        long dueNs = startNs + (long) ((double) end / samplesPerNs);
        while (!Thread.currentThread().isInterrupted()) {
            long remainingNs = dueNs - System.nanoTime();
            if (remainingNs <= 0) {
                return source.deliver((int) (end - start), sink) == end - start;
            }
            LockSupport.parkNanos(remainingNs);
        }
        return false;
    }
}
