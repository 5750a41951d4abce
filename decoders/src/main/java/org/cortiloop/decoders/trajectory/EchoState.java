package org.cortiloop.decoders.trajectory;

import org.cortiloop.dsp.statistics.Vectors;

/** A running reservoir. Each unit's sums have one order, so the compiler's vectors change no bit. */
final class EchoState implements Memory {
    /** Beyond this, tanh is 1 to the last bit. */
    private static final double SATURATED = 20;

    private final Reservoir reservoir;
    private final Dynamics dynamics;
    private final double[][] inputWeights;
    private final double[] drive;
    private final double[] state;

    EchoState(Reservoir reservoir, Dynamics dynamics) {
        this.reservoir = reservoir;
        this.dynamics = dynamics;
        inputWeights = reservoir.inputSigns().stream()
                .map(signs -> signs.chars()
                        .mapToDouble(sign -> sign == '+' ? dynamics.inputWeight() : -dynamics.inputWeight())
                        .toArray())
                .toArray(double[][]::new);
        drive = new double[reservoir.units()];
        state = new double[reservoir.units()];
    }

    @Override
    public double[] push(double[] inputs) {
        for (int unit = 0; unit < drive.length; unit++) {
            drive[unit] = dynamics.bias() * reservoir.biases()[unit]
                    + dynamics.spectralRadius() * reservoir.heardBy(unit, state);
        }
        for (int input = 0; input < inputWeights.length; input++) {
            Vectors.addScaled(drive, inputs[input], inputWeights[input]);
        }
        double kept = 1 - dynamics.leak() * dynamics.decay();
        for (int unit = 0; unit < drive.length; unit++) {
            state[unit] = kept * state[unit] + dynamics.leak() * tanh(drive[unit]);
        }
        return state;
    }

    /**
     * Lambert's continued fraction at a quarter of the argument, doubled twice. It is right to 1e-11, the same on every
     * machine, and several times faster than {@link StrictMath#tanh}.
     */
    static double tanh(double value) {
        double quarter = (value > SATURATED ? SATURATED : value < -SATURATED ? -SATURATED : value) / 4;
        double square = quarter * quarter;
        double above = quarter * (135_135 + square * (17_325 + square * (378 + square)));
        double below = 135_135 + square * (62_370 + square * (3150 + square * 28));
        double halfAbove = 2 * above * below;
        double halfBelow = above * above + below * below;
        return 2 * halfAbove * halfBelow / (halfAbove * halfAbove + halfBelow * halfBelow);
    }
}
