package org.cortiloop.server.console.bedside;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ScreenDelayTest {
    private static final long SECOND_NS = 1_000_000_000L;

    @Test
    void passesOverOneSlowFrameFollowsALagAndExpires() {
        ScreenDelay delay = new ScreenDelay();
        assertThat(delay.medianMs(0)).isNull();

        DoubleStream.of(20, 30, 400).forEach(ms -> delay.add(ms, 0));
        assertThat(delay.medianMs(0)).isEqualTo(30);
        delay.add(420, SECOND_NS);
        assertThat(delay.medianMs(SECOND_NS)).isEqualTo(400);
        assertThat(delay.medianMs(31 * SECOND_NS)).isNull();
    }
}
