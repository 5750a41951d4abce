package org.cortiloop.server.training.eegnet;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.testing.Signals;

/** DSI-7 recordings of noise in which a rhythm follows the arm, with an annotation table beside them. */
public final class Planted {
    public static final ChannelLayout LAYOUT =
            ChannelLayout.ofVoltages(List.of("P3", "C3", "F3", "F4", "C4", "P4"), 300);
    public static final int TRIAL_SAMPLES = 900;

    private Planted() {}

    /** Each trial lasts 3 s; the arms alternate in pairs. Decoys at 11 and 40 Hz are as strong, and follow nothing. */
    public static float[] frames(int trials, IntToDoubleFunction hzOfTrial, long seed) {
        float[] frames = Signals.noise(LAYOUT, trials * TRIAL_SAMPLES, seed);
        Random random = new Random(seed + 1000);
        for (int trial = 0; trial < trials; trial++) {
            add(frames, trial, isLeft(trial) ? 4 : 1, hzOfTrial.applyAsDouble(trial), random);
            add(frames, trial, random.nextBoolean() ? 4 : 1, 11, random);
            add(frames, trial, random.nextBoolean() ? 4 : 1, 40, random);
        }
        return frames;
    }

    /** The first half of the trials has the setting "off", and the second "2 mA". */
    public static Path write(Path folder, String name, float[] frames) throws IOException {
        int trials = frames.length / LAYOUT.count() / TRIAL_SAMPLES;
        StringBuilder table = new StringBuilder("start,end,task,stimulation\n");
        for (int trial = 0; trial < trials; trial++) {
            table.append(3 * trial + "," + (3 * trial + 3) + (isLeft(trial) ? ",left," : ",right,")
                    + (2 * trial < trials ? "off\n" : "2 mA\n"));
        }
        Files.writeString(folder.resolve(name + "_events.csv"), table);
        return Signals.write(folder.resolve(name + ".vhdr"), LAYOUT, frames, List.of());
    }

    private static boolean isLeft(int trial) {
        return (trial + 1) / 2 % 2 == 0;
    }

    private static void add(float[] frames, int trial, int channel, double hz, Random random) {
        double phase = 7 * random.nextDouble();
        double ownHz = hz + random.nextDouble() - 0.5;
        for (int t = 0; t < TRIAL_SAMPLES && hz > 0; t++) {
            frames[(trial * TRIAL_SAMPLES + t) * LAYOUT.count() + channel] +=
                    (float) (10 * StrictMath.sin(2 * Math.PI * ownHz * t / LAYOUT.rateHz() + phase));
        }
    }
}
