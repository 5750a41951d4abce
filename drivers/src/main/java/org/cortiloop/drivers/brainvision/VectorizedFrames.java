package org.cortiloop.drivers.brainvision;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.FrameReader;
import org.cortiloop.drivers.parsing.SampleType;

/** Binary samples stored channel after channel, each {@code pointsPerChannel} long. */
record VectorizedFrames(
        BinaryFile file, long start, long pointsPerChannel, SampleType type, ByteOrder order, double[] gains)
        implements FrameReader {
    @Override
    public void read(long firstFrame, int frameCount, float[] frames) throws IOException {
        for (int c = 0; c < gains.length; c++) {
            long position = start + (c * pointsPerChannel + firstFrame) * type.bytes();
            ByteBuffer bytes = file.at(position, frameCount * type.bytes()).order(order);
            for (int frame = 0; frame < frameCount; frame++) {
                frames[frame * gains.length + c] =
                        (float) (type.get(bytes, bytes.position() + frame * type.bytes()) * gains[c]);
            }
        }
    }
}
