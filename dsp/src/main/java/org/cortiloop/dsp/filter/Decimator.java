package org.cortiloop.dsp.filter;

import static org.cortiloop.dsp.lanes.Tile.LANES;

import java.util.List;
import org.cortiloop.dsp.lanes.Instructions;

/** Lowers the rate of one tile of channels by a whole factor, behind a Butterworth low-pass, which delays least. */
public final class Decimator {
    /** The low-pass's cut-off, as a share of the lowered rate. */
    public static final double CUTOFF_SHARE = 0.4;

    private static final int ORDER = 8;

    private final StreamingFilter lowPass;
    private final int factor;
    private int rowsToSkip;

    public Decimator(int factor, Instructions instructions) {
        this.factor = factor;
        this.lowPass = new StreamingFilter(sectionsFor(factor), instructions);
        restart();
    }

    /** As {@link Biquad#settlingSamples}, in frames of the input. */
    public static int settlingFrames(int factor, double inputRateHz) {
        return Biquad.settlingSamples(sectionsFor(factor), inputRateHz);
    }

    private static List<Biquad> sectionsFor(int factor) {
        return factor == 1 ? List.of() : Butterworth.lowPass(ORDER, CUTOFF_SHARE, factor);
    }

    /** Keeps the last of each group of rows, moved to the front of the tile, and returns how many those are. */
    public int apply(double[] tile, int rows) {
        if (factor == 1) {
            return rows;
        }
        lowPass.apply(tile, rows);
        int kept = 0;
        int row = rowsToSkip;
        for (; row < rows; row += factor) {
            System.arraycopy(tile, row * LANES, tile, kept++ * LANES, LANES);
        }
        rowsToSkip = row - rows;
        return kept;
    }

    public void restart() {
        lowPass.restart();
        rowsToSkip = factor - 1;
    }
}
