package org.cortiloop.server.training.eegnet;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.cortiloop.drivers.parsing.BinarySearch;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.signal.StepClock;

/** A recording without its dead samples, and with straight lines across the holes of up to 0.1 s. */
final class Mended implements Recording {
    private static final double LONGEST_FILLED_S = 0.1;

    /** Five of a DSI-7's six channels. */
    private static final int DEAD_SIXTHS = 5;

    private static final int BLOCK_VALUES = 1 << 16;

    /**
     * The source's frames from {@code rawFrom} up to {@code rawTo} are dead, and some may be lost among them.
     *
     * @param from where it lies in the mended recording
     * @param filled how many frames stand in for it; none make it a gap
     * @param before the frame where its line starts, as {@code after} is where that ends
     */
    private record Hole(long rawFrom, long rawTo, long from, int filled, float[] before, float[] after) {
        void fill(int index, float[] frames, int offset) {
            for (int channel = 0; channel < before.length; channel++) {
                frames[offset + channel] =
                        before[channel] + (after[channel] - before[channel]) * (index + 1) / (filled + 1);
            }
        }
    }

    private final Recording source;
    private final List<Hole> holes = new ArrayList<>();

    /** Looks for dead samples on these channels. Closing it leaves the source open. */
    Mended(Recording source, int[] channels) throws IOException {
        this.source = source;
        findHoles(channels);
    }

    /** Where a frame of the source has gone. */
    long placeOf(long raw) {
        Hole hole = holes.get(BinarySearch.lastWhere(holes, one -> one.rawFrom <= raw));
        return hole.from
                + (raw < hole.rawTo ? Math.min(raw - hole.rawFrom, hole.filled) : hole.filled + raw - hole.rawTo);
    }

    long droppedSamples() {
        return holes.stream().mapToLong(hole -> hole.rawTo - hole.rawFrom).sum();
    }

    long filledHoles() {
        return holes.stream().filter(hole -> hole.filled > 0).count();
    }

    @Override
    public ChannelLayout layout() {
        return source.layout();
    }

    @Override
    public long sampleCount() {
        return placeOf(source.sampleCount());
    }

    @Override
    public List<Marker> markers() {
        return source.markers().stream()
                .map(marker -> {
                    long from = placeOf(marker.sample());
                    return new Marker(
                            from,
                            placeOf(marker.sample() + marker.durationSamples()) - from,
                            marker.type(),
                            marker.description());
                })
                .toList();
    }

    @Override
    public List<Gap> gaps() {
        return holes.stream()
                .filter(hole -> hole.filled == 0 && hole.from > 0)
                .map(hole -> new Gap(hole.from, 0))
                .toList();
    }

    @Override
    public void read(long firstFrame, int frameCount, float[] frames) throws IOException {
        int width = layout().count();
        for (int done = 0; done < frameCount; ) {
            long frame = firstFrame + done;
            int index = BinarySearch.lastWhere(holes, one -> one.from <= frame);
            Hole hole = holes.get(index);
            if (frame < hole.from + hole.filled) {
                hole.fill((int) (frame - hole.from), frames, done++ * width);
            } else {
                long next = index + 1 < holes.size() ? holes.get(index + 1).from : Long.MAX_VALUE;
                int count = (int) Math.min(frameCount - done, next - frame);
                float[] piece = new float[count * width];
                source.read(hole.rawTo + frame - hole.from - hole.filled, count, piece);
                System.arraycopy(piece, 0, frames, done * width, piece.length);
                done += count;
            }
        }
    }

    @Override
    public void close() {}

    private void findHoles(int[] channels) throws IOException {
        int width = layout().count();
        int blockFrames = Math.max(1, BLOCK_VALUES / width);
        float[] frames = new float[blockFrames * width];
        float[] last = new float[width];
        Arrays.fill(last, Float.NaN);
        float[] lastLive = new float[width];
        // An empty first hole spares every search a special case.
        holes.add(new Hole(0, 0, 0, 0, lastLive, lastLive));
        Deque<Gap> gaps = new ArrayDeque<>(source.gaps());
        long liveEnd = 0;
        double lost = 0;
        for (long frame = 0; frame < source.sampleCount(); frame++) {
            int offset = (int) (frame % blockFrames) * width;
            if (offset == 0) {
                source.read(frame, (int) Math.min(blockFrames, source.sampleCount() - frame), frames);
            }
            while (!gaps.isEmpty() && gaps.element().sample() <= frame) {
                long count = gaps.remove().lostSamples();
                lost += count > 0 ? (double) count : Double.POSITIVE_INFINITY;
            }
            if (!isDead(frames, offset, last, channels)) {
                if (frame > liveEnd || lost > 0) {
                    add(liveEnd, frame, lost, lastLive.clone(), Arrays.copyOfRange(frames, offset, offset + width));
                }
                System.arraycopy(frames, offset, lastLive, 0, width);
                liveEnd = frame + 1;
                lost = 0;
            }
        }
        if (liveEnd < source.sampleCount()) {
            add(liveEnd, source.sampleCount(), Double.POSITIVE_INFINITY, lastLive, lastLive);
        }
    }

    private static boolean isDead(float[] frames, int offset, float[] last, int[] channels) {
        int dead = 0;
        for (int channel : channels) {
            float value = frames[offset + channel];
            dead += !Float.isFinite(value) || value == last[channel] ? 1 : 0;
            last[channel] = value;
        }
        return 6 * dead >= DEAD_SIXTHS * channels.length;
    }

    private void add(long rawFrom, long rawTo, double lost, float[] before, float[] after) {
        double missing = (double) (rawTo - rawFrom) + lost;
        boolean fills = rawFrom > 0 && missing <= (double) StepClock.samplesWithin(LONGEST_FILLED_S, layout().rateHz());
        holes.add(new Hole(rawFrom, rawTo, placeOf(rawFrom), fills ? (int) missing : 0, before, after));
    }
}
