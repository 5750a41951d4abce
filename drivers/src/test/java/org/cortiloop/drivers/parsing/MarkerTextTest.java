package org.cortiloop.drivers.parsing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import org.cortiloop.dsp.signal.Gap;
import org.junit.jupiter.api.Test;

class MarkerTextTest {
    @Test
    void lossesAtOneSampleAddUpWithoutOverflow() {
        assertThat(MarkerText.gaps(List.of(new Gap(3, 2), new Gap(3, 5)), List.of(), 9))
                .containsExactly(new Gap(3, 7));
        assertThat(MarkerText.gaps(Collections.nCopies(10_000, new Gap(3, (long) 1e15)), List.of(), 9))
                .containsExactly(new Gap(3, (long) 1e15));
    }
}
