package org.cortiloop.feedback.player;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class StepOrderTest {
    private final StepOrder order = new StepOrder();
    private long nowNs;

    @Test
    void dropsDuplicatesAndStragglersButNotWhatFollowsALoss() {
        assertThat(accepted(0, 1, 1, 4, 2, 3, 5, 90)).containsExactly(0, 1, 4, 5, 90);
    }

    @Test
    void takesNoSingleLateDatagramForARestart() {
        accepted(500);
        nowNs += 10 * StepOrder.SILENCE_NS;
        assertThat(accepted(499, 499, 500)).isEmpty();
    }

    @Test
    void followsARestartedServerFromItsSecondStep() {
        accepted(500);
        nowNs += StepOrder.SILENCE_NS;
        assertThat(accepted(0, 1, 2)).containsExactly(1, 2);
    }

    @Test
    void recoversFromAWildNumber() {
        assertThat(accepted(1, Long.MAX_VALUE, 2, 3, 4, 5, 6, 7)).containsExactly(1, Long.MAX_VALUE, 6, 7);
    }

    private long[] accepted(long... seqs) {
        LongStream.Builder accepted = LongStream.builder();
        for (long seq : seqs) {
            nowNs += 40_000_000;
            if (order.accepts(seq, nowNs)) {
                accepted.add(seq);
            }
        }
        return accepted.build().toArray();
    }
}
