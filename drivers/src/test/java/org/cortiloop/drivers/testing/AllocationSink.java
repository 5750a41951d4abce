package org.cortiloop.drivers.testing;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Await;

/** Notes what the driver's thread allocated between one block and the next. */
final class AllocationSink implements SampleSink {
    static final int BLOCKS = 60;

    private final com.sun.management.ThreadMXBean threads =
            (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    private final java.util.concurrent.Semaphore arrived = new java.util.concurrent.Semaphore(0);
    private final long[] bytes = new long[BLOCKS * DeviceRig.BLOCK];
    private long before;
    private int count;

    @Override
    public void onFrames(float[] frames, int frameCount, long arrivalNs) {
        bytes[count++] = threads.getCurrentThreadAllocatedBytes() - before;
        arrived.release(frameCount);
        before = threads.getCurrentThreadAllocatedBytes();
    }

    void awaitFrames(int frameCount) {
        Await.until("a block", () -> arrived.tryAcquire(frameCount, 1, TimeUnit.SECONDS));
    }

    /** The median leaves out what happens once, or by the clock. */
    long medianBytes() {
        return Arrays.stream(bytes, 0, count).sorted().toArray()[count / 2];
    }

    @Override
    public void onStream(StreamInfo stream) {}

    @Override
    public void onStatus(AmplifierStatus status) {}

    @Override
    public void onImpedances(Map<String, Double> kiloohms) {}

    @Override
    public void onMarker(Marker marker) {}

    @Override
    public void onGap(long lostSamples) {}
}
