package org.cortiloop.drivers.parsing;

import java.io.IOException;

/** Serves any frames from a source that is best read in whole blocks, and keeps the last block. */
public final class BlockedFrames implements FrameReader {
    private final int channelCount;
    private final long sampleCount;
    private final int blockFrames;
    private final FrameReader source;
    private final float[] block;
    private long loadedStart = -1;

    /** @param source is only asked for frames from a multiple of {@link #framesPerBlock} on, one block at a time */
    public BlockedFrames(int channelCount, long sampleCount, FrameReader source) {
        this.channelCount = channelCount;
        this.sampleCount = sampleCount;
        this.source = source;
        blockFrames = framesPerBlock(channelCount);
        block = new float[(int) Math.min(blockFrames, sampleCount) * channelCount];
    }

    public static int framesPerBlock(int channelCount) {
        return Math.min(4096, Math.max(64, (1 << 18) / channelCount));
    }

    @Override
    public void read(long firstFrame, int frameCount, float[] frames) throws IOException {
        int done = 0;
        while (done < frameCount) {
            int within = (int) ((firstFrame + done) % blockFrames);
            long start = firstFrame + done - within;
            if (start != loadedStart) {
                loadedStart = -1;
                source.read(start, (int) Math.min(blockFrames, sampleCount - start), block);
                loadedStart = start;
            }
            int count = Math.min(frameCount - done, blockFrames - within);
            System.arraycopy(block, within * channelCount, frames, done * channelCount, count * channelCount);
            done += count;
        }
    }
}
