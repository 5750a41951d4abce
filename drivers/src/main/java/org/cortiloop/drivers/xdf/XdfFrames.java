package org.cortiloop.drivers.xdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.FrameReader;
import org.cortiloop.drivers.parsing.LongList;
import org.cortiloop.drivers.parsing.SampleType;
import org.cortiloop.drivers.parsing.Stamps;

/** The samples of one regular stream of numbers. Making it goes through them once, for their places and times. */
final class XdfFrames implements FrameReader {
    private static final int MAX_RUN = 1024;

    private final BinaryFile file;
    private final SampleType type;
    private final double[] gains;
    private final Stamps stamps;
    /** Runs of samples that follow each other in the file: the first one's number, and its position. */
    private final LongList runSamples = new LongList();

    private final LongList runPositions = new LongList();
    private long sampleCount;

    XdfFrames(BinaryFile file, XdfStream stream, double[] gains, List<String> warnings) throws IOException {
        this.file = file;
        this.gains = gains;
        type = Objects.requireNonNull(stream.info.format());
        stamps = new Stamps(stream.info.rateHz());
        stream.forEachSample(file, warnings, this::note);
        stamps.finish();
    }

    private void note(ChunkCursor values, long position, double timeS, boolean firstOfChunk) throws IOException {
        values.take((long) gains.length * type.bytes());
        if (firstOfChunk || sampleCount % MAX_RUN == 0) {
            runSamples.add(sampleCount);
            runPositions.add(position);
        }
        stamps.add(timeS);
        sampleCount++;
    }

    long sampleCount() {
        return sampleCount;
    }

    Stamps stamps() {
        return stamps;
    }

    @Override
    public void read(long firstFrame, int frameCount, float[] frames) throws IOException {
        long end = firstFrame + frameCount;
        for (int run = runSamples.floorIndex(firstFrame); run < runSamples.size() && runSamples.get(run) < end; run++) {
            ChunkCursor cursor = new ChunkCursor(file, runPositions.get(run), file.size());
            long runEnd = run + 1 < runSamples.size() ? Math.min(end, runSamples.get(run + 1)) : end;
            for (long sample = runSamples.get(run); sample < runEnd; sample++) {
                cursor.stamp();
                ByteBuffer values = cursor.take((long) gains.length * type.bytes());
                for (int c = 0; c < gains.length && sample >= firstFrame; c++) {
                    frames[(int) (sample - firstFrame) * gains.length + c] =
                            (float) (type.get(values, values.position() + c * type.bytes()) * gains[c]);
                }
            }
        }
    }
}
