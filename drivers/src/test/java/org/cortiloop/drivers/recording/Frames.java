package org.cortiloop.drivers.recording;

import java.io.IOException;

/** Reads whole recordings for tests. */
public final class Frames {
    private Frames() {}

    public static float[] all(Recording recording) throws IOException {
        float[] frames =
                new float[(int) recording.sampleCount() * recording.layout().count()];
        recording.read(0, (int) recording.sampleCount(), frames);
        return frames;
    }

    public static float[] channel(Recording recording, int channel) throws IOException {
        float[] frames = all(recording);
        float[] values = new float[(int) recording.sampleCount()];
        for (int i = 0; i < values.length; i++) {
            values[i] = frames[i * recording.layout().count() + channel];
        }
        return values;
    }
}
