package org.cortiloop.server.console.scope;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.junit.jupiter.api.Test;

class ScopeTest {
    private static final List<String> NAMES = List.of("good", "flat", "saturated", "mains", "invalid", "mains 60");

    private final Scope scope = new Scope(new StreamInfo(
            new ChannelLayout(
                    NAMES.stream()
                            .map(name -> new Channel(name, Channel.MICROVOLTS, 3000))
                            .toList(),
                    500),
            "test",
            true));
    private final ByteBuffer out = ByteBuffer.allocate(1 << 16);
    private int frames;

    @Test
    void ratesEachKindOfChannelAndMeasuresItsMains() {
        scope.watchSignal(1);
        feed(499);
        assertThat(scope.putQuality(out)).isFalse();
        feed(750);
        assertThat(scope.putQuality(out)).isTrue();
        FloatBuffer figures = out.flip().asFloatBuffer();
        assertThat(IntStream.range(0, 6).map(channel -> (int) figures.get(3 * channel)))
                .containsExactly(0, 1, 2, 3, 4, 3);
        assertThat(figures.get(1)).isCloseTo((float) (30 / Math.sqrt(2)), within(0.01f));
        assertThat(figures.get(3 * 3 + 2)).isCloseTo((float) (100 / Math.sqrt(2)), within(0.1f));
    }

    @Test
    void keepsNothingUnwatchedAndGivesALateReaderOnlyTheNewest() {
        feed(100);
        assertThat(scope.newestFrame()).isZero();
        scope.watchSignal(1);
        feed(10);
        assertThat(scope.putFrames(0, 0, 1, out)).isEqualTo(110);
        assertThat(out.flip().getDouble()).isEqualTo(100);
        feed(5000);
        scope.putFrames(110, 0, 1, out.clear());
        assertThat(out.flip().getDouble()).isEqualTo(4110);
        for (int frame = 4110; frame < 5110; frame++) {
            assertThat(out.getFloat()).isEqualTo(sine(30, 11, frame));
        }
        assertThat(out.hasRemaining()).isFalse();
    }

    private void feed(int count) {
        for (int end = frames + count; frames < end; frames++) {
            float good = sine(30, 11, frames);
            scope.onFrames(
                    new float[] {
                        good,
                        7,
                        Math.min(3000, 200 * good),
                        good + sine(100, 50, frames),
                        frames % 100 == 0 ? Float.NaN : good,
                        good + sine(100, 60, frames)
                    },
                    0,
                    1);
        }
    }

    private static float sine(double amplitude, double hz, int frame) {
        return (float) (amplitude * Math.sin(2 * Math.PI * hz * frame / 500));
    }
}
