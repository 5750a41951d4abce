package org.cortiloop.drivers.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cortiloop.drivers.parsing.FileLimits;
import org.cortiloop.dsp.signal.Marker;

/** What one pass over a recording finds out for scaling it to integers. */
final class Extremes {
    /** MNE leaves out whatever lies under an annotation that starts with BAD. */
    private static final String MISSING = "BAD_missing_value";

    final float[] low;
    final float[] high;
    final boolean[] fractional;

    /** The runs of frames in which some value is not finite. */
    final List<Marker> holes = new ArrayList<>();

    Extremes(int channelCount) {
        low = new float[channelCount];
        high = new float[channelCount];
        fractional = new boolean[channelCount];
        Arrays.fill(low, Float.POSITIVE_INFINITY);
        Arrays.fill(high, Float.NEGATIVE_INFINITY);
    }

    void add(long firstFrame, int frameCount, float[] frames) {
        for (int frame = 0; frame < frameCount; frame++) {
            boolean hole = false;
            for (int c = 0; c < low.length; c++) {
                float value = frames[frame * low.length + c];
                if (Float.isFinite(value)) {
                    low[c] = value < low[c] ? value : low[c];
                    high[c] = value > high[c] ? value : high[c];
                    fractional[c] |= value != (float) (long) value;
                } else {
                    hole = true;
                }
            }
            if (hole) {
                addHole(firstFrame + frame);
            }
        }
    }

    private void addHole(long sample) {
        Marker last = holes.isEmpty() ? null : holes.get(holes.size() - 1);
        if (last != null && last.sample() + last.durationSamples() == sample) {
            holes.set(holes.size() - 1, new Marker(last.sample(), last.durationSamples() + 1, "", MISSING));
        } else {
            FileLimits.add(holes, new Marker(sample, 1, "", MISSING));
        }
    }
}
