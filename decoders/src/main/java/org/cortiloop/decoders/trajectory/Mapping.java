package org.cortiloop.decoders.trajectory;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One trained way from features to targets.
 *
 * @param band the one band that it reads, or {@link #ALL_BANDS}
 * @param relevance the power to which each input's relevance was raised to give its gain
 * @param tapGroupEnds a Wiener filter's; empty for a network
 * @param transientBins so many valid bins pass before the first output
 */
public record Mapping(
        Family family,
        String band,
        Transform transform,
        double relevance,
        Scaling scaling,
        Weighting weighting,
        int[] tapGroupEnds,
        Reservoir reservoir,
        Dynamics dynamics,
        int transientBins,
        Readout readout) {
    public static final String ALL_BANDS = "all";
    public static final int MAX_TAPS = 1000;

    public Mapping {
        int inputs = weighting.kept().length;
        int width = family == Family.WIENER ? inputs * tapGroupEnds.length : reservoir.units();
        if (width == 0
                || (family == Family.WIENER) != (reservoir.units() == 0)
                || (family != Family.WIENER && reservoir.inputSigns().size() != inputs)
                || !IntStream.range(0, tapGroupEnds.length)
                        .allMatch(g ->
                                tapGroupEnds[g] > (g == 0 ? 0 : tapGroupEnds[g - 1]) && tapGroupEnds[g] <= MAX_TAPS)
                || !Arrays.stream(weighting.kept())
                        .allMatch(i -> i >= 0 && i < scaling.inputs().size())
                || !Arrays.stream(readout.weights()).allMatch(weights -> weights.length == width)) {
            throw new IllegalArgumentException("The mapping's parts differ in size");
        }
    }

    /** 0 for a network. */
    public int taps() {
        return tapGroupEnds.length == 0 ? 0 : tapGroupEnds[tapGroupEnds.length - 1];
    }

    /** 0 for a Wiener filter. */
    public int units() {
        return reservoir.units();
    }

    static Memory memory(int inputCount, int[] tapGroupEnds, Reservoir reservoir, Dynamics dynamics) {
        return reservoir.units() == 0 ? new TapLine(inputCount, tapGroupEnds) : new EchoState(reservoir, dynamics);
    }
}
