package org.cortiloop.dsp.statistics;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.hipparchus.special.Erf;
import org.hipparchus.stat.ranking.NaturalRanking;

/**
 * The two-sided Wilcoxon rank-sum (Mann-Whitney) test.
 *
 * @param u how many pairs have the first sample's value higher, with ties as halves
 * @param higher whether the first sample tends to be the higher one
 * @param exact whether p counts every split of the ranks, ties as they are; otherwise it is the normal approximation,
 *     corrected for ties and continuity
 */
public record RankSum(double u, double p, boolean higher, boolean exact) {
    /** Scores such as 100% tie often, which is where the approximation is at its worst. */
    private static final int MAX_EXACT_VALUES = 100;

    /** Each sample needs a value, and none may be NaN. */
    public static RankSum of(double[] first, double[] second) {
        if (first.length == 0 || second.length == 0) {
            throw new IllegalArgumentException("Each sample needs a value");
        }
        double[] ranks = ranks(first, second);
        double rankSum = Arrays.stream(ranks, 0, first.length).sum();
        double u = u(ranks, first.length);
        double excess = u - (double) first.length * second.length / 2;
        boolean exact = ranks.length <= MAX_EXACT_VALUES;
        double p = exact ? exactP(ranks, first.length, rankSum) : normalP(ranks, first.length, excess);
        return new RankSum(u, Math.min(1, p), excess > 0, exact);
    }

    /** The area under the ROC curve: the share of pairs in which the first sample's value is higher. NaN without a pair. */
    public static double auc(double[] first, double[] second) {
        double pairs = (double) first.length * second.length;
        return pairs == 0 ? Double.NaN : u(ranks(first, second), first.length) / pairs;
    }

    private static double[] ranks(double[] first, double[] second) {
        return new NaturalRanking()
                .rank(DoubleStream.concat(Arrays.stream(first), Arrays.stream(second))
                        .toArray());
    }

    private static double u(double[] ranks, int firstCount) {
        return Arrays.stream(ranks, 0, firstCount).sum() - firstCount * (firstCount + 1.0) / 2;
    }

    /** Twice the smaller tail. Ranks are doubled, since tied ones end in a half. */
    private static double exactP(double[] ranks, int chosen, double rankSum) {
        int limit = ranks.length * (ranks.length + 1);
        double[][] ways = new double[chosen + 1][limit + 1];
        ways[0][0] = 1;
        for (double rank : ranks) {
            int doubled = (int) (2 * rank);
            for (int size = chosen; size > 0; size--) {
                for (int sum = doubled; sum <= limit; sum++) {
                    ways[size][sum] += ways[size - 1][sum - doubled];
                }
            }
        }
        int observed = (int) (2 * rankSum);
        double atMost = Arrays.stream(ways[chosen], 0, observed + 1).sum();
        double atLeast = Arrays.stream(ways[chosen], observed, limit + 1).sum();
        return 2 * Math.min(atMost, atLeast) / Arrays.stream(ways[chosen]).sum();
    }

    /** The ranks' own variance carries the correction for ties. */
    private static double normalP(double[] ranks, int chosen, double excess) {
        double variance = Descriptive.variance(ranks) * chosen * (ranks.length - chosen) / ranks.length;
        return variance == 0 ? 1 : Erf.erfc((Math.abs(excess) - 0.5) / Math.sqrt(2 * variance));
    }
}
