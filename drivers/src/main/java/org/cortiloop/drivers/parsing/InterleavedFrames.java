package org.cortiloop.drivers.parsing;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Frames that follow each other in a binary file. A value is (stored - offset) x gain.
 *
 * @param frameBytes from one frame to the next, which may include more than the samples
 */
public record InterleavedFrames(
        BinaryFile file, long start, int frameBytes, SampleType type, ByteOrder order, double[] offsets, double[] gains)
        implements FrameReader {
    @Override
    public void read(long firstFrame, int frameCount, float[] frames) throws IOException {
        int out = 0;
        for (int frame = 0; frame < frameCount; frame++) {
            ByteBuffer bytes = file.at(start + (firstFrame + frame) * frameBytes, frameBytes)
                    .order(order);
            int at = bytes.position();
            for (int c = 0; c < gains.length; c++, at += type.bytes()) {
                frames[out++] = (float) ((type.get(bytes, at) - offsets[c]) * gains[c]);
            }
        }
    }
}
