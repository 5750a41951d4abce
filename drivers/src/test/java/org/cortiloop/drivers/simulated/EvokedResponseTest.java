package org.cortiloop.drivers.simulated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EvokedResponseTest {
    private static final int STIMULATED = 27;

    @Test
    void growsWithTheCurrentAndSaturates() {
        double[] peaks = DoubleStream.of(1, 2, 8, 16)
                .map(ma -> peakUv(new EvokedResponse(64, STIMULATED, 1000, 0, 1), ma, STIMULATED + 1))
                .toArray();
        assertThat(peaks).isSorted();
        assertThat(peaks[1] / peaks[0]).isGreaterThan(2.5);
        assertThat(peaks[3] / peaks[2]).isLessThan(1.2);
    }

    @Test
    void weakensWithDistanceUntilThereIsNone() {
        double[] peaks = IntStream.of(4, 3, 2, 1)
                .mapToDouble(away -> peakUv(new EvokedResponse(64, STIMULATED, 1000, 0, 1), 5, STIMULATED + away))
                .toArray();
        assertThat(peaks).isSorted().doesNotHaveDuplicates().startsWith(0);
    }

    @Test
    void halfTheExcitabilityNeedsTwiceTheCurrent() {
        EvokedResponse tiring = new EvokedResponse(64, STIMULATED, 1000, -0.5, 1);
        float[] frame = new float[64];
        for (int t = 0; t < 60_000; t++) {
            tiring.addTo(frame, 0);
        }
        assertThat(peakUv(tiring, 4, STIMULATED))
                .isCloseTo(peakUv(new EvokedResponse(64, STIMULATED, 1000, 0, 1), 2, STIMULATED), within(1e-3));
    }

    private static double peakUv(EvokedResponse response, double amplitudeMa, int contact) {
        response.onPulse(amplitudeMa);
        double peak = 0;
        for (int t = 0; t < 300; t++) {
            float[] frame = new float[64];
            response.addTo(frame, 0);
            peak = Math.max(peak, Math.abs(frame[contact]));
        }
        return peak;
    }
}
