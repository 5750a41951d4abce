package org.cortiloop.server.plot;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class NumeralsTest {
    @Test
    void onlyWhatRoundsToZeroLosesItsSign() {
        assertThat(Numerals.decimals(-0.004, 2)).isEqualTo("0.00");
        assertThat(Numerals.decimals(-0.04, 2)).isEqualTo("-0.04");
    }

    @Test
    void whatIsNoNumberNeverPassesForOne() {
        assertThat(Numerals.percent(Double.NaN)).isEqualTo(Numerals.MISSING);
        assertThat(Numerals.decimals(null, 1)).isEqualTo(Numerals.MISSING);
        assertThat(Numerals.orNull(Double.POSITIVE_INFINITY)).isNull();
    }

    @Test
    void aSmallChanceIsNotWrittenAsZero() {
        assertThat(Numerals.chance(0.0002)).isEqualTo("p < 0.001");
        assertThat(Numerals.chance(0.0123)).isEqualTo("p = 0.012");
    }
}
