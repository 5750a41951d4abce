package org.cortiloop.decoders.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinearLearnersTest {
    @Test
    void ldaAndSvmGiveTheWeightsOfScikitLearn(@TempDir Path folder) throws IOException {
        Examples examples = examples(150, 12, 3, 1);
        ObjectMapper json = new ObjectMapper();
        json.writeValue(folder.resolve("examples.json").toFile(), examples);
        double[][] expected =
                json.readValue(Prerequisites.python("sklearn", """
                import json, sys, numpy as np
                from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
                from sklearn.svm import LinearSVC
                data = json.load(open(sys.argv[1]))
                x, y = np.array(data['rows']), np.array(data['labels']) == 0
                lda = LinearDiscriminantAnalysis(solver='lsqr', shrinkage=12 / (12 + 2 * 150)).fit(x, y)
                svm = LinearSVC(loss='hinge', C=0.3, class_weight='balanced', tol=1e-8, max_iter=10**6)
                svm.fit((x - x.mean(0)) / x.std(0), y)
                weights = svm.coef_[0] / x.std(0)
                print(json.dumps([[*lda.coef_[0], lda.intercept_[0] - np.log(y.sum() / (~y).sum())],
                                  [*weights, svm.intercept_[0] - weights @ x.mean(0)]]))
                """, folder.resolve("examples.json")), double[][].class);

        assertThat(numbersOf(ShrinkageLda.fit(examples))).containsExactly(expected[0], within(1e-9));
        assertThat(numbersOf(LinearSvm.fit(examples, 0.3, 1))).containsExactly(expected[1], within(0.02));
    }

    @Test
    void repeatingEachWindowWithinItsTrialIsNoNewEvidence() {
        Examples once = examples(60, 12, 3, 2);
        int[] copies = IntStream.range(0, 5 * once.count()).map(row -> row / 5).toArray();
        Examples repeated = new Examples(
                Arrays.stream(copies).mapToObj(row -> once.rows()[row]).toArray(double[][]::new),
                copies,
                Arrays.stream(copies).map(row -> once.labels()[row]).toArray());

        assertThat(numbersOf(ShrinkageLda.fit(repeated)))
                .containsExactly(numbersOf(ShrinkageLda.fit(once)), within(1e-9));
        assertThat(numbersOf(LinearSvm.fit(repeated, 0.3, 1)))
                .containsExactly(numbersOf(LinearSvm.fit(once, 0.3, 1)), within(0.05));
    }

    @Test
    void theSearchKeepsTheFewFeaturesThatTellAndDropsMostOthers() {
        double[] weights = FeatureSearch.fit(examples(120, 300, 4, 3), List.of(ShrinkageLda::fit), 0)
                .weights();

        assertThat(Arrays.stream(weights, 0, 4)).allMatch(weight -> weight > 0);
        assertThat(Arrays.stream(weights).filter(weight -> weight != 0).count()).isLessThanOrEqualTo(32);
    }

    /** One window to a trial, a third of them of class 0, in which the first features are higher. */
    private static Examples examples(int count, int features, int telling, long seed) {
        Random random = new Random(seed);
        int[] labels =
                IntStream.range(0, count).map(row -> row % 3 == 0 ? 0 : 1).toArray();
        double[][] rows = new double[count][features];
        for (int row = 0; row < count; row++) {
            double shared = 0.6 * random.nextGaussian();
            for (int i = 0; i < features; i++) {
                rows[row][i] =
                        (1 + i % 2) * (random.nextGaussian() + shared + (i < telling && labels[row] == 0 ? 1.3 : 0));
            }
        }
        return new Examples(rows, IntStream.range(0, count).toArray(), labels);
    }

    private static double[] numbersOf(LinearRule rule) {
        return DoubleStream.concat(Arrays.stream(rule.weights()), DoubleStream.of(rule.bias()))
                .toArray();
    }
}
