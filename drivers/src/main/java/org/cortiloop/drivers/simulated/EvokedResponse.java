package org.cortiloop.drivers.simulated;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * What the simulated cortex answers to a pulse: an early negative wave, a positive one and a late negative one. Each has
 * its own threshold and saturates, so the shape changes with the current as well as the size. All fade with distance, and
 * are absent beyond {@link #REACH_CONTACTS}. It allocates nothing after construction.
 */
public final class EvokedResponse {
    /** In spacings of the grid. */
    static final double REACH_CONTACTS = 3.5;

    private static final int COLUMNS = 8;
    private static final double LENGTH_MS = 300;
    private static final double SPREAD_CONTACTS = 1.6;

    /** The standard deviation of the excitability from pulse to pulse. */
    private static final double VARIABILITY = 0.04;

    /** The waves' sizes follow Hill's curve, with half their full size at {@code halfMa}. */
    private record Wave(double peakMs, double sharpness, double fullUv, double halfMa, double steepness) {}

    private static final List<Wave> WAVES =
            List.of(new Wave(16, 9, -420, 3, 2), new Wave(42, 12, 300, 5, 2.5), new Wave(95, 10, -260, 7.5, 3));

    private final double[][] shapes;
    private final double[] nearness;
    private final double driftPerSample;
    private final SplittableRandom random;

    /** What is still to come of all pulses so far, at the stimulated contact, as a circle. */
    private final double[] comingUv;

    private long sample;

    /**
     * A cortex under a grid with 8 contacts to a row.
     *
     * @param stimulated the contact, from 0
     * @param driftPerMinute excitability starts at 1 and changes by this much a minute, but stays between 0.25 and 4
     */
    public EvokedResponse(int contacts, int stimulated, double rateHz, double driftPerMinute, long seed) {
        comingUv = new double[(int) Math.ceil(LENGTH_MS * rateHz / 1000)];
        shapes = new double[WAVES.size()][comingUv.length];
        for (int i = 0; i < shapes.length; i++) {
            Wave wave = WAVES.get(i);
            Arrays.setAll(shapes[i], t -> {
                double time = 1000 * t / rateHz / wave.peakMs();
                return wave.fullUv() * StrictMath.pow(time * StrictMath.exp(1 - time), wave.sharpness());
            });
        }
        nearness = new double[contacts];
        Arrays.setAll(nearness, contact -> {
            double distance = distance(contact, stimulated);
            double spreads = distance / SPREAD_CONTACTS;
            return distance > REACH_CONTACTS ? 0 : StrictMath.exp(-spreads * spreads / 2);
        });
        driftPerSample = driftPerMinute / (60 * rateHz);
        random = new SplittableRandom(~seed);
    }

    /** Between two contacts counted from 0, in spacings of the grid. */
    public static double distance(int contact, int other) {
        int rows = contact / COLUMNS - other / COLUMNS;
        return StrictMath.hypot(rows, contact % COLUMNS - other % COLUMNS);
    }

    /** What a current is multiplied by before it acts, at this moment. */
    double excitability() {
        return Math.max(0.25, Math.min(4, 1 + driftPerSample * (double) sample));
    }

    /** A pulse begins with the next frame. */
    public void onPulse(double amplitudeMa) {
        double chance = (random.nextDouble() - 0.5) * Math.sqrt(12);
        double effectiveMa = Math.abs(amplitudeMa) * excitability() * (1 + VARIABILITY * chance);
        for (int i = 0; i < shapes.length; i++) {
            double drive = StrictMath.pow(
                    effectiveMa / WAVES.get(i).halfMa(), WAVES.get(i).steepness());
            double recruited = drive / (1 + drive);
            for (int t = 0; t < comingUv.length; t++) {
                comingUv[(int) ((sample + t) % comingUv.length)] += recruited * shapes[i][t];
            }
        }
    }

    /** Adds the response to one frame. Every frame must pass here, since the frames are its clock. */
    public void addTo(float[] frames, int offset) {
        int now = (int) (sample++ % comingUv.length);
        double uv = comingUv[now];
        if (uv != 0) {
            comingUv[now] = 0;
            for (int contact = 0; contact < nearness.length; contact++) {
                frames[offset + contact] += (float) (nearness[contact] * uv);
            }
        }
    }
}
