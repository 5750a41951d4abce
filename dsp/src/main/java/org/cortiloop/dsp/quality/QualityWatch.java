package org.cortiloop.dsp.quality;

import java.util.Arrays;
import java.util.BitSet;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;

/** Looks at every raw sample, in a way that does not depend on how the stream is cut. */
public final class QualityWatch {
    /** A channel that keeps failing is reported again only after it has been sound for this long. */
    private static final double QUIET_S = 10;
    /** The negative rail of a 16-bit converter lies one count further out than the positive one. */
    private static final float RAIL_TOLERANCE = 1e-4f;
    /** A mean over so many channels takes a millivolt of spikes on one down to the size of the background. */
    private static final int DILUTING_CHANNELS = 16;

    /** How many channels are looked at one by one where the vectors have stopped. */
    private static final int CHANNELS_BY_HAND = 16;

    /**
     * When input counts as flat or saturated.
     *
     * @param flatUv samples that differ from the one before by no more than this, for {@code flatMs}, are flat
     * @param saturatedUv a magnitude of this or more is saturated, as are two equal samples on a channel's rail
     */
    public record Limits(double flatMs, float flatUv, float saturatedUv) {}

    /** Hears of channels that have gone bad. */
    public interface Listener {
        void onDefect(int channel, Defect defect, boolean essential);
    }

    private final boolean vectors = Instructions.best() == Instructions.VECTOR;
    private final Limits limits;
    private final int frameLength;
    private final int flatRepeats;
    private final long quietSamples;
    private final BitSet essential;
    private final BitSet common;
    private final BitSet ignored;
    private final int commonCount;
    private final float[] railsUv;
    private final float[] lastFrame;
    private final int[] repeats;
    private final long[] lastRepeat;
    private final long[] lastDefect;
    private final long[] lastNotFinite;
    private final @Nullable Defect[] unreported;
    private boolean anyUnreported;
    private long sample;
    private boolean frameSpoilt;
    private int commonMissing;

    /**
     * Any defect of an essential channel spoils a frame. A common one, which is one of many in a reference, spoils it only
     * by turning non-finite or back, since the reference then jumps.
     */
    public QualityWatch(ChannelLayout layout, Limits limits, BitSet essential, BitSet common, BitSet ignored) {
        this.limits = limits;
        this.essential = essential;
        this.common = common;
        this.ignored = ignored;
        commonCount = common.cardinality();
        frameLength = layout.count();
        flatRepeats = (int) Math.max(1, Math.ceil(limits.flatMs() * layout.rateHz() / 1000) - 1);
        quietSamples = (long) (QUIET_S * layout.rateHz());
        railsUv = new float[frameLength];
        for (int channel = 0; channel < frameLength; channel++) {
            railsUv[channel] = layout.channels().get(channel).railUv();
        }
        lastFrame = new float[frameLength];
        Arrays.fill(lastFrame, Float.NaN);
        repeats = new int[frameLength];
        lastRepeat = never();
        lastDefect = never();
        lastNotFinite = never();
        unreported = new Defect[frameLength];
    }

    /** Returns how many of the frames come before the last spoilt one, itself included: 0 if all are sound. */
    public int scan(float[] frames, int offset, int frameCount) {
        int spoilt = 0;
        for (int t = 0; t < frameCount; t++) {
            int frame = offset + t * frameLength;
            int missingBefore = commonMissing;
            commonMissing = 0;
            frameSpoilt = false;
            scanFrame(frames, frame, t == 0 ? lastFrame : frames, t == 0 ? 0 : frame - frameLength);
            if (frameSpoilt || commonMissing != missingBefore || (commonMissing > 0 && commonMissing == commonCount)) {
                spoilt = t + 1;
            }
            sample++;
        }
        if (frameCount > 0) {
            System.arraycopy(frames, offset + (frameCount - 1) * frameLength, lastFrame, 0, frameLength);
        }
        return spoilt;
    }

