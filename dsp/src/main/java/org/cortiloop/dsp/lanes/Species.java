package org.cortiloop.dsp.lanes;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The vector shape of this processor. Loading this class needs the Vector API's module. */
public final class Species {
    public static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED.length() > Tile.LANES
            ? DoubleVector.SPECIES_512
            : DoubleVector.SPECIES_PREFERRED;

    private Species() {}

    static int bits() {
        return DOUBLES.vectorBitSize();
    }
}
