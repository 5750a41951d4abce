package org.cortiloop.server.console.scope;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.feedback.udp.Decision;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the last seconds of one stream while somebody watches, and nothing otherwise. One thread feeds it and any may read;
 * a reader that comes too late finds the old frames gone.
 */
public final class Scope {
    private static final double KEPT_S = 2;
    private static final int MAX_VALUES = 4 << 20;
    private static final int KEPT_STEPS = 256;
    private static final int STEP_BYTES = 24;

    private final StreamInfo stream;
    private final int frameLength;
    private final int capacityFrames;
    private final AtomicInteger signalWatchers = new AtomicInteger();
    private final AtomicInteger stepWatchers = new AtomicInteger();
    private final ByteBuffer steps =
            ByteBuffer.allocate(KEPT_STEPS * STEP_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private float[] values = new float[0];
    /** The frames from the first up to the second are held, as far as they fit. */
    private long keptFrom;

    private long keptUntil;
    private long stepCount;
    /** The feeding thread's own. */
    private long frames;

    private @Nullable Quality quality;

    public Scope(StreamInfo stream) {
        this.stream = stream;
        frameLength = stream.layout().count();
        capacityFrames =
                (int) Math.min(Math.ceil(KEPT_S * stream.layout().rateHz()), (double) MAX_VALUES / frameLength);
    }

    public StreamInfo stream() {
        return stream;
    }

    public void onFrames(float[] source, int offset, int frameCount) {
        if (signalWatchers.get() > 0) {
            keep(source, offset, frameCount);
        }
        frames += frameCount;
    }

    public void onDecision(Decision decision, int phaseCode) {
        if (stepWatchers.get() > 0) {
            keep(decision, phaseCode);
        }
    }

    /** Waits for a second of signal, for two at the most, and rates it; empty if none came. */
    public List<Map<String, Object>> measureQuality() {
        watchSignal(1);
        try {
            long fromFrame = newestFrame();
            for (int i = 0; i < 100 && (newestFrame() == fromFrame || rate() == null); i++) {
                LockSupport.parkNanos(20_000_000);
            }
            synchronized (this) {
                Quality rated = newestFrame() == fromFrame ? null : rate();
                return rated == null ? List.of() : rated.toJson();
            }
        } finally {
            watchSignal(-1);
        }
    }

    synchronized void watchSignal(int more) {
        if (values.length == 0) {
            values = new float[capacityFrames * frameLength];
        }
        if (signalWatchers.addAndGet(more) == 0) {
            keptFrom = keptUntil;
        }
    }

    void watchSteps(int more) {
        stepWatchers.addAndGet(more);
    }

    synchronized long newestFrame() {
        return keptUntil;
    }

    synchronized long newestStep() {
        return stepCount;
    }

    /** Puts the number of the first frame and then as many of the newest frames as fit, and returns where to go on. */
    synchronized long putFrames(long since, int firstChannel, int channelCount, ByteBuffer out) {
        int room = (out.remaining() - Double.BYTES) / Float.BYTES / channelCount;
        long from = Math.max(Math.max(since, keptFrom), keptUntil - Math.min(capacityFrames, room));
        out.putDouble((double) from);
        for (long frame = from; frame < keptUntil; frame++) {
            int at = (int) (frame % capacityFrames) * frameLength + firstChannel;
            for (int c = 0; c < channelCount; c++) {
                out.putFloat(values[at + c]);
            }
        }
        return keptUntil;
    }

    synchronized long putSteps(long since, ByteBuffer out) {
        for (long step = Math.max(since, stepCount - KEPT_STEPS); step < stepCount; step++) {
            out.put(steps.array(), (int) (step % KEPT_STEPS) * STEP_BYTES, STEP_BYTES);
        }
        return stepCount;
    }

    /** Returns false while too little signal has come. */
    synchronized boolean putQuality(ByteBuffer out) {
        Quality rated = rate();
        if (rated != null) {
            rated.put(out);
        }
        return rated != null;
    }

    private synchronized @Nullable Quality rate() {
        if (quality == null) {
            quality = new Quality(stream.layout(), capacityFrames);
        }
        if (keptUntil - keptFrom < quality.windowFrames()) {
            return null;
        }
        quality.rate(values, Math.max(keptFrom, keptUntil - capacityFrames), keptUntil);
        return quality;
    }

    private synchronized void keep(float[] source, int offset, int frameCount) {
        keptFrom = keptUntil == frames ? keptFrom : frames;
        for (int i = 0; i < frameCount; i++) {
            System.arraycopy(
                    source,
                    offset + i * frameLength,
                    values,
                    (int) ((frames + i) % capacityFrames) * frameLength,
                    frameLength);
        }
        keptUntil = frames + frameCount;
    }

    private synchronized void keep(Decision decision, int phaseCode) {
        steps.position((int) (stepCount++ % KEPT_STEPS) * STEP_BYTES);
        steps.putDouble((double) decision.sample / stream.layout().rateHz())
                .putFloat((float) decision.value)
                .putFloat((float) decision.threshold)
                .putInt(decision.trial)
                .put((byte) phaseCode)
                .put((byte) (decision.intent ? 1 : 0))
                .put((byte) (decision.on ? 1 : 0))
                .put((byte) (decision.valid ? 1 : 0));
    }
}
