package org.cortiloop.drivers.parsing;

import java.util.ArrayList;
import java.util.List;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.jspecify.annotations.Nullable;

/** Finds the sample that belongs to a time, in a signal that is regular between its gaps. */
public final class Timeline {
    private static final double MAX_SAMPLES = 1e15;

    private record Stretch(long firstSample, double startS) {}

    private final double rateHz;
    private final List<Stretch> stretches = new ArrayList<>();

    public Timeline(double rateHz, double startS) {
        this.rateHz = rateHz;
        stretches.add(new Stretch(0, startS));
    }

    /** Time counted from the first sample, which runs on through the gaps whose length is known. */
    public static Timeline of(double rateHz, List<Gap> gaps) {
        Timeline timeline = new Timeline(rateHz, 0);
        for (Gap gap : gaps) {
            if (gap.sample() > 0) {
                timeline.resume(gap.sample(), timeline.secondsAt(gap.sample()) + gap.lostSamples() / rateHz);
            }
        }
        return timeline;
    }

    /** Says at what time the signal goes on after a gap. Gaps must come in order. */
    public void resume(long sample, double timeS) {
        stretches.add(new Stretch(sample, timeS));
    }

    public double secondsAt(long sample) {
        Stretch stretch =
                stretches.get(BinarySearch.lastWhere(stretches, candidate -> candidate.firstSample() <= sample));
        return stretch.startS() + (sample - stretch.firstSample()) / rateHz;
    }

    /** The nearest sample. A time within a gap gives the first sample after it, one before the start a negative. */
    public long sampleAt(double timeS) {
        int index = BinarySearch.lastWhere(stretches, candidate -> candidate.startS() <= timeS);
        Stretch stretch = stretches.get(index);
        double offset = Math.max(-MAX_SAMPLES, Math.min(MAX_SAMPLES, (timeS - stretch.startS()) * rateHz));
        long sample = stretch.firstSample() + Math.round(offset);
        return index + 1 < stretches.size()
                ? Math.min(sample, stretches.get(index + 1).firstSample())
                : sample;
    }

    /** Places an event, cutting off what lies before the first sample. It is null if all of it does. */
    public @Nullable Marker place(double onsetS, double durationS, Marker text) {
        long first = sampleAt(onsetS);
        long end = sampleAt(secondsAt(first) - onsetS > 1 / rateHz ? onsetS + durationS : secondsAt(first) + durationS);
        if (first < 0 && end <= 0) {
            return null;
        }
        long sample = Math.max(0, first);
        return new Marker(sample, Math.max(0, end - sample), text.type(), text.description());
    }
}
