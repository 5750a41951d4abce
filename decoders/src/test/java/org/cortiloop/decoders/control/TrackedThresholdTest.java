package org.cortiloop.decoders.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrackedThresholdTest {
    private final RestThreshold threshold = new RestThreshold(0.1, 1, 150, null);

    @Test
    void theAimMovesByThreeTenthsOfEachMissWithinItsBounds() {
        rest(0, 100);
        assertThat(threshold.memory().aimFactor())
                .as("a rest without a threshold tells nothing")
                .isEqualTo(1);
        rest(0, 20);
        assertThat(threshold.memory().aimFactor()).isCloseTo(0.7, within(1e-12));
        assertThat(Arrays.stream(threshold.memory().scores()).filter(score -> score > threshold.score()))
                .hasSize(10);
        rest(0, 100);
        assertThat(threshold.memory().aimFactor()).isCloseTo(0.2, within(1e-12));
        IntStream.range(0, 10).forEach(i -> rest(0, 0));
        assertThat(threshold.memory().aimFactor()).isCloseTo(2, within(1e-12));
    }

    @Test
    void forgettingARestThatHasEndedTakesBackItsScoresAndItsCorrection() {
        rest(0, 0);
        rest(1000, 100);
        assertThat(threshold.score()).isGreaterThan(1000);
        threshold.forgetLatest(100);
        assertThat(threshold.score()).isBetween(90.0, 100.0);
        assertThat(threshold.memory().scores()).hasSize(50);
        assertThat(threshold.memory().aimFactor()).isEqualTo(1);
    }

    private void rest(double lowest, int stepsOn) {
        for (int step = 0; step < 100; step++) {
            threshold.learn(lowest + step);
            threshold.track(step < stepsOn);
        }
        threshold.endPhase();
    }
}
