package org.cortiloop.decoders.trajectory;

/**
 * How a {@link Reservoir} is driven: {@code x' = (1 - leak decay) x + leak tanh(Win u + W x + b)}.
 *
 * @param inputWeight the one size of all input weights
 * @param bias the largest {@code b}
 * @param leak the paper's mu C
 * @param decay the paper's a
 */
public record Dynamics(double spectralRadius, double inputWeight, double bias, double leak, double decay) {
    /** Those of a Wiener filter. */
    static final Dynamics NONE = new Dynamics(0, 0, 0, 0, 0);

    /** The spectral radius of {@code mu C W + (1 - mu C a) I}, or a bound on it if that is below 1 already. */
    double effectiveRadius(Reservoir reservoir) {
        double bound = leak * spectralRadius + Math.abs(1 - leak * decay);
        return bound < 1 ? bound : reservoir.spectralRadius(leak * spectralRadius, 1 - leak * decay);
    }
}
