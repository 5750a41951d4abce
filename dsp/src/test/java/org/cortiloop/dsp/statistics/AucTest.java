package org.cortiloop.dsp.statistics;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class AucTest {
    @Test
    void aTieCountsAsHalfAPair() {
        assertThat(RankSum.auc(new double[] {2, 3}, new double[] {1, 2, 4})).isEqualTo(3.5 / 6);
    }

    @Test
    void itIsUndefinedWithoutBothClasses() {
        assertThat(RankSum.auc(new double[] {1}, new double[0])).isNaN();
        assertThat(RankSum.auc(new double[0], new double[0])).isNaN();
    }
}
