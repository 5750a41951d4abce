package org.cortiloop.server.training.trajectory;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.cortiloop.decoders.trajectory.Binning;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.server.engine.model.Job;

/** Reads a recording from its start to the end of a span, cut into bins as the loop cuts it into steps. */
final class BinReader {
    private static final int BLOCK_VALUES = 1 << 16;

    /** Takes the bins. */
    interface Listener {
        /** Frames that all belong to one bin. */
        void onFrames(float[] frames, int offset, int frameCount);

        default void onGap() {}

        /** A bin is in the span if its last sample is. */
        void onBin(long endSample, boolean inSpan);
    }

    private BinReader() {}

    static void read(Job job, Job.Input input, Binning binning, Listener listener) throws IOException {
        Recording recording = input.recording();
        ChannelLayout layout = recording.layout();
        long first = StepClock.samplesCovering(job.spanS().from(), layout.rateHz());
        long end = Math.min(
                recording.sampleCount(), StepClock.samplesCovering(job.spanS().to(), layout.rateHz()));
        if (first >= end) {
            throw new InputException(input.path() + " lasts "
                    + Words.number((double) recording.sampleCount() / layout.rateHz())
                    + " s, so --span leaves nothing of it.");
        }
        StepClock clock = new StepClock(binning.stepMs(layout), layout.rateHz());
        Deque<Gap> gaps = new ArrayDeque<>(recording.gaps());
        int blockFrames = Math.max(1, BLOCK_VALUES / layout.count());
        float[] frames = new float[blockFrames * layout.count()];
        try (Job.Task task = job.meter().begin("Reading", end)) {
            long bin = 1;
            for (long start = 0; start < end; start += blockFrames) {
                long blockEnd = Math.min(end, start + blockFrames);
                recording.read(start, (int) (blockEnd - start), frames);
                for (long sample = start; sample < blockEnd; ) {
                    long binEnd = clock.endOf(bin);
                    long pieceEnd = Math.min(blockEnd, binEnd);
                    while (!gaps.isEmpty() && gaps.getFirst().sample() < pieceEnd) {
                        gaps.removeFirst();
                        listener.onGap();
                    }
                    listener.onFrames(frames, (int) (sample - start) * layout.count(), (int) (pieceEnd - sample));
                    sample = pieceEnd;
                    if (sample == binEnd) {
                        listener.onBin(sample, sample > first);
                        bin++;
                    }
                }
                task.advance(blockEnd - start);
            }
        }
    }
}
