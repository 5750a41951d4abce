package org.cortiloop.server.console.scope;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.Test;

/** The ratings on real recordings, as they are and with simulated faults laid over them. */
class RatingsTest {
    private interface Fault {
        double apply(double timeS, double uv);
    }

    @Test
    void findsNoisePopsAndAWeakContactOnARealGrid() throws IOException {
        Random random = new Random(1);
        Map<Integer, Fault> faults = Map.of(
                10, (s, uv) -> uv + 1000 * random.nextGaussian(),
                20, (s, uv) -> uv + (s < 1.6 ? 0 : 3000 * Math.exp((1.6 - s) / 0.05)),
                30, (s, uv) -> 0.02 * uv);

        List<Map<Integer, Quality.Rating>> sound = rate("intracranial/grid_seizure.edf", 5, Map.of());
        Map<Integer, Quality.Rating> expected = new TreeMap<>(sound.get(4));
        assertThat(expected).doesNotContainKeys(10, 20, 30).hasSizeLessThan(3);
        expected.putAll(Map.of(10, Quality.Rating.NOISY, 20, Quality.Rating.POPS, 30, Quality.Rating.WEAK));
        List<Map<Integer, Quality.Rating>> faulty = rate("intracranial/grid_seizure.edf", 5, faults);
        assertThat(faulty.get(4)).isEqualTo(expected);
        assertThat(faulty.get(0)).as("after one second").containsKeys(10, 30);
    }

    @Test
    void forgetsAPopAndPassesARealCap() throws IOException {
        List<Map<Integer, Quality.Rating>> seconds =
                rate("motor/S001R01.edf", 60, Map.of(8, (s, uv) -> uv + (s >= 2.5 && s < 2.52 ? 3000 : 0)));

        assertThat(seconds.subList(2, 10)).containsOnly(Map.of(8, Quality.Rating.POPS));
        assertThat(seconds.subList(11, 60)).containsOnly(Map.of());
    }

    /** For each second, the channels that are not good. */
    private static List<Map<Integer, Quality.Rating>> rate(String file, int seconds, Map<Integer, Fault> faults)
            throws IOException {
        try (Recording recording = Recordings.open(Prerequisites.shared("data/" + file))) {
            ChannelLayout layout = recording.layout();
            int perSecond = (int) Math.ceil(layout.rateHz());
            Scope scope = new Scope(new StreamInfo(layout, "test", false));
            scope.watchSignal(1);
            float[] frames = new float[perSecond * layout.count()];
            List<Map<Integer, Quality.Rating>> all = new ArrayList<>();
            for (int second = 0; second < seconds; second++) {
                recording.read((long) second * perSecond, perSecond, frames);
                for (int i = 0; i < frames.length; i++) {
                    int frame = second * perSecond + i / layout.count();
                    frames[i] = (float) faults.getOrDefault(i % layout.count(), (s, uv) -> uv)
                            .apply(frame / layout.rateHz(), frames[i]);
                }
                scope.onFrames(frames, 0, perSecond);
                ByteBuffer out = ByteBuffer.allocate(12 * layout.count());
                assertThat(scope.putQuality(out)).isTrue();
                Map<Integer, Quality.Rating> notGood = new TreeMap<>();
                for (int channel = 0; channel < layout.count(); channel++) {
                    notGood.put(channel, Quality.Rating.values()[(int) out.getFloat(12 * channel)]);
                }
                notGood.values().removeIf(Quality.Rating.GOOD::equals);
                all.add(notGood);
            }
            return all;
        }
    }
}
