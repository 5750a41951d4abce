package org.cortiloop.dsp.signal;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StepClockTest {
    @ParameterizedTest
    @CsvSource({"40, 160", "40, 12207.03125", "40, 256", "31.25, 256", "33.3, 1000", "40, 300", "0.7, 30000"})
    void stepsEndWhereExactArithmeticPutsThemForAWholeDay(String stepMs, String rateHz) {
        StepClock clock = new StepClock(Double.parseDouble(stepMs), Double.parseDouble(rateHz));
        BigDecimal perStep =
                new BigDecimal(stepMs).multiply(new BigDecimal(rateHz)).movePointLeft(3);
        LongStream.concat(LongStream.range(1, 2000), LongStream.range(2_160_000, 2_162_000))
                .forEach(step -> assertThat(clock.endOf(step))
                        .isEqualTo(perStep.multiply(BigDecimal.valueOf(step))
                                .setScale(0, RoundingMode.CEILING)
                                .longValue()));
    }

    @Test
    void aRateThatIsOffInItsLastDigitGivesTheSameStepsAndWindow() {
        assertThat(new StepClock(40, Math.nextUp(300.0)).endOf(1)).isEqualTo(12);
        assertThat(StepClock.samplesWithin(0.5, Math.nextDown(300.0))).isEqualTo(150);
    }
}
