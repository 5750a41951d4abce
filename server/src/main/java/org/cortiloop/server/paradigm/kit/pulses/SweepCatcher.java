package org.cortiloop.server.paradigm.kit.pulses;

import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.jspecify.annotations.Nullable;

/** Cuts the epoch around each pulse out of a stream, without allocating. An epoch with a gap or a further pulse in it is lost. */
public final class SweepCatcher {
    /** How long after an epoch's end its marker may come, or it may be fetched. */
    private static final double SLACK_S = 1;

    private static final long NONE = Long.MIN_VALUE;

    private final PulseLocator locator;
    private final int frameLength;
    private final int beforeSamples;
    private final int epochSamples;
    private final int capacity;
    private final float[] circle;
    private final float[] epoch;

    // These count the frames that it has seen, since it may join a stream late.
    private long written;
    private long unbrokenSince;
    private long start = NONE;

    public SweepCatcher(ChannelLayout layout, @Nullable String syncMarker, int beforeSamples, int afterSamples) {
        this.beforeSamples = beforeSamples;
        locator = new PulseLocator(syncMarker, layout.rateHz());
        frameLength = layout.count();
        epochSamples = beforeSamples + afterSamples;
        capacity = epochSamples + (int) StepClock.samplesCovering(SLACK_S, layout.rateHz());
        circle = new float[Math.multiplyExact(capacity, frameLength)];
        epoch = new float[epochSamples * frameLength];
    }

    /** Takes an event, at a time when the stream has had {@code sample} frames. */
    public void onEvent(Event event, long sample) {
        if (event.is(Event.GAP)) {
            unbrokenSince = written + event.sample() - sample;
        } else if (StimulusEvents.wasGiven(event)) {
            start = NONE;
        }
        long onset = locator.onEvent(event);
        if (onset != PulseLocator.NONE) {
            start = written + onset - sample - beforeSamples;
        }
    }

    public void onFrames(float[] frames, int offset, int frameCount) {
        for (int done = 0; done < frameCount; ) {
            int at = (int) (written % capacity);
            int count = Math.min(frameCount - done, capacity - at);
            System.arraycopy(frames, offset + done * frameLength, circle, at * frameLength, count * frameLength);
            done += count;
            written += count;
        }
    }

    /** The frames of an epoch that has become whole since the last call. They are lent until the next. */
    public float @Nullable [] poll() {
        if (start == NONE || written < start + epochSamples) {
            return null;
        }
        long first = start;
        start = NONE;
        if (first < Math.max(0, unbrokenSince) || written - first > capacity) {
            return null;
        }
        int at = (int) (first % capacity);
        int unwrapped = Math.min(epochSamples, capacity - at) * frameLength;
        System.arraycopy(circle, at * frameLength, epoch, 0, unwrapped);
        System.arraycopy(circle, 0, epoch, unwrapped, epoch.length - unwrapped);
        return epoch;
    }

    /** Of the epoch just polled. */
    double amplitudeMa() {
        return locator.amplitudeMa();
    }
}
