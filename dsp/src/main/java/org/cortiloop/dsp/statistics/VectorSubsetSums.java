package org.cortiloop.dsp.statistics;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Four vectors to a row, so that one table look-up serves many features. */
final class VectorSubsetSums extends SubsetSums {
    private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
    private static final int LANES = INTS.length();

    @Override
    int width() {
        return 4 * LANES;
    }

    @Override
    void addRow(int[] table, int from, int[] features, int trialAt, int to) {
        for (int i = 0; i < 4 * LANES; i += LANES) {
            IntVector.fromArray(INTS, table, from + i)
                    .add(IntVector.fromArray(INTS, features, trialAt + i))
                    .intoArray(table, to + i);
        }
    }

    @Override
    int largestSum(int[] table, int[] offsets, int first, int count) {
        IntVector sum0 = IntVector.zero(INTS);
        IntVector sum1 = sum0;
        IntVector sum2 = sum0;
        IntVector sum3 = sum0;
        for (int group = first; group < first + count; group++) {
            int at = offsets[group];
            sum0 = sum0.add(IntVector.fromArray(INTS, table, at));
            sum1 = sum1.add(IntVector.fromArray(INTS, table, at + LANES));
            sum2 = sum2.add(IntVector.fromArray(INTS, table, at + 2 * LANES));
            sum3 = sum3.add(IntVector.fromArray(INTS, table, at + 3 * LANES));
        }
        return sum0.abs().max(sum1.abs()).max(sum2.abs().max(sum3.abs())).reduceLanes(VectorOperators.MAX);
    }
}
