package org.cortiloop.decoders.tangent;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cortiloop.dsp.input.InputException;

/**
 * The covariance at which one band's tangent space touches. It begins as that of the training, and moves to the running
 * mean of the signal at hand. It never sees a label.
 */
final class Centre {
    /** A window of more power than this many times the centre's, such as an artefact, counts as if it had only that much. */
    static final double LOUDEST = 3;

    /** How much signal the training's centre is worth at the start. */
    private static final double PRIOR_S = 10;

    /** The centre moves slowly, so its root need not be taken at every step. */
    private static final int STEPS_PER_ROOT = 12;

    private final double[][] mean;
    private final double[][] inverseRoot;
    private final double[][] work;
    private final SymmetricEigen eigen;
    private final double mostSteps;
    private double steps;
    private int stepsSinceRoot;

    /** With a memory of 0 it never moves. */
    Centre(double[][] trained, double memoryS, double stepMs) {
        int size = trained.length;
        mean = new double[size][size];
        inverseRoot = new double[size][size];
        work = new double[size][size];
        eigen = new SymmetricEigen(size);
        mostSteps = memoryS * 1000 / stepMs;
        steps = PRIOR_S * 1000 / stepMs;
        Matrices.copy(trained, mean);
        if (!takeRoot()) {
            throw new InputException("The model's covariances are not positive; train it again on a sound signal.");
        }
    }

    /** One that has seen nothing, and so is the plain mean of what it learns. */
    static Centre unknown(int size, double memoryS, double stepMs) {
        double[][] identity = new double[size][size];
        IntStream.range(0, size).forEach(i -> identity[i][i] = 1);
        Centre centre = new Centre(identity, memoryS, stepMs);
        centre.steps = 0;
        return centre;
    }

    double[][] mean() {
        return Arrays.stream(mean).map(double[]::clone).toArray(double[][]::new);
    }

    /** Writes a covariance as seen from the centre, which itself becomes the identity. */
    void whiten(double[][] covariance, double[][] into) {
        Matrices.products(inverseRoot, covariance, false, work);
        Matrices.products(work, inverseRoot, true, into);
    }

    /** Takes a window's covariance, and its mean power once whitened. */
    void learn(double[][] covariance, double power) {
        if (mostSteps == 0 || !(power > 0 && power < Double.POSITIVE_INFINITY)) {
            return;
        }
        boolean first = steps == 0;
        steps = Math.max(1, Math.min(steps + 1, mostSteps));
        double damping = first ? 1 : Math.min(1, LOUDEST / power);
        for (int i = 0; i < mean.length; i++) {
            for (int j = 0; j < mean.length; j++) {
                mean[i][j] += (damping * covariance[i][j] - mean[i][j]) / steps;
            }
        }
        stepsSinceRoot += first ? STEPS_PER_ROOT : 1;
    }

    /** Takes up what has been learnt, if that is due. */
    void refresh() {
        if (stepsSinceRoot >= STEPS_PER_ROOT) {
            takeRoot();
        }
    }

    private boolean takeRoot() {
        stepsSinceRoot = 0;
        Matrices.copy(mean, work);
        boolean positive = eigen.decompose(work);
        if (positive) {
            eigen.compose(value -> 1 / Math.sqrt(value), inverseRoot);
        }
        return positive;
    }
}
