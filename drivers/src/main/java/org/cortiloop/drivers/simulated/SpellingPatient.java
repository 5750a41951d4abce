package org.cortiloop.drivers.simulated;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.dsp.signal.ChannelLayout;

/**
 * Scalp EEG with a 1/f background that neighbours share, alpha and mains. Every flash evokes a small visual response.
 * One that is attended adds an N200 and a P300 in proportion to the skill, at a latency that varies.
 */
final class SpellingPatient extends SyntheticPatient {
    static final ChannelLayout LAYOUT =
            ChannelLayout.ofVoltages(List.of("Fz", "Cz", "P3", "Pz", "P4", "PO7", "Oz", "PO8"), 256);

    private static final double[] CENTRAL = {0.6, 0.9, 0.75, 1, 0.75, 0.4, 0.35, 0.4};
    private static final double[] OCCIPITAL = {0.05, 0.15, 0.45, 0.4, 0.45, 1, 0.85, 1};
    private static final double[] BACKGROUND_CORNERS_HZ = {0.6, 3, 15, 75};
    private static final double OWN_UV = 2, SHARED_UV = 4, ALPHA_UV = 6, MAINS_UV = 2;
    private static final double VISUAL_UV = 1.5, N200_UV = -5, P300_UV = 10;
    private static final int RESPONSE_SAMPLES = 192, JITTER_SAMPLES = 12;

    /** More flashes than fit into one response. */
    private static final int KEPT_FLASHES = 32;

    private final Resonator alpha = new Resonator(10, 2, LAYOUT.rateHz());
    private final double[] poles;
    private final double mainsRadiansPerSample;
    private final double[] visual = wave(VISUAL_UV, 0.11, 0.02);
    private final double[] n200;
    private final double[] p300;

    /** Of each channel, then of the central and the occipital source. */
    private final double[][] background = new double[LAYOUT.count() + 2][BACKGROUND_CORNERS_HZ.length];

    /** Twice the onset, plus 1 if it was attended. */
    private final AtomicLongArray flashes = new AtomicLongArray(KEPT_FLASHES);

    private final AtomicInteger flashCount = new AtomicInteger();

    SpellingPatient(PatientSettings settings) {
        super(LAYOUT, "a simulated patient", settings.seed());
        double rateHz = LAYOUT.rateHz();
        poles = Arrays.stream(BACKGROUND_CORNERS_HZ)
                .map(hz -> StrictMath.exp(-2 * Math.PI * hz / rateHz))
                .toArray();
        mainsRadiansPerSample = settings.mainsHz() < rateHz / 2 ? 2 * Math.PI * settings.mainsHz() / rateHz : 0;
        n200 = wave(settings.skill() * N200_UV, 0.2, 0.03);
        p300 = wave(settings.skill() * P300_UV, 0.33, 0.07);
        IntStream.range(0, KEPT_FLASHES).forEach(slot -> flashes.set(slot, Long.MIN_VALUE));
    }

    @Override
    public void onFlash(long onset, boolean attended) {
        flashes.set(Math.floorMod(flashCount.getAndIncrement(), KEPT_FLASHES), 2 * onset + (attended ? 1 : 0));
    }

    @Override
    void writeFrame(int frame, FrameSink markers) {

        double central = SHARED_UV * pink(background[LAYOUT.count()]);
        double occipital = SHARED_UV * pink(background[LAYOUT.count() + 1]) + ALPHA_UV * alpha.next(noise());
        for (int slot = 0; slot < KEPT_FLASHES; slot++) {
            long flash = flashes.get(slot);
            long age = sample - (flash >> 1);
            occipital += at(visual, age);
            if ((flash & 1) == 1) {
                occipital += at(n200, age);
                // The onset's digits serve as chance, so that the background is the same whatever flashes.
                central += at(p300, age - Math.floorMod(flash * 7919, JITTER_SAMPLES + 1));
            }
        }
        double mains = MAINS_UV * StrictMath.sin(mainsRadiansPerSample * (double) sample);
        for (int c = 0; c < LAYOUT.count(); c++) {
            frames[frame * LAYOUT.count() + c] =
                    (float) (CENTRAL[c] * central + OCCIPITAL[c] * occipital + OWN_UV * pink(background[c]) + mains);
        }
    }

    /** Equal variance at corners evenly spaced in log frequency adds up to a 1/f spectrum. */
    private double pink(double[] state) {
        double sum = 0;
        for (int i = 0; i < poles.length; i++) {
            state[i] = poles[i] * state[i] + Math.sqrt(1 - poles[i] * poles[i]) * noise();
            sum += state[i];
        }
        return sum;
    }

    private static double at(double[] wave, long age) {
        return age >= 0 && age < wave.length ? wave[(int) age] : 0;
    }

    private static double[] wave(double peakUv, double latencyS, double widthS) {
        return IntStream.range(0, RESPONSE_SAMPLES)
                .mapToDouble(t -> (t / LAYOUT.rateHz() - latencyS) / widthS)
                .map(distance -> peakUv * StrictMath.exp(-distance * distance / 2))
                .toArray();
    }
}
