package org.cortiloop.decoders.erp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class EvidenceTest {
    @Test
    void theConfidenceIsThePosteriorOverAllCells() {
        Evidence evidence = new Evidence(3, 4, 0);
        Random random = new Random(1);
        double[] logLikelihoods = new double[12];
        for (int flash = 0; flash < 30; flash++) {
            int line = random.nextInt(7);
            double score = random.nextGaussian();
            evidence.add(line, score);
            for (int cell = 0; cell < 12; cell++) {
                logLikelihoods[cell] += line == cell / 4 || line == 3 + cell % 4 ? score : 0;
            }
        }
        double[] sorted = Arrays.stream(logLikelihoods).sorted().toArray();

        assertThat(logLikelihoods[evidence.best()]).isEqualTo(sorted[11]);
        assertThat(evidence.lead()).isCloseTo(sorted[11] - sorted[10], within(1e-12));
        assertThat(evidence.confidence())
                .isCloseTo(
                        Math.exp(sorted[11])
                                / Arrays.stream(sorted).map(Math::exp).sum(),
                        within(1e-12));
    }

    @Test
    void aLineWithMoreFlashesGainsNothingFromAnOffsetAndLaterOnesAreNotAveraged() {
        Evidence evidence = new Evidence(1, 2, 3);
        evidence.add(0, 100);
        evidence.add(1, 101);
        DoubleStream.of(100, 100, 100, 900).forEach(score -> evidence.add(2, score));

        assertThat(evidence.best()).isZero();
        assertThat(evidence.lead()).isEqualTo(1);
    }

    @Test
    void aTieOrALineWithoutAFlashIsNoChoice() {
        Evidence evidence = new Evidence(2, 2, 0);
        evidence.add(0, 5);
        evidence.add(1, 1);
        evidence.add(2, 0);
        assertThat(evidence.sufficesFor(3)).isFalse();

        evidence.add(3, 0);
        assertThat(evidence.sufficesFor(8)).isTrue();
        assertThat(evidence.sufficesFor(9)).isFalse();
        assertThat(evidence.best()).isEqualTo(Evidence.NO_CELL);
    }
}
