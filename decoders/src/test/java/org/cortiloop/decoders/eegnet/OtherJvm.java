package org.cortiloop.decoders.eegnet;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.cortiloop.dsp.lanes.Instructions;

/** Prints a digest of a training and its outputs, and then the fewest bytes that a round of decisions allocated. */
final class OtherJvm {
    private OtherJvm() {}

    public static void main(String[] arguments) {
        Instructions instructions = Instructions.best();
        System.out.println(digest(instructions));
        Network network = new Network(Weights.initial(TrainingTest.SHAPE, new SplittableRandom(1)), instructions);
        Excerpt excerpt = TrainingTest.trials(1, 1, 1).get(0);
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        for (int round = 0; round < 300 && least > 0; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int from = 0; from < 100; from++) {
                network.logOdds(excerpt.signal(), from, excerpt.perChannel());
            }
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        System.out.println(least);
    }

    static String digest(Instructions instructions) {
        List<Excerpt> trials = TrainingTest.trials(4, 1, 1);
        Training training =
                Training.run(TrainingTest.SHAPE, trials, new Recipe(2, 8, 2, 0.01, 0.5), 7, instructions, () -> {});
        double logOdds = new Network(training.weights(), instructions)
                .logOdds(trials.get(0).signal(), 5, trials.get(0).perChannel());
        return training.weights().trainable().stream().map(Arrays::hashCode).toList() + " "
                + Double.toHexString(logOdds);
    }
}
