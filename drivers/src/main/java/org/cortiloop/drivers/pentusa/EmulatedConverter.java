package org.cortiloop.drivers.pentusa;

import java.io.IOException;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;

/**
 * Samples a signal at the circuit's rate, as if it were a voltage at the preamplifier. At the signal's own rate the
 * values pass as they are; at any other they are joined by straight lines. Markers and gaps have no way in.
 */
final class EmulatedConverter implements FrameSink {
    private static final int MOST_AT_ONCE = 1024;

    private final SignalSource source;
    private final int channels;
    private final double sourceFramesPerFrame;
    private final float[] before;
    private final float[] after;
    private final float[] block;
    private int blockFrames;
    private int blockUsed;
    /** The number of the source's frame that is in {@code after}. */
    private long newest = -1;

    private long taken;

    EmulatedConverter(SignalSource source, double rateHz) {
        ChannelLayout layout = source.stream().layout();
        double ratio = layout.rateHz() / rateHz;
        this.source = source;
        channels = layout.count();
        sourceFramesPerFrame = PentusaEmulator.sameRate(layout.rateHz(), rateHz) ? 1 : ratio;
        before = new float[channels];
        after = new float[channels];
        block = new float[MOST_AT_ONCE * channels];
    }

    /**
     * Fills in the next frame's first channels, or returns false at the signal's end.
     *
     * @param due how many frames are about to be taken, so that the source is asked for no more than the present
     */
    boolean next(float[] frame, long due) throws IOException {
        double position = (double) taken++ * sourceFramesPerFrame;
        while ((double) newest < position) {
            if (blockUsed == blockFrames) {
                blockFrames = 0;
                blockUsed = 0;
                source.deliver((int) Math.max(1, Math.min(MOST_AT_ONCE, (double) due * sourceFramesPerFrame)), this);
                if (blockFrames == 0) {
                    return false;
                }
            }
            System.arraycopy(after, 0, before, 0, channels);
            System.arraycopy(block, blockUsed++ * channels, after, 0, channels);
            newest++;
        }
        double back = (double) newest - position;
        for (int c = 0; c < channels; c++) {
            frame[c] = back == 0 ? after[c] : (float) (after[c] + back * (before[c] - after[c]));
        }
        return true;
    }

    @Override
    public void onFrames(float[] frames, int frameCount, long arrivalNs) {
        System.arraycopy(frames, 0, block, blockFrames * channels, frameCount * channels);
        blockFrames += frameCount;
    }

    @Override
    public void onMarker(Marker marker) {}

    @Override
    public void onGap(long lostSamples) {}
}
