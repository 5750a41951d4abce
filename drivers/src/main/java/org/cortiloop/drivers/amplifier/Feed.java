package org.cortiloop.drivers.amplifier;

import java.io.InterruptedIOException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.cortiloop.drivers.amplifier.AmplifierStatus.State;
import org.cortiloop.dsp.signal.Marker;

/**
 * Where a {@link Connection} delivers. It keeps the status, turns trigger levels into markers, and lets the watchdog
 * speak while the driver's thread is stuck in a vendor's library.
 */
public final class Feed implements SampleSink {
    private static final int UNKNOWN_LEVEL = Integer.MIN_VALUE;

    private static final int BATCH_VALUES = 1 << 17;

    private final SampleSink sink;
    /** Held during each call of the sink. Only a stall or the end ever finds it taken. */
    private final AtomicBoolean turn = new AtomicBoolean();

    private AmplifierStatus status = new AmplifierStatus(State.CONNECTING, "");
    private AmplifierStatus streaming = status;
    private String device = "the device";
    private int triggerLevel = UNKNOWN_LEVEL;
    private float[] batch = new float[0];
    private int frameLength;
    private int batched;
    private long batchArrivalNs;
    private volatile boolean framesDue;
    private volatile long heardNs;
    private volatile boolean closed;

    Feed(SampleSink sink) {
        this.sink = sink;
    }

    /** From here on silence counts as a stall, until {@link #onStatus} says otherwise. */
    @Override
    public void onStream(StreamInfo stream) {
        expectFrames(stream.device());
        frameLength = stream.layout().count();
        batch = batch.length == 0 ? new float[BATCH_VALUES] : batch;
        triggerLevel = UNKNOWN_LEVEL;
        inTurn(() -> sink.onStream(stream));
        heardNs = System.nanoTime();
    }

    /** Starts the watchdog ahead of {@link #onStream}, for a device that must send a sample before it can be described. */
    public void expectFrames(String deviceName) {
        inTurn(() -> {
            device = deviceName;
            streaming = new AmplifierStatus(State.STREAMING, "Receiving from " + device + ".");
            heardNs = System.nanoTime();
            framesDue = true;
        });
    }

    /** Says why no frames are due. Streaming and stalls need not be reported. */
    @Override
    public void onStatus(AmplifierStatus next) {
        inTurn(() -> {
            framesDue = false;
            change(next);
        });
    }

    @Override
    public void onFrames(float[] frames, int frameCount, long arrivalNs) {
        flush();
        deliver(frames, frameCount, arrivalNs);
    }

    private void deliver(float[] frames, int frameCount, long arrivalNs) {
        takeTurn();
        try {
            if (!closed && frameCount > 0) {
                if (status.state() != State.STREAMING) {
                    framesDue = true;
                    change(streaming);
                }
                sink.onFrames(frames, frameCount, arrivalNs);
                heardNs = System.nanoTime();
            }
        } finally {
            turn.set(false);
        }
    }

    /**
     * Takes one frame, in microvolts. The frames of one {@link Connection#read} leave as one block.
     *
     * @param frame copied at once; values beyond the stream's channels are ignored
     * @param level of the trigger input, or 0. Each change to a code other than 0 becomes a marker; the level at a
     *     stream's first frame is the resting one.
     */
    public void onFrame(float[] frame, int level, long arrivalNs) {
        if (level != triggerLevel && level != 0 && triggerLevel != UNKNOWN_LEVEL) {
            onMarker(new Marker(0, 1, "Trigger", Integer.toString(level)));
        }
        triggerLevel = level;
        System.arraycopy(frame, 0, batch, batched++ * frameLength, frameLength);
        batchArrivalNs = arrivalNs;
        if ((batched + 1) * frameLength > batch.length) {
            flush();
        }
    }

    @Override
    public void onMarker(Marker marker) {
        takeTurn();
        try {
            if (!closed) {
                sink.onMarker(marker.at(marker.sample() + batched));
            }
        } finally {
            turn.set(false);
        }
    }

    @Override
    public void onGap(long lostSamples) {
        inTurn(() -> sink.onGap(lostSamples));
    }

    @Override
    public void onImpedances(Map<String, Double> kiloohms) {
        inTurn(() -> sink.onImpedances(kiloohms));
    }

    @Override
    public void onBattery(double percent) {
        inTurn(() -> sink.onBattery(percent));
    }

    @Override
    public void onWarning(String message) {
        inTurn(() -> sink.onWarning(message));
    }

    /** Waits for a device to settle. Throws as soon as the amplifier is being closed. */
    public void pause(double milliseconds) throws InterruptedIOException {
        long endNs = System.nanoTime() + (long) (milliseconds * 1e6);
        while (!closed && endNs - System.nanoTime() > 0) {
            LockSupport.parkNanos(endNs - System.nanoTime());
        }
        if (closed) {
            throw new InterruptedIOException("The amplifier was closed.");
        }
    }

    /** For how long frames have been due in vain. */
    double silentMs() {
        return framesDue ? (double) (System.nanoTime() - heardNs) / 1e6 : 0;
    }

    void reportStall(double stallMs, String remedy) {
        if (silentMs() > stallMs && turn.compareAndSet(false, true)) {
            try {
                if (!closed && status.state() != State.STALLED && silentMs() > stallMs) {
                    change(new AmplifierStatus(
                            State.STALLED,
                            "The stream from " + device + " has stalled: no samples arrive; " + remedy + "."));
                }
            } finally {
                turn.set(false);
            }
        }
    }

    void flush() {
        int frameCount = batched;
        if (frameCount > 0) {
            batched = 0;
            deliver(batch, frameCount, batchArrivalNs);
        }
    }

    void expectNothing() {
        framesDue = false;
    }

    boolean isClosed() {
        return closed;
    }

    /** Returns once a call of the sink that is under way has ended. */
    void close() {
        closed = true;
        takeTurn();
        turn.set(false);
    }

    private void change(AmplifierStatus next) {
        if (!next.equals(status)) {
            status = next;
            sink.onStatus(next);
        }
    }

    private void inTurn(Runnable call) {
        flush();
        takeTurn();
        try {
            if (!closed) {
                call.run();
            }
        } finally {
            turn.set(false);
        }
    }

    private void takeTurn() {
        while (!turn.compareAndSet(false, true)) {
            LockSupport.parkNanos(50_000);
        }
    }
}
