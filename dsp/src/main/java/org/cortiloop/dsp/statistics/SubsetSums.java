package org.cortiloop.dsp.statistics;

/**
 * The inner loops of the {@link PermutationTest}, on rows of {@link #width()} features. This class is their readable
 * statement; the arithmetic is in integers, so the vector form gives the same results.
 */
class SubsetSums {
    /** Trials are taken this many at a time, with a table row for each subset of them. */
    static final int GROUP_TRIALS = 6;

    static final int SUBSETS = 1 << GROUP_TRIALS;

    int width() {
        return 32;
    }

    /** Sets a table row to the sum of another and a row of one trial's features. */
    void addRow(int[] table, int from, int[] features, int trialAt, int to) {
        for (int i = 0; i < width(); i++) {
            table[to + i] = table[from + i] + features[trialAt + i];
        }
    }

    /** Adds up the table rows that start at the given offsets, and returns the largest magnitude among the sums. */
    int largestSum(int[] table, int[] offsets, int first, int count) {
        int largest = 0;
        for (int i = 0; i < width(); i += 4) {
            int sum0 = 0;
            int sum1 = 0;
            int sum2 = 0;
            int sum3 = 0;
            for (int group = first; group < first + count; group++) {
                int at = offsets[group] + i;
                sum0 += table[at];
                sum1 += table[at + 1];
                sum2 += table[at + 2];
                sum3 += table[at + 3];
            }
            largest = Math.max(largest, Math.max(Math.abs(sum0), Math.abs(sum1)));
            largest = Math.max(largest, Math.max(Math.abs(sum2), Math.abs(sum3)));
        }
        return largest;
    }
}
