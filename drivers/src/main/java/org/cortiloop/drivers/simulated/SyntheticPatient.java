package org.cortiloop.drivers.simulated;

import java.util.SplittableRandom;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.recording.SimulationLabel;
import org.cortiloop.dsp.signal.ChannelLayout;

/** An endless signal that is worked out frame by frame, and labelled as simulated. */
abstract class SyntheticPatient implements SignalSource {
    final SplittableRandom random;

    /** The block that is being filled. */
    float[] frames = new float[0];

    /** The number of the frame that is being written, from the signal's start. */
    long sample;

    private final StreamInfo stream;

    SyntheticPatient(ChannelLayout layout, String device, long seed) {
        stream = new StreamInfo(layout, device, true);
        random = new SplittableRandom(seed);
    }

    /** Fills this frame of the block. */
    abstract void writeFrame(int frame, FrameSink markers);

    @Override
    public StreamInfo stream() {
        return stream;
    }

    @Override
    public int deliver(int frameCount, FrameSink sink) {
        if (frames.length < frameCount * stream.layout().count()) {
            frames = new float[frameCount * stream.layout().count()];
        }
        for (int frame = 0; frame < frameCount; frame++, sample++) {
            if (sample == 0) {
                sink.onMarker(SimulationLabel.MARKER);
            }
            writeFrame(frame, sink);
        }
        sink.onFrames(frames, frameCount, System.nanoTime());
        return frameCount;
    }

    double noise() {
        return noise(random);
    }

    /** Uniform with variance 1; the filters make it near enough Gaussian. */
    static double noise(SplittableRandom random) {
        return (random.nextDouble() - 0.5) * Math.sqrt(12);
    }
}
