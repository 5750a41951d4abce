package org.cortiloop.dsp.filter;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.cortiloop.dsp.lanes.Species.DOUBLES;
import static org.cortiloop.dsp.lanes.Tile.LANES;

import jdk.incubator.vector.DoubleVector;

/** The same operations as the scalar kernel, on the Vector API. */
final class VectorBiquadKernel implements BiquadKernel {
    private static final int WIDTH = DOUBLES.length();

    @Override
    public void run(Biquad section, double[] state, double[] tile, int rows) {
        DoubleVector b0 = broadcast(DOUBLES, section.b0());
        DoubleVector b1 = broadcast(DOUBLES, section.b1());
        DoubleVector b2 = broadcast(DOUBLES, section.b2());
        DoubleVector a1 = broadcast(DOUBLES, section.a1());
        DoubleVector a2 = broadcast(DOUBLES, section.a2());
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector first = fromArray(DOUBLES, state, lane);
            DoubleVector second = fromArray(DOUBLES, state, LANES + lane);
            for (int t = 0; t < rows; t++) {
                DoubleVector in = fromArray(DOUBLES, tile, t * LANES + lane);
                DoubleVector out = in.mul(b0).add(first);
                first = in.mul(b1).add(second).sub(out.mul(a1));
                second = in.mul(b2).sub(out.mul(a2));
                out.intoArray(tile, t * LANES + lane);
            }
            first.intoArray(state, lane);
            second.intoArray(state, LANES + lane);
        }
    }
}
