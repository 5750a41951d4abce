package org.cortiloop.server.training.explain;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.decoders.classify.Scorer;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.training.classifier.TrialRecording;

/**
 * Takes a classifier's place in the loop to collect the channels that it reads. So it meets the same gaps, bad input and
 * blanking, and no filter will spread those over the sound signal.
 */
final class Capture implements Scorer {
    private final Inputs inputs;
    private final ChannelLayout layout;
    private final QualityWatch quality;
    private final int[] channels;
    private final long from;
    private final float[][] values;
    private final BitSet sound = new BitSet();
    private final BitSet restarts = new BitSet();
    private long frame;
    private long blankUntil;

    /** Keeps so many samples from a frame on. Throws {@link InputException} if the recording does not fit the inputs. */
    Capture(Inputs inputs, TrialRecording source, long from, int samples) {
        this.inputs = inputs;
        this.from = from;
        layout = source.layout();
        SignalSettings signal = inputs.signalFor(layout, source.signal());
        channels = layout.indicesOf(inputs.namedChannels());
        values = new float[channels.length][samples];
        BitSet essential = indices(inputs.channels());
        BitSet common = indices(inputs.reference());
        common.andNot(indices(signal.badChannels()));
        BitSet ignored = new BitSet();
        ignored.set(0, layout.count());
        ignored.andNot(essential);
        ignored.andNot(common);
        quality = new QualityWatch(layout, signal.qualityLimits(), essential, common, ignored);
    }

    /** Their places in a frame. */
    int[] channels() {
        return channels;
    }

    /** Those that are long enough for a window. */
    List<SoundStretch> runs() {
        List<SoundStretch> runs = new ArrayList<>();
        for (int start = sound.nextSetBit(0); start >= 0; ) {
            int restart = restarts.nextSetBit(start + 1);
            int end = Math.min(sound.nextClearBit(start), restart < 0 ? Integer.MAX_VALUE : restart);
            if (end - start >= windowFrames()) {
                runs.add(SoundStretch.of(from + start, values, start, end - start));
            }
            start = sound.nextSetBit(end);
        }
        return runs;
    }

    @Override
    public double stepMs() {
        return inputs.stepMs();
    }

    @Override
    public double windowMs() {
        return inputs.windowMs();
    }

    @Override
    public long windowFrames() {
        return (long) inputs.windowRows() * inputs.decimation();
    }

    @Override
    public void append(float[] frames, int offset, int frameCount) {
        for (int t = 0; t < frameCount; t++, frame++) {
            int at = offset + t * layout.count();
            boolean blanked = isBlanking();
            if ((blanked || quality.scan(frames, at, 1) == 0) && isKept()) {
                sound.set((int) (frame - from));
                for (int i = 0; i < channels.length; i++) {
                    values[i][(int) (frame - from)] = blanked ? Float.NaN : frames[at + channels[i]];
                }
            }
        }
    }

    @Override
    public void blank(long frames) {
        blankUntil = Math.max(blankUntil, frame + frames);
    }

    @Override
    public boolean isBlanking() {
        return frame < blankUntil;
    }

    @Override
    public void restart() {
        if (isKept()) {
            restarts.set((int) (frame - from));
        }
    }

    @Override
    public double endStep(boolean teaches) {
        return Double.NaN;
    }

    @Override
    public QualityWatch quality() {
        return quality;
    }

    private boolean isKept() {
        return frame >= from && frame - from < values[0].length;
    }

    private BitSet indices(List<String> names) {
        BitSet indices = new BitSet();
        names.forEach(name -> indices.set(layout.indexOf(name)));
        return indices;
    }
}
