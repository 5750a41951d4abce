package org.cortiloop.decoders.trajectory;

import java.util.Arrays;

/**
 * The Wiener filter's delay line. Neighbouring taps may share a weight; the state then holds their sum over the root of
 * their number, so that a ridge on it is the same ridge on each tap.
 */
final class TapLine implements Memory {
    private final int[] groupEnds;
    private final double[][] past;
    private final double[] state;
    private int newest;

    /** A group holds the taps from the end of the one before up to its own end; tap 0 is the present. */
    TapLine(int inputCount, int[] groupEnds) {
        this.groupEnds = groupEnds;
        past = new double[groupEnds[groupEnds.length - 1]][inputCount];
        state = new double[groupEnds.length * inputCount];
    }

    /** Groups that widen with age, as the squares do: 25 taps in 5 groups end at 1, 4, 9, 16 and 25. */
    static int[] groupEnds(int taps, int groups) {
        int[] ends = new int[Math.min(groups, taps)];
        for (int g = 1; g <= ends.length; g++) {
            int square = (int) Math.round((double) taps * g * g / (ends.length * ends.length));
            ends[g - 1] = Math.min(Math.max(square, g == 1 ? 1 : ends[g - 2] + 1), taps - (ends.length - g));
        }
        return ends;
    }

    @Override
    public double[] push(double[] inputs) {
        int count = past[0].length;
        newest = (newest + 1) % past.length;
        System.arraycopy(inputs, 0, past[newest], 0, count);
        Arrays.fill(state, 0);
        for (int group = 0, tap = 0; group < groupEnds.length; group++) {
            double share = 1 / Math.sqrt(groupEnds[group] - tap);
            for (; tap < groupEnds[group]; tap++) {
                double[] then = past[Math.floorMod(newest - tap, past.length)];
                for (int i = 0; i < count; i++) {
                    state[group * count + i] += share * then[i];
                }
            }
        }
        return state;
    }
}
