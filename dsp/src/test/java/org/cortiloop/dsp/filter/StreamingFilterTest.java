package org.cortiloop.dsp.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.lanes.Tile;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.Test;

class StreamingFilterTest {
    private static final double[] SIGNAL = IntStream.range(0, 900)
            .mapToDouble(t -> 500 + 40 * Math.sin(t * t * 0.002))
            .toArray();

    @Test
    void agreesWithScipyRunOnTheWholeSignal() {
        String[] expected = Prerequisites.python("scipy", """
                import numpy as np
                from scipy import signal as s
                x = 500 + 40 * np.sin(np.arange(900) ** 2 * 0.002)
                def show(sos, every=1):
                    print(*s.sosfilt(sos, x, zi=s.sosfilt_zi(sos) * x[0])[0][every - 1::every])
                show(s.butter(5, 40, 'low', fs=1000, output='sos'))
                show(s.butter(4, 1.5, 'high', fs=1000, output='sos'))
                show(s.butter(1, 30, 'high', fs=1000, output='sos'))
                show(s.tf2sos(*s.iirnotch(50, 30, fs=1000)))
                show(s.butter(8, 400, 'low', fs=30000, output='sos'), 30)
                """).split("\n");
        List<List<Biquad>> designs = List.of(
                Butterworth.lowPass(5, 40, 1000),
                Butterworth.highPass(4, 1.5, 1000),
                Butterworth.highPass(1, 30, 1000),
                List.of(Biquad.notch(50, 30, 1000)));
        for (int i = 0; i < designs.size(); i++) {
            double[] scalar = filtered(designs.get(i), 1, Instructions.SCALAR);
            assertThat(scalar).containsExactly(numbers(expected[i]), within(1e-7));
            assertThat(filtered(designs.get(i), 1, Instructions.VECTOR)).isEqualTo(scalar);
        }
        assertThat(filtered(List.of(), 30, Instructions.VECTOR)).containsExactly(numbers(expected[4]), within(1e-7));
    }

    @Test
    void anOffsetCausesNoTransientEvenAfterARestart() {
        StreamingFilter filter = new StreamingFilter(Butterworth.highPass(4, 0.5, 1000), Instructions.SCALAR);
        for (double offsetUv : new double[] {20_000, -7_000}) {
            double[] tile = Tile.ofRows(100);
            Arrays.fill(tile, offsetUv);
            filter.apply(tile, 100);
            assertThat(tile).containsOnly(new double[] {0}, within(1e-6));
            filter.restart();
        }
    }

    private static double[] filtered(List<Biquad> sections, int factor, Instructions instructions) {
        Decimator decimator = new Decimator(factor, instructions);
        StreamingFilter filter = new StreamingFilter(sections, instructions);
        DoubleStream.Builder output = DoubleStream.builder();
        Random random = new Random(1);
        for (int from = 0; from < SIGNAL.length; ) {
            int rows = Math.min(random.nextInt(50), SIGNAL.length - from);
            double[] tile = Tile.ofRows(rows);
            for (int t = 0; t < rows; t++) {
                tile[t * Tile.LANES + 6] = SIGNAL[from++];
            }
            int kept = decimator.apply(tile, rows);
            filter.apply(tile, kept);
            IntStream.range(0, kept).forEach(t -> output.add(tile[t * Tile.LANES + 6]));
        }
        return output.build().toArray();
    }

    private static double[] numbers(String line) {
        return Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray();
    }
}
