package org.cortiloop.decoders.eegnet;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.decoders.classify.Labelling;
import org.cortiloop.decoders.classify.Scorer;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Prints a digest of a training and its outputs, and then the fewest bytes that a round of decisions allocated. */
final class OtherJvm {
    private static final int CHANNELS = 16;

    private OtherJvm() {}

    public static void main(String[] arguments) {
        Instructions instructions = Instructions.best();
        System.out.println(digest(instructions));
        Scorer scorer = scorer();
        float[] frames = new float[12 * CHANNELS];
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < frames.length; i++) {
            frames[i] = (float) random.nextDouble(-50, 50);
        }
        double score = Double.NaN;
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        for (int round = 0; round < 300 && least > 0; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int step = 0; step < 100; step++) {
                scorer.append(frames, 0, 12);
                score = scorer.endStep(true);
            }
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        System.out.println(Double.isNaN(score) ? -1 : least);
    }

    /** With its montage and filters, whose vectors of other shapes can make the compiler box the network's. */
    private static Scorer scorer() {
        List<String> names = IntStream.range(0, CHANNELS).mapToObj(i -> "G" + i).toList();
        Labelling.TrialClass any = new Labelling.TrialClass("any", List.of());
        return new EegnetModel(
                        new Labelling(List.of(any, any), 1, 0),
                        new Inputs(300, names, names, 1, 250, 40, true),
                        new Filters(5, 90, List.of(50.0)),
                        false,
                        Weights.initial(new NetworkShape(CHANNELS, 75, 21), new SplittableRandom(1)))
                .bind(
                        ChannelLayout.ofVoltages(names, 300),
                        new SignalSettings(
                                List.of("none"),
                                Map.of(),
                                null,
                                List.of(),
                                null,
                                null,
                                null,
                                4,
                                List.of(),
                                100,
                                0,
                                null,
                                Map.of(),
                                Map.of()));
    }

    static String digest(Instructions instructions) {
        List<Excerpt> trials = TrainedNetworkTest.trials(4, 1, 1);
        TrainedNetwork training = TrainedNetwork.run(
                TrainedNetworkTest.SHAPE, trials, new NetworkRecipe(2, 8, 2, 0.01, 0.5), 7, instructions, () -> {});
        double logOdds = new Network(training.weights(), instructions)
                .logOdds(trials.get(0).signal(), 5, trials.get(0).perChannel());
        return training.weights().trainable().stream().map(Arrays::hashCode).toList() + " "
                + Double.toHexString(logOdds);
    }
}
