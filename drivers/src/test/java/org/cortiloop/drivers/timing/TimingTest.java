package org.cortiloop.drivers.timing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimingTest {
    @ParameterizedTest
    @ValueSource(doubles = {-150, 0, 42})
    void theTrueRateShowsThroughLateBlocksAndGaps(double ppm) {
        double trueHz = 12_207.03125 * (1 + ppm / 1e6);
        RateEstimator estimator = new RateEstimator(12_207.03125);
        Random random = new Random(3);
        long frames = 0;
        assertThat(estimator.rateHz()).isNull();
        for (int block = 1; block <= 3000; block++) {
            if (block % 700 == 0) {
                frames += 12_345;
                estimator.onGap();
            }
            frames += 488;
            double lateS = -0.003 * Math.log(random.nextDouble()) + (block > 2500 && block % 3 == 0 ? 0.2 : 0);
            estimator.onBlock(488, (long) (((double) frames / trueHz + lateS) * 1e9));
        }
        assertThat(estimator.errorPpm()).isBetween(0.1, 5.0);
        assertThat((estimator.rateHz() / trueHz - 1) * 1e6).isCloseTo(0, within(3 * estimator.errorPpm()));
    }

    /** The stamps are those of arrival: twenty samples at a time, as over Bluetooth. */
    @Test
    void stampsThatComeInBurstsAreNoGapsButALongLossIs() {
        StampWatch watch = new StampWatch(300, null);
        List<Integer> gapsAt = new ArrayList<>();
        for (int sample = 0; sample < 30_000; sample++) {
            double stampS = Math.floorDiv(sample, 20) / 15.0 + (sample >= 20_000 ? 0.5 : 0);
            if (watch.lostBefore(stampS, 0) != StampWatch.NO_GAP) {
                gapsAt.add(sample);
            }
        }
        assertThat(gapsAt).containsExactly(20_000);
    }

    @Test
    void aClockThatIsSetBackIsABreakAndAToleranceOverridesWhatWasLearnt() {
        StampWatch watch = new StampWatch(100, 0.1);
        assertThat(DoubleStream.of(50, 50.01, 50.09, 50.3, 3, 3.01).mapToLong(stampS -> watch.lostBefore(stampS, 0)))
                .containsExactly(-1L, -1L, -1L, 20L, 0L, -1L);
    }
}
