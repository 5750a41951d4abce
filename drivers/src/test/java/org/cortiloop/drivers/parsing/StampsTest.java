package org.cortiloop.drivers.parsing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cortiloop.dsp.signal.Gap;
import org.junit.jupiter.api.Test;

class StampsTest {
    private static Stamps of(IntToDoubleFunction stampS) {
        Stamps stamps = new Stamps(500);
        IntStream.range(0, 10_000).mapToDouble(stampS).forEach(stamps::add);
        stamps.finish();
        return stamps;
    }

    @Test
    void burstsAndJitterAreNoGapsAndAreEvenedOut() {
        assertThat(of(i -> (i - i % 125) / 500.0).gaps()).isEmpty();
        SplittableRandom random = new SplittableRandom(1);
        Stamps jittery = of(i -> i / 500.0 + random.nextDouble(-0.01, 0.01));
        assertThat(jittery.gaps()).isEmpty();
        assertThat(jittery.sampleAt(12)).isEqualTo(6000);
    }

    @Test
    void oneLostSampleShowsInCleanStampsAndAQuarterSecondInJitteryOnes() {
        assertThat(of(i -> (i < 700 ? i : i + 1) / 500.0).gaps()).containsExactly(new Gap(700, 1));
        SplittableRandom random = new SplittableRandom(2);
        assertThat(of(i -> (i < 700 ? i : i + 125) / 500.0 + random.nextDouble(0.03))
                        .gaps())
                .singleElement()
                .extracting(Gap::sample)
                .isEqualTo(700L);
    }
}
