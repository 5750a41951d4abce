package org.cortiloop.decoders.trajectory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OutputCurveTest {
    /** From 1 to 100, so that the knots are 20, 50 and 80. */
    private static final double[] ANSWERS =
            IntStream.rangeClosed(1, 100).asDoubleStream().toArray();

    @Test
    void findsALineWithKinksAndCarriesItsEndsOn() {
        OutputCurve bend = OutputCurve.fit(
                ANSWERS,
                Arrays.stream(ANSWERS)
                        .map(x -> 7 + x / 2 + 2 * Math.max(0, x - 50))
                        .toArray());

        assertThat(bend.slopes()).containsExactly(new double[] {0.5, 0.5, 2.5, 2.5}, within(1e-6));
        assertThat(bend.of(-100)).isCloseTo(-43, within(1e-3));
        assertThat(bend.of(200)).isCloseTo(407, within(1e-3));
    }

    @Test
    void neverFalls() {
        OutputCurve bend = OutputCurve.fit(
                ANSWERS, Arrays.stream(ANSWERS).map(x -> Math.abs(x - 50)).toArray());

        assertThat(Arrays.stream(ANSWERS).map(bend::of).toArray()).isSorted().doesNotHaveDuplicates();
    }

    @Test
    void answersThatNeverChangeGiveTheMean() {
        assertThat(OutputCurve.fit(new double[100], ANSWERS).of(0)).isEqualTo(50.5);
    }
}
