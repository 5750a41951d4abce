package org.cortiloop.server.testing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.cortiloop.drivers.brainvision.BrainVisionWriter;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;

/** Made-up signal for tests, as arrays and as files. */
public final class Signals {
    private Signals() {}

    /** Frames of Gaussian noise of 10 µV. */
    public static float[] noise(ChannelLayout layout, int frames, long seed) {
        Random random = new Random(seed);
        float[] values = new float[frames * layout.count()];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) (10 * random.nextGaussian());
        }
        return values;
    }

    public static Path write(Path vhdr, ChannelLayout layout, float[] values, List<Marker> markers) throws IOException {
        try (BrainVisionWriter writer = new BrainVisionWriter(vhdr, layout, null)) {
            writer.writeFrames(values, 0, values.length / layout.count());
            for (Marker marker : markers) {
                writer.writeMarker(marker);
            }
        }
        return vhdr;
    }
}
