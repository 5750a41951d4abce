package org.cortiloop.server.training.classifier;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.decoders.classify.Labelling;
import org.cortiloop.decoders.linear.Examples;
import org.cortiloop.decoders.linear.LinearRule;
import org.cortiloop.decoders.linear.ShrinkageLda;
import org.junit.jupiter.api.Test;

class ChanceTest {
    @Test
    void aCrossValidationOfNoisePassesAtMostOnceInTwentyThoughPlainShufflesLetMoreThrough() {
        Random random = new Random(1);
        List<List<TrialScores>> luckiestFirst = Stream.generate(() -> validatedNoise(random))
                .limit(1000)
                .sorted(Comparator.comparingDouble(
                        heldOut -> -Metrics.of(heldOut).auc()))
                .toList();

        assertThat(Chance.of(luckiestFirst.get(75)).exceeded()).isTrue();
        assertThat(Chance.ofFolds(luckiestFirst.get(50)).exceeded()).isFalse();
        assertThat(Chance.ofFolds(luckiestFirst.get(10)).exceeded()).isTrue();
    }

    @Test
    void thePiecesOfATrialShareAFoldAndCountOnce() {
        List<Trial> pieces = IntStream.range(0, 18)
                .mapToObj(i -> new Trial(0, i / 3 % 2, i, i + 1, "", i / 3))
                .toList();
        Labelling.TrialClass any = new Labelling.TrialClass("any", List.of());
        Dataset data = new Dataset(List.of(), new Labelling(List.of(any, any), 0, 0), pieces);
        List<TrialScores> perfect =
                pieces.stream().map(piece -> scored(piece, 0.5 - piece.label())).toList();

        assertThat(data.count(0)).isEqualTo(3);
        assertThat(data.folds(2)).containsExactly(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1);
        // Three of six can be chosen in 20 ways.
        assertThat(Chance.of(perfect).p()).isBetween(0.04, 0.06);
    }

    /** Sixteen trials in four folds. */
    private static List<TrialScores> validatedNoise(Random random) {
        double[][] rows = new double[16][20];
        for (double[] row : rows) {
            Arrays.setAll(row, i -> random.nextGaussian());
        }
        Examples all = new Examples(
                rows,
                IntStream.range(0, 16).toArray(),
                IntStream.range(0, 16).map(i -> i % 2).toArray());
        List<LinearRule> rules = IntStream.range(0, 4)
                .mapToObj(fold -> ShrinkageLda.fit(all.ofTrials(trial -> trial / 4 != fold)))
                .toList();
        return IntStream.range(0, 16)
                .mapToObj(i -> scored(
                        new Trial(0, i % 2, i, i + 1, "", i), rules.get(i / 4).score(rows[i])))
                .toList();
    }

    private static TrialScores scored(Trial trial, double score) {
        return new TrialScores(trial, new long[] {trial.end()}, new double[] {score}, 0);
    }
}
