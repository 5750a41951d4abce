package org.cortiloop.drivers.simulated;

import static org.cortiloop.drivers.simulated.SyntheticPatient.noise;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/**
 * Makes frames: 1/f background, mains, and over the hand area mu and beta rhythms that fall, and high gamma that rises,
 * with activation. The same random numbers are drawn whatever the activation.
 */
final class Cortex {
    private static final int COLUMNS = 8;
    /** Between contacts G36 and G37. */
    private static final double HAND_ROW = 4, HAND_COLUMN = 3.5;

    /** Equal variance at corners evenly spaced in log frequency adds up to a 1/f spectrum. */
    private static final double[] BACKGROUND_CORNERS_HZ = {0.6, 3, 15, 75, 375};

    private static final double BACKGROUND_UV = 9, MU_UV = 30, BETA_UV = 24, GAMMA_UV = 7, MAINS_UV = 8;
    private static final double RHYTHM_SPREAD_CONTACTS = 1.5, GAMMA_SPREAD_CONTACTS = 0.9;
    private static final double RHYTHM_DROP = 0.85, GAMMA_RISE = 2;

    private final SplittableRandom random;
    private final int contacts;
    private final double[] poles;
    private final double[] gains;
    private final double[] background;
    private final double[] rhythmWeights;
    private final double[] gammaWeights;
    private final double[] mainsUv;
    private final Resonator mu;
    private final Resonator beta;
    private final Resonator gamma;
    private final double mainsCyclesPerSample;
    private double mainsCycle;

    Cortex(PatientSettings settings, SplittableRandom random) {
        double rateHz = settings.rateHz();
        this.random = random;
        contacts = settings.contacts();
        poles = Arrays.stream(BACKGROUND_CORNERS_HZ)
                .map(hz -> StrictMath.exp(-2 * Math.PI * hz / rateHz))
                .toArray();
        gains = Arrays.stream(poles)
                .map(pole -> BACKGROUND_UV * Math.sqrt(1 - pole * pole))
                .toArray();
        background = DoubleStream.generate(() -> BACKGROUND_UV * noise(random))
                .limit((long) contacts * poles.length)
                .toArray();
        rhythmWeights = nearnessToHand(RHYTHM_SPREAD_CONTACTS);
        gammaWeights = nearnessToHand(GAMMA_SPREAD_CONTACTS);
        mainsUv = random.doubles(contacts, 0.5 * MAINS_UV, 1.5 * MAINS_UV).toArray();
        mu = new Resonator(10.5, 2.5, rateHz);
        beta = new Resonator(20, 7, rateHz);
        gamma = new Resonator(120, 60, rateHz);
        mainsCyclesPerSample = settings.mainsHz() < rateHz / 2 ? settings.mainsHz() / rateHz : 0;
    }

    /** Writes one frame, for an activation between 0 and 1. */
    void next(double activation, float[] frames, int offset) {
        double rhythmUv =
                (MU_UV * mu.next(noise(random)) + BETA_UV * beta.next(noise(random))) * (1 - RHYTHM_DROP * activation);
        double gammaUv = GAMMA_UV * gamma.next(noise(random)) * (1 + GAMMA_RISE * activation);
        mainsCycle = (mainsCycle + mainsCyclesPerSample) % 1;
        double mains = StrictMath.sin(2 * Math.PI * mainsCycle);
        for (int contact = 0; contact < contacts; contact++) {
            double uv = rhythmWeights[contact] * rhythmUv + gammaWeights[contact] * gammaUv + mainsUv[contact] * mains;
            for (int i = 0, at = contact * poles.length; i < poles.length; i++, at++) {
                background[at] = poles[i] * background[at] + gains[i] * noise(random);
                uv += background[at];
            }
            frames[offset + contact] = (float) uv;
        }
    }

    double[] nearnessToHand(double spreadContacts) {
        double[] weights = new double[contacts];
        for (int contact = 0; contact < contacts; contact++) {
            int row = contact / COLUMNS;
            double distance = StrictMath.hypot(row - HAND_ROW, contact % COLUMNS - HAND_COLUMN) / spreadContacts;
            weights[contact] = StrictMath.exp(-distance * distance / 2);
        }
        return weights;
    }
}
