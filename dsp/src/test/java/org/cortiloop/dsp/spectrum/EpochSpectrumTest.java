package org.cortiloop.dsp.spectrum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.cortiloop.dsp.lanes.Tile;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EpochSpectrumTest {
    private static final int ROWS = 600;

    @ParameterizedTest
    @CsvSource({"160, 2", "250, 2", "250, 1"})
    void welchAgreesWithScipyForEvenOddAndPaddedWindows(double rateHz, double binHz) throws IOException {
        double[] signal = new Random(1).doubles(ROWS, 100, 120).toArray();
        Bins bins = Bins.of(rateHz, 0.5, binHz, 200);
        JsonNode expected = new ObjectMapper()
                .readTree(Prerequisites.python("scipy", """
                import json, sys
                from scipy import signal
                rate, length = float(sys.argv[2]), int(sys.argv[3])
                hz, power = signal.welch(json.loads(sys.argv[1]), rate, nperseg=int(rate / 2), nfft=length)
                print(power[(hz > 0) & (hz < rate / 2)].tolist())
                """, Arrays.toString(signal), rateHz, bins.fftLength()));
        double[] power = new Welch(bins).of(inLaneOne(signal), ROWS, 2)[1];
        assertThat(power).hasSize(expected.size());
        for (int bin = 0; bin < power.length; bin++) {
            assertThat(power[bin]).isCloseTo(expected.get(bin).asDouble(), withinPercentage(1e-7));
        }
    }

    @Test
    void burgFindsAToneAndTheDensityOfTheNoiseAroundIt() {
        Random random = new Random(2);
        double[] signal = IntStream.range(0, 8000)
                .mapToDouble(t -> 3 * Math.sin(2 * Math.PI * 20 * t / 160) + random.nextGaussian())
                .toArray();
        Bins bins = Bins.of(160, 0.5, 2, 200);
        double[] power = new BurgSpectrum(bins, 16).of(inLaneOne(signal), signal.length, 2)[1];
        assertThat(power[9]).isEqualTo(Arrays.stream(power).max().orElseThrow());
        assertThat(Arrays.stream(power, 20, 38).average().orElseThrow()).isCloseTo(2.0 / 160, withinPercentage(15));
    }

    private static double[] inLaneOne(double[] signal) {
        double[] tile = Tile.ofRows(signal.length);
        for (int t = 0; t < signal.length; t++) {
            tile[t * Tile.LANES + 1] = signal[t];
        }
        return tile;
    }
}
