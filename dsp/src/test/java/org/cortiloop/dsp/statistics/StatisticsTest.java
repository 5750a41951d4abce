package org.cortiloop.dsp.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.Test;

class StatisticsTest {
    private static final ObjectMapper JSON = new ObjectMapper();

    @Test
    void rankSumAgreesWithScipyWithTiesAndSmallSamples() throws IOException {
        Random random = new Random(1);
        List<double[][]> cases = new ArrayList<>();
        for (int[] sizes : new int[][] {{1, 1}, {1, 6}, {2, 3}, {4, 4}, {7, 3}, {6, 8}, {25, 30}, {60, 70}, {5, 120}}) {
            for (int levels : new int[] {1, 3, 1_000_000_000}) {
                cases.add(new double[][] {
                    random.ints(sizes[0], 0, levels + levels / 2)
                            .asDoubleStream()
                            .toArray(),
                    random.ints(sizes[1], 0, levels).asDoubleStream().toArray()
                });
            }
        }
        JsonNode expected = JSON.readTree(Prerequisites.python("scipy", """
                import json, sys, numpy as np
                from scipy import stats
                def expected(a, b):
                    n, ranks = len(a), stats.rankdata(a + b)
                    normal = stats.mannwhitneyu(a, b, method='asymptotic')
                    if len(set(a + b)) == 1: p = 1
                    elif len(ranks) > 100: p = normal.pvalue
                    elif len(set(a + b)) == len(ranks): p = stats.mannwhitneyu(a, b, method='exact').pvalue
                    elif n > 1 and len(ranks) < 20:
                        p = stats.permutation_test((ranks[:n], ranks[n:]), lambda x, y, axis: x.sum(axis),
                                                   vectorized=True, n_resamples=np.inf).pvalue
                    elif n == 1: p = min(1, 2 * min((ranks <= ranks[0]).mean(), (ranks >= ranks[0]).mean()))
                    else: return [normal.statistic, normal.pvalue, 0.03]
                    return [normal.statistic, float(p), 1e-10]
                print(json.dumps([expected(*case) for case in json.loads(sys.argv[1])]))
                """, JSON.writeValueAsString(cases)));
        for (int i = 0; i < cases.size(); i++) {
            RankSum test = RankSum.of(cases.get(i)[0], cases.get(i)[1]);
            assertThat(test.u()).isEqualTo(expected.get(i).get(0).asDouble());
            assertThat(test.p())
                    .as("case %d", i)
                    .isCloseTo(
                            expected.get(i).get(1).asDouble(),
                            within(expected.get(i).get(2).asDouble()));
        }
    }

    @Test
    void trendAgreesWithScipyAndItsPWithTheClosedForm() throws IOException {
        double[] x = {1, 2, 3, 5, 6};
        double[] y = {0.9, 0.82, 0.85, 0.6, 0.64};
        JsonNode expected = JSON.readTree(Prerequisites.python("scipy", """
                import json, sys, numpy as np
                from scipy import stats
                x, y = np.array(json.loads(sys.argv[1]))
                fit = stats.linregress(x, y)
                p = stats.norm.sf(abs(fit.slope) / y.std(ddof=1) * np.linalg.norm(x - x.mean()))
                print([fit.slope, fit.intercept, fit.rvalue ** 2, p])
                """, JSON.writeValueAsString(List.of(x, y))));
        Trend trend = Trend.of(x, y, 100_000, 1);
        assertThat(trend.slope()).isCloseTo(expected.get(0).asDouble(), within(1e-12));
        assertThat(trend.intercept()).isCloseTo(expected.get(1).asDouble(), within(1e-12));
        assertThat(trend.r2()).isCloseTo(expected.get(2).asDouble(), within(1e-12));
        assertThat(trend.p()).isCloseTo(expected.get(3).asDouble(), within(0.002));
        assertThat(Trend.of(x, new double[] {0.1, 0.1, 0.1, 0.1, 0.1}, 1000, 1).p())
                .isEqualTo(1);
    }

    @Test
    void r2AndItsPermutationPAgreeWithScipysFullEnumeration() throws IOException {
        double[][] features = noise(5, 13, 2);
        boolean[] labels = firstOf(13, 5);
        features[1] = Arrays.stream(features[1]).map(Math::rint).toArray();
        JsonNode expected = JSON.readTree(Prerequisites.python("scipy", """
                import json, sys, numpy as np
                from scipy import stats
                x, labels = np.array(json.loads(sys.argv[1])), np.arange(13) < 5
                def largest(a, b): return (np.corrcoef(labels, x[:, np.r_[a, b].astype(int)])[0, 1:] ** 2).max()
                test = stats.permutation_test((np.arange(5), np.arange(5, 13)), largest, n_resamples=np.inf, alternative='greater')
                r = [stats.pearsonr(row, labels)[0] for row in x]
                print(json.dumps({'r2': [v * abs(v) for v in r], 'p': test.pvalue, 'q': np.quantile(test.null_distribution, 0.9)}))
                """, JSON.writeValueAsString(features)));
        double largest = 0;
        for (int i = 0; i < features.length; i++) {
            assertThat(SignedR2.of(features[i], labels))
                    .isCloseTo(expected.get("r2").get(i).asDouble(), within(1e-12));
            largest = Math.max(largest, Math.abs(SignedR2.of(features[i], labels)));
        }
        PermutationTest test = run(features, labels, 100_000, Instructions.best());
        assertThat(test.p(largest)).isCloseTo(expected.get("p").asDouble(), within(0.005));
        assertThat(test.threshold(0.1)).isCloseTo(expected.get("q").asDouble(), within(0.01));
    }

    @Test
    void vectorAndScalarKernelsGiveTheSameBits() {
        double[][] features = noise(150, 31, 3);
        PermutationTest vector = run(features, firstOf(31, 17), 6001, Instructions.best());
        PermutationTest scalar = run(features, firstOf(31, 17), 6001, Instructions.SCALAR);
        for (double alpha : new double[] {0.001, 0.01, 0.5, 0.99}) {
            assertThat(vector.threshold(alpha)).isPositive().isEqualTo(scalar.threshold(alpha));
        }
    }

    @Test
    void tooFewTrialsAreNeverSignificantAndAConstantExplainsNothing() {
        double[][] features = {{5.1, 5.2, 5.3, 0.1, 0.2, 0.4}, {0.1, 0.1, 0.1, 0.1, 0.1, 0.1}};
        boolean[] labels = firstOf(6, 3);
        assertThat(SignedR2.of(features[0], labels))
                .isGreaterThan(0.99)
                .isLessThanOrEqualTo(
                        run(features, labels, 5000, Instructions.best()).threshold(0.01));
        assertThat(SignedR2.of(features[1], labels)).isZero();
    }

    private static PermutationTest run(double[][] features, boolean[] labels, int shuffles, Instructions instructions) {
        PermutationTest test = new PermutationTest(features, labels, shuffles, 1, instructions);
        IntStream.range(0, test.blockCount()).parallel().forEach(test::runBlock);
        return test;
    }

    private static boolean[] firstOf(int trials, int moving) {
        boolean[] labels = new boolean[trials];
        Arrays.fill(labels, 0, moving, true);
        return labels;
    }

    private static double[][] noise(int features, int trials, long seed) {
        Random random = new Random(seed);
        double[][] values = new double[features][trials];
        Arrays.stream(values).forEach(row -> Arrays.setAll(row, trial -> random.nextGaussian()));
        return values;
    }
}
