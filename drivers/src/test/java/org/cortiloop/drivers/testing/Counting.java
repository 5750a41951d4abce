package org.cortiloop.drivers.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;

/** A simulated signal whose every value tells its place, with the marker {@code 3} on each 100th sample. */
public final class Counting implements SignalSource {
    private final ChannelLayout layout;
    private final int total;
    private int position;

    public Counting(ChannelLayout layout, int total) {
        this.layout = layout;
        this.total = total;
    }

    /** Checks a stretch that may begin anywhere. */
    public static void assertWhole(CapturingSink sink) {
        int first = (int) sink.frame(0)[0];
        for (int t = 0; t < sink.frameCount(); t++) {
            int last = sink.frame(t).length - 1;
            assertThat(sink.frame(t)[last]).isEqualTo(value(first + t, last));
        }
        assertThat(sink.gaps).isEmpty();
        assertThat(sink.markers.stream()
                        .filter(marker -> marker.label().equals("3")
                                && marker.sample() > 0
                                && marker.sample() < sink.frameCount())
                        .map(marker -> (int) marker.sample()))
                .isNotEmpty()
                .isEqualTo(IntStream.range(1, sink.frameCount())
                        .filter(t -> (first + t) % 100 == 99)
                        .boxed()
                        .toList());
    }

    private static float value(int sample, int channel) {
        return sample + channel / 128f;
    }

    @Override
    public StreamInfo stream() {
        return new StreamInfo(layout, "a count", true);
    }

    @Override
    public int deliver(int frameCount, FrameSink sink) {
        int count = Math.min(frameCount, total - position);
        float[] frames = new float[count * layout.count()];
        for (int t = 0; t < count; t++, position++) {
            for (int c = 0; c < layout.count(); c++) {
                frames[t * layout.count() + c] = value(position, c);
            }
            if (position % 100 == 99) {
                sink.onMarker(new Marker(t, 1, "Stimulus", "3"));
            }
        }
        if (count > 0) {
            sink.onFrames(frames, count, System.nanoTime());
        }
        return count;
    }
}
