package org.cortiloop.dsp.quality;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Passes quickly over samples that need no closer look, which is nearly all. */
final class VectorScan {
    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;

    private VectorScan() {}

    /** How many of the values, in whole vectors, surely differ from those before and are finite and not saturated. */
    static int ordinaryRun(
            float[] values, int at, float[] before, int beforeAt, int count, float flatUv, float saturatedUv) {
        int run = 0;
        for (; run <= count - FLOATS.length(); run += FLOATS.length()) {
            FloatVector now = FloatVector.fromArray(FLOATS, values, at + run);
            FloatVector change = now.sub(FloatVector.fromArray(FLOATS, before, beforeAt + run))
                    .abs();
            if (!change.compare(VectorOperators.GT, FloatVector.broadcast(FLOATS, flatUv))
                            .allTrue()
                    || !now.abs()
                            .compare(VectorOperators.LT, FloatVector.broadcast(FLOATS, saturatedUv))
                            .allTrue()) {
                break;
            }
        }
        return run;
    }
}
