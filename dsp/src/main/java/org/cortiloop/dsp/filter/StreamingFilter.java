package org.cortiloop.dsp.filter;

import static org.cortiloop.dsp.lanes.Tile.LANES;

import java.util.List;
import org.cortiloop.dsp.lanes.Instructions;

/** A cascade of sections on one tile of channels. It starts as if the first sample had always been there. */
public final class StreamingFilter {
    private final BiquadKernel kernel;
    private final Biquad[] sections;
    private final double[][] states;
    private boolean started;

    public StreamingFilter(List<Biquad> sections, Instructions instructions) {
        this.kernel = BiquadKernel.of(instructions);
        this.sections = sections.toArray(Biquad[]::new);
        this.states = new double[sections.size()][2 * LANES];
    }

    /** Filters the first rows of a tile in place. */
    public void apply(double[] tile, int rows) {
        if (rows == 0) {
            return;
        }
        for (int i = 0; i < sections.length; i++) {
            if (!started) {
                settle(sections[i], states[i], tile);
            }
            kernel.run(sections[i], states[i], tile, rows);
        }
        started = true;
    }

    public void restart() {
        started = false;
    }

    private static void settle(Biquad section, double[] state, double[] tile) {
        for (int lane = 0; lane < LANES; lane++) {
            double in = tile[lane];
            double out = in * section.gainAtDc();
            state[lane] = out - in * section.b0();
            state[LANES + lane] = in * section.b2() - out * section.a2();
        }
    }
}
