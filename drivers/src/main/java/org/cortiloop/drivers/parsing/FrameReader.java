package org.cortiloop.drivers.parsing;

import java.io.IOException;

/** Fetches a file's samples. The caller has checked that the frames exist and that the array has room. */
public interface FrameReader {
    void read(long firstFrame, int frameCount, float[] frames) throws IOException;
}
