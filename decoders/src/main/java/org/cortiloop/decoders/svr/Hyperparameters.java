package org.cortiloop.decoders.svr;

/**
 * What is chosen before a fit.
 *
 * @param c the inverse of the regularisation
 * @param epsilon errors up to this cost nothing; in the unit of the targets
 * @param sigma the kernel's width, in the unit of the patterns
 */
public record Hyperparameters(double c, double epsilon, double sigma) {
    public Hyperparameters {
        if (!(c > 0 && epsilon >= 0 && sigma > 0)) {
            throw new IllegalArgumentException("C and sigma must be positive, and epsilon must not be negative");
        }
    }
}