    /** Whether an essential channel has a defect in frames that are yet to be scanned, and come next. It changes nothing. */
    public boolean foreseesDefect(float[] frames, int frameCount) {
        for (int channel = essential.nextSetBit(0); channel >= 0; channel = essential.nextSetBit(channel + 1)) {
            float previous = lastFrame[channel];
            int run = lastRepeat[channel] == sample - 1 ? repeats[channel] : 0;
            for (int t = 0; t < frameCount && !ignored.get(channel); t++) {
                float value = frames[t * frameLength + channel];
                run = Math.abs(value - previous) <= limits.flatUv() ? run + 1 : 0;
                if (!Float.isFinite(value) || isSaturated(channel, value, previous) || run >= flatRepeats) {
                    return true;
                }
                previous = value;
            }
        }
        return false;
    }

    /** The essential channels, and the common ones if they are too few to dilute the trouble of one. It is a new set. */
    public BitSet readChannels() {
        BitSet read = (BitSet) essential.clone();
        if (commonCount < DILUTING_CHANNELS && !essential.isEmpty()) {
            read.or(common);
        }
        return read;
    }

    /** Tells of the channels that have gone bad since the last call. */
    public void report(Listener listener) {
        for (int channel = 0; anyUnreported && channel < frameLength; channel++) {
            Defect defect = unreported[channel];
            if (defect != null) {
                unreported[channel] = null;
                listener.onDefect(channel, defect, essential.get(channel));
            }
        }
        anyUnreported = false;
    }

    private void scanFrame(float[] frames, int frame, float[] before, int frameBefore) {
        float flatUv = limits.flatUv();
        float saturatedUv = limits.saturatedUv();
        for (int channel = 0; channel < frameLength; ) {
            if (vectors) {
                channel += VectorScan.ordinaryRun(
                        frames,
                        frame + channel,
                        before,
                        frameBefore + channel,
                        frameLength - channel,
                        flatUv,
                        saturatedUv);
            }
            for (int end = Math.min(channel + CHANNELS_BY_HAND, frameLength); channel < end; channel++) {
                float value = frames[frame + channel];
                float previous = before[frameBefore + channel];
                if (!(Math.abs(value - previous) > flatUv && Math.abs(value) < saturatedUv)) {
                    examine(channel, value, previous);
                }
            }
        }
    }

    private void examine(int channel, float value, float previous) {

        if (ignored.get(channel)) {
            return;
        }
        if (!Float.isFinite(value)) {
            if (common.get(channel)) {
                commonMissing++;
                frameSpoilt |= lastNotFinite[channel] != sample - 1;
            }
            lastNotFinite[channel] = sample;
            found(channel, Defect.NOT_FINITE);
        } else if (isSaturated(channel, value, previous)) {
            found(channel, Defect.SATURATED);
        } else if (Math.abs(value - previous) <= limits.flatUv()) {
            repeats[channel] = lastRepeat[channel] == sample - 1 ? Math.min(repeats[channel] + 1, flatRepeats) : 1;
            lastRepeat[channel] = sample;
            if (repeats[channel] == flatRepeats) {
                found(channel, Defect.FLAT);
            }
        }
    }

    private boolean isSaturated(int channel, float value, float previous) {
        float magnitude = Math.abs(value);
        return magnitude >= limits.saturatedUv()
                || (value == previous && Math.abs(magnitude - railsUv[channel]) < RAIL_TOLERANCE * railsUv[channel]);
    }

    private void found(int channel, Defect defect) {
        frameSpoilt |= essential.get(channel);
        if (sample - lastDefect[channel] > quietSamples) {
            unreported[channel] = defect;
            anyUnreported = true;
        }
        lastDefect[channel] = sample;
    }

    private long[] never() {
        long[] samples = new long[frameLength];
        Arrays.fill(samples, Long.MIN_VALUE / 2);
        return samples;
    }
}
