package org.cortiloop.drivers.simulated;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;

/**
 * Holds out the arm that is cued, or the right one if the cue names no side. Over the opposite hemisphere a theta tremor
 * then appears and beta falls, beneath a constant artefact of stimulation.
 *
 * <p>Until it hears a first cue from outside it cues itself: 2 s of rest, marked {@code S  2}, then 4 s with the left arm,
 * {@code S  3}, or the right, {@code S  4}. The same random numbers are drawn whatever the cues.
 */
final class TremorPatient extends SyntheticPatient {
    static final ChannelLayout LAYOUT = ChannelLayout.ofVoltages(List.of("P3", "C3", "F3", "F4", "C4", "P4"), 300);

    private static final int CHANNELS = LAYOUT.count();
    private static final double RATE_HZ = LAYOUT.rateHz();
    private static final int LEFT = -1, REST = 0, RIGHT = 1, SELF_CUED = 2;
    private static final long OWN_REST_SAMPLES = 600, OWN_TRIAL_SAMPLES = 1800;
    private static final double RISE_TIME_S = 0.12;

    /** How much of the left hemisphere's rhythms each channel picks up; for the right, read it backwards. */
    private static final double[] REACH = {0.45, 1, 0.55, 0.15, 0.2, 0.1};

    private static final double[] STIMULATION_UV = {90, 150, 210, 160, 110, 70};
    private static final double STIMULATION_HZ = 130;
    private static final double[] BACKGROUND_CORNERS_HZ = {0.6, 3, 15, 75};
    private static final double BACKGROUND_UV = 5, ALPHA_UV = 5, BETA_UV = 7, TREMOR_UV = 11, MAINS_UV = 12;
    private static final double BETA_DROP = 0.6;

    private final PatientSettings settings;
    private final SplittableRandom ownSides;
    private final Hemisphere left = new Hemisphere();
    private final Hemisphere right = new Hemisphere();
    private final double risePerSample = 1 - StrictMath.exp(-1 / (RISE_TIME_S * RATE_HZ));
    private final double[] poles = Arrays.stream(BACKGROUND_CORNERS_HZ)
            .map(hz -> StrictMath.exp(-2 * Math.PI * hz / RATE_HZ))
            .toArray();
    private final double[] background;
    private final double[] mainsUv;

    /** The cues of the last reaction time, which the patient has yet to act on. */
    private final int[] pendingCues;

    private volatile int outsideCue = SELF_CUED;
    private int blockCue;
    private int ownSide;

    TremorPatient(PatientSettings settings) {
        super(LAYOUT, "a simulated patient with tremor", settings.seed());
        this.settings = settings;
        ownSides = random.split();
        background = DoubleStream.generate(() -> BACKGROUND_UV * noise())
                .limit((long) CHANNELS * poles.length)
                .toArray();
        mainsUv = random.doubles(CHANNELS, 0.5 * MAINS_UV, 1.5 * MAINS_UV).toArray();
        pendingCues = new int[1 + (int) (settings.reactionMs() * RATE_HZ / 1000)];
    }

    @Override
    public void onCue(Cue cue) {
        outsideCue = !cue.move ? REST : cue.side < 0 ? LEFT : RIGHT;
    }

    @Override
    void writeFrame(int frame, FrameSink markers) {
        if (frame == 0) {
            blockCue = outsideCue;
        }
        pendingCues[(int) (sample % pendingCues.length)] = blockCue == SELF_CUED ? cueSelf(frame, markers) : blockCue;
        writeVoltages(pendingCues[(int) ((sample + 1) % pendingCues.length)], frame * CHANNELS);
    }

    /** Each pair of trials has both sides, in random order. */
    private int cueSelf(int frame, FrameSink sink) {
        long inTrial = sample % OWN_TRIAL_SAMPLES;
        if (inTrial == 0) {
            boolean startsPair = sample / OWN_TRIAL_SAMPLES % 2 == 0;
            ownSide = !startsPair ? -ownSide : ownSides.nextBoolean() ? LEFT : RIGHT;
            sink.onMarker(new Marker(frame, 1, "Stimulus", "S  2"));
        } else if (inTrial == OWN_REST_SAMPLES) {
            sink.onMarker(new Marker(frame, 1, "Stimulus", ownSide == LEFT ? "S  3" : "S  4"));
        }
        return inTrial < OWN_REST_SAMPLES ? REST : ownSide;
    }

    private void writeVoltages(int arm, int offset) {
        double leftUv = left.next(arm == RIGHT);
        double rightUv = right.next(arm == LEFT);
        double mains = settings.mainsHz() < RATE_HZ / 2 ? sine(settings.mainsHz()) : 0;
        double stimulation = sine(STIMULATION_HZ);
        for (int channel = 0; channel < CHANNELS; channel++) {
            double uv = REACH[channel] * leftUv
                    + REACH[CHANNELS - 1 - channel] * rightUv
                    + mainsUv[channel] * mains
                    + STIMULATION_UV[channel] * stimulation;
            for (int i = 0, at = channel * poles.length; i < poles.length; i++, at++) {
                background[at] =
                        poles[i] * background[at] + BACKGROUND_UV * Math.sqrt(1 - poles[i] * poles[i]) * noise();
                uv += background[at];
            }
            frames[offset + channel] = (float) uv;
        }
    }

    private double sine(double hz) {
        return StrictMath.sin(2 * Math.PI * (hz * (double) sample / RATE_HZ % 1));
    }

    private final class Hemisphere {
        private final Resonator tremor = new Resonator(6, 1, RATE_HZ);
        private final Resonator alpha = new Resonator(10, 2, RATE_HZ);
        private final Resonator beta = new Resonator(21, 6, RATE_HZ);
        private double activation;

        double next(boolean moving) {
            activation += risePerSample * ((moving ? settings.skill() : 0) - activation);
            return TREMOR_UV * activation * tremor.next(noise())
                    + ALPHA_UV * alpha.next(noise())
                    + BETA_UV * (1 - BETA_DROP * activation) * beta.next(noise());
        }
    }
}
