package org.cortiloop.server.engine.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalsTest {
    @Test
    void everyNumberReadsBackToItsBitsAndIsNoLongerThanJavaWritesIt() {
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 100_000; i++) {
            requireExact(Math.scalb(random.nextDouble(-2, 2), random.nextInt(-14, 27)));
        }
        for (int exponent = -14; exponent < 27; exponent++) {
            for (double edge : new double[] {Math.scalb(1.0, exponent), Double.parseDouble("1e" + exponent)}) {
                DoubleStream.of(Math.nextDown(edge), edge, Math.nextUp(edge), -edge)
                        .forEach(DecimalsTest::requireExact);
            }
        }
        DoubleStream.of(0, -0.0, Double.NaN, Double.MIN_VALUE, Double.MAX_VALUE, Double.NEGATIVE_INFINITY)
                .forEach(DecimalsTest::requireExact);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.0", "0.04", "-0.3", "12.0", "86399.96", "0.001", "0.30000000000000004", "1.0E-5"})
    void aShortNumberStaysShort(String text) {
        assertThat(textOf(Double.parseDouble(text))).isEqualTo(text);
    }

    private static void requireExact(double number) {
        String text = textOf(number);
        if (Double.compare(Double.parseDouble(text), number) != 0
                || text.length() > Double.toString(number).length()) {
            throw new AssertionError(number + " was written as " + text);
        }
    }

    private static String textOf(double number) {
        StringBuilder text = new StringBuilder();
        Decimals.append(text, number);
        return text.toString();
    }
}
