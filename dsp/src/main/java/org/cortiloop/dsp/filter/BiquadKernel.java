package org.cortiloop.dsp.filter;

import static org.cortiloop.dsp.lanes.Tile.LANES;

import org.cortiloop.dsp.lanes.Instructions;

/** Runs one section over a tile in place, in the transposed second direct form, with two rows of state. */
interface BiquadKernel {
    void run(Biquad section, double[] state, double[] tile, int rows);

    static BiquadKernel of(Instructions instructions) {
        return instructions == Instructions.VECTOR ? new VectorBiquadKernel() : BiquadKernel::runScalar;
    }

    private static void runScalar(Biquad section, double[] state, double[] tile, int rows) {
        for (int i = 0; i < rows * LANES; i++) {
            int lane = i % LANES;
            double in = tile[i];
            double out = in * section.b0() + state[lane];
            state[lane] = (in * section.b1() + state[LANES + lane]) - out * section.a1();
            state[LANES + lane] = in * section.b2() - out * section.a2();
            tile[i] = out;
        }
    }
}
