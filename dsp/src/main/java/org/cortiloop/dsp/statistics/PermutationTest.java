package org.cortiloop.dsp.statistics;

import static org.cortiloop.dsp.statistics.SubsetSums.GROUP_TRIALS;
import static org.cortiloop.dsp.statistics.SubsetSums.SUBSETS;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.cortiloop.dsp.lanes.Instructions;

/**
 * The largest r² of any feature, under shuffled labels.
 *
 * <p>A feature's correlation is the sum of its standardised values over one class. The sums of all subsets of six trials
 * are tabulated, so that a shuffle of 60 trials takes 10 additions where a matrix product takes 60 multiplications. In
 * fixed point the order of the additions does not matter, and any processor and number of threads gives the same bits.
 */
public final class PermutationTest {
    private static final int BLOCK_SHUFFLES = 2500;
    /** A correlation of 1. Partial sums may wrap around; whole ones cannot. */
    private static final double ONE = 1 << 30;

    private final SubsetSums kernel;
    private final boolean[] labels;
    private final int groups;
    /** For each stretch of features, a row per trial. */
    private final int[][] tiles;

    private final long seed;
    private final double[] maxima;

    /** Takes a row of values, one per trial, for each feature. */
    public PermutationTest(double[][] features, boolean[] labels, int shuffles, long seed, Instructions instructions) {
        kernel = instructions == Instructions.VECTOR ? new VectorSubsetSums() : new SubsetSums();
        this.labels = labels.clone();
        this.seed = seed;
        maxima = new double[shuffles];
        groups = (labels.length + GROUP_TRIALS - 1) / GROUP_TRIALS;
        int width = kernel.width();
        tiles = new int[(features.length + width - 1) / width][groups * GROUP_TRIALS * width];
        double scale = ONE / SignedR2.labelNorm(labels);
        for (int feature = 0; feature < features.length; feature++) {
            double[] unit = SignedR2.standardised(features[feature]);
            for (int trial = 0; trial < labels.length; trial++) {
                tiles[feature / width][trial * width + feature % width] = (int) Math.round(unit[trial] * scale);
            }
        }
    }

    public int blockCount() {
        return (maxima.length + BLOCK_SHUFFLES - 1) / BLOCK_SHUFFLES;
    }

    /** Does one share of the shuffles. Blocks may run in any order and on several threads at once. */
    public void runBlock(int block) {
        int first = block * BLOCK_SHUFFLES;
        int[] largest = new int[Math.min(BLOCK_SHUFFLES, maxima.length - first)];
        int[] offsets = drawShuffles(block, largest.length);
        int[] table = new int[groups * SUBSETS * kernel.width()];
        for (int[] tile : tiles) {
            tabulate(tile, table);
            raise(largest, table, offsets);
        }
        for (int shuffle = 0; shuffle < largest.length; shuffle++) {
            // Rounded up, so that a shuffle which repeats the true labels never falls short of them.
            double r = (largest[shuffle] + labels.length) / ONE;
            maxima[first + shuffle] = Math.min(1, r * r);
        }
    }

    /** Once all blocks have run: an r² above this is significant at this level, whichever feature has it. */
    public double threshold(double alpha) {
        return Descriptive.quantile(maxima, 1 - alpha);
    }

    /** Once all blocks have run: the share of shuffles, the true labels among them, in which some feature reaches this r². */
    public double p(double r2) {
        return (1.0 + Arrays.stream(maxima).filter(maximum -> maximum >= r2).count()) / (1 + maxima.length);
    }

    /** For each shuffle and group of trials, where the table row of its subset starts. */
    private int[] drawShuffles(int block, int count) {
        SplittableRandom root = new SplittableRandom(seed);
        SplittableRandom random = root.split();
        for (int skipped = 0; skipped < block; skipped++) {
            random = root.split();
        }
        boolean[] shuffled = labels.clone();
        int width = kernel.width();
        int[] offsets = new int[count * groups];
        for (int shuffle = 0; shuffle < count; shuffle++) {
            for (int group = 0; group < groups; group++) {
                offsets[shuffle * groups + group] = group * SUBSETS * width;
            }
            for (int trial = shuffled.length - 1; trial >= 0; trial--) {
                int other = random.nextInt(trial + 1);
                boolean label = shuffled[other];
                shuffled[other] = shuffled[trial];
                shuffled[trial] = label;
                offsets[shuffle * groups + trial / GROUP_TRIALS] += label ? width << (trial % GROUP_TRIALS) : 0;
            }
        }
        return offsets;
    }

    private void tabulate(int[] tile, int[] table) {
        int width = kernel.width();
        for (int group = 0; group < groups; group++) {
            for (int subset = 1; subset < SUBSETS; subset++) {
                int trial = group * GROUP_TRIALS + Integer.numberOfTrailingZeros(subset);
                int without = subset & (subset - 1);
                kernel.addRow(
                        table,
                        (group * SUBSETS + without) * width,
                        tile,
                        trial * width,
                        (group * SUBSETS + subset) * width);
            }
        }
    }

    private void raise(int[] largest, int[] table, int[] offsets) {
        for (int shuffle = 0; shuffle < largest.length; shuffle++) {
            largest[shuffle] = Math.max(largest[shuffle], kernel.largestSum(table, offsets, shuffle * groups, groups));
        }
    }
}
