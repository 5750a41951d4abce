package org.cortiloop.server.live;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DataAgeTest {
    private static final long MS = 1_000_000;

    private DataAge age = new DataAge(1000, 500, DataAge.LENIENT_CREEP);
    private long frames;
    private long nowNs;

    @Test
    void aBacklogIsStaleUntilItIsNearlyWorkedOff() {
        staleAmong(100, 40 * MS);
        assertThat(staleAmong(1, 2040 * MS) + staleAmong(50, 0)).isEqualTo(38);
        assertThat(staleAmong(100, 40 * MS)).isZero();
    }

    @Test
    void aSlowDeviceClockNeverLooksStale() {
        assertThat(staleAmong(100_000, 41 * MS)).isZero();
    }

    @Test
    void aStreamThatResumesWithoutCatchingUpIsTrustedAgainAfterHalfASecond() {
        staleAmong(100, 40 * MS);
        assertThat(staleAmong(1, 5000 * MS) + staleAmong(100, 40 * MS)).isEqualTo(12);
    }

    @Test
    void aHostThatCannotKeepUpStaysStale() {
        for (int block = 0; block < 1000; block++) {
            age.onBlock(frames += 40, nowNs += 45 * MS, 0);
        }
        assertThat(age.ageNs()).isEqualTo(999 * 5 * MS);
    }

    @Test
    void forStimulationALagThatGrowsSlowlyCountsButACrystalsErrorDoesNot() {
        age = new DataAge(1000, 500, DataAge.STRICT_CREEP);
        assertThat(staleAmong(100_000, 40 * MS + 8000)).isZero();
        assertThat(staleAmong(530, 41 * MS)).isPositive();
    }

    @Test
    void lostSamplesAreNoDelay() {
        staleAmong(100, 40 * MS);
        age.onGap(2000);
        assertThat(staleAmong(1, 2040 * MS)).isZero();
    }

    @Test
    void aBacklogThatDrainsSlowlyIsStaleUntilItHasDrained() {
        staleAmong(100, 40 * MS);

        // It gains 10 ms with each block, and has 2,500 ms to gain.
        assertThat(staleAmong(1, 3040 * MS) + staleAmong(300, 30 * MS)).isBetween(210, 250);
    }

    @Test
    void aLinkThatIsTooSlowStaysStale() {
        staleAmong(100, 40 * MS);
        staleAmong(30, 60 * MS);

        assertThat(staleAmong(200, 60 * MS)).isEqualTo(200);
    }

    @Test
    void aLagThatGrowsShrinksAndGrowsAgainStaysStale() {
        for (int growing = 100; growing < 112; growing++) {
            for (int shrinking = 1; shrinking < 20; shrinking++) {
                age = new DataAge(1000, 500, DataAge.LENIENT_CREEP);
                staleAmong(growing, 50 * MS);
                staleAmong(shrinking, 30 * MS);

                assertThat(staleAmong(30, 50 * MS)).isEqualTo(30);
            }
        }
    }

    @Test
    void aRestartDoesNotMakeABacklogFresh() {
        staleAmong(100, 40 * MS);
        staleAmong(1, 3040 * MS);
        age.onGap(0);

        assertThat(staleAmong(30, 60 * MS)).isEqualTo(30);
    }

    @Test
    void aBacklogThatBeginsWithARestartIsStaleOnceItIsSeenToCatchUp() {
        staleAmong(100, 40 * MS);
        age.onGap(0);

        assertThat(staleAmong(1, 3040 * MS) + staleAmong(2, 0)).isZero();
        assertThat(staleAmong(50, 0)).isEqualTo(50);
    }

    @Test
    void aStreamThatRestartsOnTimeIsNeverStale() {
        staleAmong(100, 40 * MS);
        age.onGap(0);

        assertThat(staleAmong(1, 5000 * MS) + staleAmong(100, 40 * MS)).isZero();
        assertThat(age.sampleAt(nowNs)).isEqualTo(frames);
    }

    private int staleAmong(int blocks, long waitNs) {
        int stale = 0;
        for (int block = 0; block < blocks; block++) {
            age.onBlock(frames += 40, nowNs += waitNs, waitNs);
            stale += age.isStale() ? 1 : 0;
        }
        return stale;
    }
}
