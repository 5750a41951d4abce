package org.cortiloop.dsp.filter;

import static org.cortiloop.dsp.lanes.Species.DOUBLES;
import static org.cortiloop.dsp.lanes.Tile.LANES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The montage's commonest case on the Vector API: eight successive channels, less each frame's reference. */
final class VectorWidening {
    /** Below this, not every processor can widen half a vector of floats. */
    static final int LEAST_BITS = 256;

    private static final VectorSpecies<Float> FLOATS =
            VectorSpecies.of(float.class, VectorShape.forBitSize(DOUBLES.vectorBitSize() / 2));
    private static final int WIDTH = DOUBLES.length();

    private VectorWidening() {}

    static void subtract(
            float[] frames, int start, int frameLength, double[] reference, int firstFrame, int rows, double[] tile) {
        for (int t = 0; t < rows; t++) {
            for (int lane = 0; lane < LANES; lane += WIDTH) {
                DoubleVector widened =
                        (DoubleVector) FloatVector.fromArray(FLOATS, frames, start + t * frameLength + lane)
                                .convertShape(VectorOperators.F2D, DOUBLES, 0);
                widened.sub(DoubleVector.broadcast(DOUBLES, reference[firstFrame + t]))
                        .intoArray(tile, t * LANES + lane);
            }
        }
    }
}
