package org.cortiloop.drivers.simulated;

import java.util.Arrays;
import java.util.List;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.dsp.signal.ChannelLayout;

/**
 * Steers from the cursor towards the goal, after a reaction time. For right, mu falls at C3 and rises at C4; for up, beta
 * rises at Cz. Pz has no rhythm. With no goal, all rhythms are at their middle strength.
 */
final class SteeringPatient extends SyntheticPatient {
    private static final double RATE_HZ = 250;

    static final ChannelLayout LAYOUT = ChannelLayout.ofVoltages(List.of("C3", "Cz", "C4", "Pz"), RATE_HZ);

    private static final double[] RHYTHM_UV = {12, 8, 12, 0};
    private static final double SLOW_UV = 8, WHITE_UV = 2;
    /** At full effort and skill, a rhythm's amplitude is multiplied or divided by e to this power. */
    private static final double DEPTH = 0.8;

    private static final double RISE_PER_SAMPLE = 1 - StrictMath.exp(-1 / (0.12 * RATE_HZ));

    private final Resonator[] rhythms = new Resonator[LAYOUT.count()];
    private final Resonator[] slowWaves = new Resonator[LAYOUT.count()];
    private final double skill;
    /** The wishes of the last reaction time, which the patient has yet to act on. */
    private final double[] pendingX;

    private final double[] pendingY;
    private volatile double wishX;
    private volatile double wishY;
    private double effortX;
    private double effortY;

    SteeringPatient(PatientSettings settings) {
        super(LAYOUT, "a simulated patient who steers a cursor", settings.seed());
        skill = settings.skill();
        Arrays.setAll(rhythms, channel -> channel == 1 ? new Resonator(22, 6, RATE_HZ) : new Resonator(11, 3, RATE_HZ));
        Arrays.setAll(slowWaves, channel -> new Resonator(2, 4, RATE_HZ));
        pendingX = new double[1 + (int) (settings.reactionMs() * RATE_HZ / 1000)];
        pendingY = new double[pendingX.length];
    }

    @Override
    public void onCue(Cue cue) {
        double right = cue.goalX - cue.cursorX;
        double up = cue.goalY - cue.cursorY;
        double distance = cue.hasGoal ? Math.sqrt(right * right + up * up) : 0;
        wishX = distance > 0 ? right / distance : 0;
        wishY = distance > 0 ? up / distance : 0;
    }

    @Override
    void writeFrame(int frame, FrameSink markers) {

        int newest = (int) (sample % pendingX.length);
        int oldest = (newest + 1) % pendingX.length;
        pendingX[newest] = wishX;
        pendingY[newest] = wishY;
        effortX += RISE_PER_SAMPLE * (skill * pendingX[oldest] - effortX);
        effortY += RISE_PER_SAMPLE * (skill * pendingY[oldest] - effortY);
        for (int channel = 0; channel < rhythms.length; channel++) {
            double rise = channel == 0 ? -effortX : channel == 1 ? effortY : effortX;
            frames[frame * rhythms.length + channel] =
                    (float) (RHYTHM_UV[channel] * StrictMath.exp(DEPTH * rise) * rhythms[channel].next(noise())
                            + SLOW_UV * slowWaves[channel].next(noise())
                            + WHITE_UV * noise());
        }
    }
}
