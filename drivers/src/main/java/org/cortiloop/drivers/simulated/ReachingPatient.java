package org.cortiloop.drivers.simulated;

import java.util.stream.IntStream;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.dsp.signal.ChannelLayout;

/**
 * Moves a hand to the goal on the screen, and leans further where the cursor falls short. Each contact has slow
 * background activity, and broadband activity whose amplitude wanders by itself and grows with the hand's position along
 * the contact's own direction. With no skill, the hand leaves no trace in the signal.
 */
final class ReachingPatient extends SyntheticPatient {
    static final ChannelLayout LAYOUT = ChannelLayout.ofVoltages(
            IntStream.rangeClosed(1, 32).mapToObj(number -> "Ch" + number).toList(), 12_207.03125);

    /** Hand and amplitudes move on once in so many samples, which is 5 ms. */
    private static final int TICK_SAMPLES = 61;

    private static final int GRID_COLUMNS = 8;
    private static final double GOLDEN_ANGLE = 2.399963229728653;
    /** The change of the amplitude's logarithm from the field's centre to its edge, at the best contact and full skill. */
    private static final double TUNING_DEPTH = 0.9;

    private static final double OWN_WANDER = 0.18, COMMON_WANDER = 0.15, WANDER_S = 0.25;
    private static final double SLOW_UV = 50,
            SLOW_HZ = 8,
            BROAD_UV = 12,
            BROAD_HZ = 200,
            AMPLIFIER_UV = 1.5,
            MAINS_UV = 4;
    private static final double LEAN_PER_S = 0.9, NOTICED_ERROR = 0.2, MOST_LEAN = 0.5, FORGET_LEAN_S = 8;

    private static final int NOISE_BITS = 21;
    /** Gives a signed number of that many bits a variance of 1. */
    private static final double NOISE_UNIT = Math.sqrt(3) / (1 << (NOISE_BITS - 1));

    private final PatientSettings settings;
    private final int contacts;
    private final double tickS;
    private final double slowKept;
    private final double broadKept;
    private final double mainsTurnCos;
    private final double mainsTurnSin;
    private final double[] tuningX, tuningY, wander, broadDrive, slow, broad;
    private volatile double goalX, goalY, errorX, errorY;
    private double handX, handY, leanX, leanY, commonWander;
    private double mainsCos = 1, mainsSin;

    ReachingPatient(PatientSettings settings) {
        super(LAYOUT, "a simulated patient who reaches", settings.seed());
        double rateHz = LAYOUT.rateHz();
        this.settings = settings;

        contacts = LAYOUT.count();
        tickS = TICK_SAMPLES / rateHz;
        slowKept = StrictMath.exp(-2 * Math.PI * SLOW_HZ / rateHz);
        broadKept = StrictMath.exp(-2 * Math.PI * BROAD_HZ / rateHz);
        mainsTurnCos = StrictMath.cos(2 * Math.PI * settings.mainsHz() / rateHz);
        mainsTurnSin = StrictMath.sin(2 * Math.PI * settings.mainsHz() / rateHz);
        tuningX = new double[contacts];
        tuningY = new double[contacts];
        wander = new double[contacts];
        broadDrive = new double[contacts];
        slow = new double[contacts];
        broad = new double[contacts];
        for (int c = 0; c < contacts; c++) {
            // The arm's cortex lies under the middle of the grid.
            int row = c / GRID_COLUMNS;
            double across = (c % GRID_COLUMNS - 3.5) / 2.5;
            double down = (row - 1.5) / 2;
            double depth = settings.skill() * TUNING_DEPTH * StrictMath.exp(-(across * across + down * down) / 2);
            tuningX[c] = depth * StrictMath.cos(GOLDEN_ANGLE * c);
            tuningY[c] = depth * StrictMath.sin(GOLDEN_ANGLE * c);
        }
    }

    @Override
    public void onCue(Cue cue) {
        goalX = cue.hasGoal ? cue.goalX : 0;
        goalY = cue.hasGoal ? cue.goalY : 0;
        errorX = cue.hasGoal ? cue.goalX - cue.cursorX : 0;
        errorY = cue.hasGoal ? cue.goalY - cue.cursorY : 0;
    }

    @Override
    void writeFrame(int frame, FrameSink markers) {
        double slowDrive = SLOW_UV * driveFor(slowKept);
        if (sample % TICK_SAMPLES == 0) {
            tick();
        }
        double turned = mainsCos * mainsTurnCos - mainsSin * mainsTurnSin;
        mainsSin = mainsCos * mainsTurnSin + mainsSin * mainsTurnCos;
        mainsCos = turned;
        for (int c = 0; c < contacts; c++) {
            long bits = random.nextLong();
            slow[c] = slowKept * slow[c] + slowDrive * noise(bits, 0);
            broad[c] = broadKept * broad[c] + broadDrive[c] * noise(bits, 1);
            frames[frame * contacts + c] =
                    (float) (slow[c] + broad[c] + AMPLIFIER_UV * noise(bits, 2) + MAINS_UV * mainsSin);
        }
    }

    private void tick() {
        leanX = lean(leanX, errorX);
        leanY = lean(leanY, errorY);
        double share = tickS / (tickS + settings.reactionMs() / 2000);
        handX += share * (goalX + leanX - handX);
        handY += share * (goalY + leanY - handY);
        double kept = 1 - tickS / WANDER_S;
        commonWander = kept * commonWander + COMMON_WANDER * driveFor(kept) * noise(random.nextLong(), 0);
        for (int c = 0; c < contacts; c++) {
            wander[c] = kept * wander[c] + OWN_WANDER * driveFor(kept) * noise(random.nextLong(), 0);
            broadDrive[c] = BROAD_UV
                    * driveFor(broadKept)
                    * StrictMath.exp(tuningX[c] * handX + tuningY[c] * handY + wander[c] + commonWander);
        }
    }

    private double lean(double lean, double error) {
        double noticed = Math.max(-NOTICED_ERROR, Math.min(NOTICED_ERROR, error));
        return Math.max(-MOST_LEAN, Math.min(MOST_LEAN, lean + tickS * (LEAN_PER_S * noticed - lean / FORGET_LEAN_S)));
    }

    /** What keeps a first-order process at a variance of 1. */
    private static double driveFor(double kept) {
        return Math.sqrt(1 - kept * kept);
    }

    /** One of three uniform numbers in a random word. Filtered, they are as good as Gaussian, and far cheaper. */
    private static double noise(long bits, int which) {
        return NOISE_UNIT * (int) (bits << (which * NOISE_BITS) >> (Long.SIZE - NOISE_BITS));
    }
}
