package org.cortiloop.server.training.speller;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.cortiloop.decoders.erp.Epoching;
import org.cortiloop.decoders.erp.ErpShape;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.statistics.Vectors;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.paradigm.speller.SpellerRecording.Flash;

/**
 * The mean responses of some channels to the target flashes of some recordings, by channel and then by sample.
 *
 * @param counts how many flashes each half has
 */
record TargetErps(List<String> channels, double[][] firstHalf, double[][] secondHalf, int[] counts) {
    /** As the paper's amplifiers had it. Without one, an offset would take the taper's shape. */
    private static final double HIGH_PASS_HZ = 0.5;

    private static final int LEAST_FLASHES = 5;

    /** The halves are those of the target flashes, in the order of the recordings. */
    static TargetErps of(List<FlashRecording> sources, List<String> channels, double taper, Job job)
            throws IOException {
        double[][][] sums = new double[2][channels.size()][ErpShape.SAMPLES];
        int[] counts = new int[2];
        long total = sources.stream()
                .flatMap(source -> source.flashes().stream())
                .filter(Flash::target)
                .count();
        long before = 0;
        try (Job.Task task = job.meter().begin("Averaging", total)) {
            for (FlashRecording source : sources) {
                ErpShape shape =
                        source.input().naming(() -> new ErpShape(source.layout().rateHz(), taper));
                long[] firsts = source.flashes().stream()
                        .filter(Flash::target)
                        .mapToLong(flash -> flash.onset() - shape.marginSamples())
                        .toArray();
                Epoching raw =
                        new Epoching(channels, shape.inputRateHz(), false, HIGH_PASS_HZ, 0, 1, shape.epochSamples());
                double[][][] epochs = new double[2][channels.size()][shape.epochSamples()];
                long inFirstHalf = total / 2 - before;
                source.cut(raw, firsts, job, task, (index, stream, first) -> {
                    int half = index < inFirstHalf ? 0 : 1;
                    counts[half]++;
                    for (int c = 0; c < channels.size(); c++) {
                        for (int t = 0; t < shape.epochSamples(); t++) {
                            epochs[half][c][t] += stream.sum(c, first + t, 1);
                        }
                    }
                });
                for (int half = 0; half < 2; half++) {
                    for (int c = 0; c < channels.size(); c++) {
                        Vectors.addScaled(sums[half][c], 1, shape.of(epochs[half][c]));
                    }
                }
                before += firsts.length;
            }
        }
        String files = Words.list(
                sources.stream().map(source -> source.input().path().toString()).toList());
        if (Math.min(counts[0], counts[1]) < LEAST_FLASHES) {
            throw new InputException(files + ": The halves have " + counts[0] + " and " + counts[1]
                    + " target flashes on sound signal, and each needs " + LEAST_FLASHES
                    + "; record more copy spelling, or leave out the channels that are bad.");
        }
        if (counts[0] + counts[1] < total) {
            job.warn(files + ": " + (total - counts[0] - counts[1]) + " of " + total
                    + " target flashes fall on lost, late or bad signal, or past an end, and do not count.");
        }
        return new TargetErps(channels, divided(sums[0], counts[0]), divided(sums[1], counts[1]), counts);
    }

    int count() {
        return counts[0] + counts[1];
    }

    double[][] whole() {
        double[][] whole = new double[channels.size()][ErpShape.SAMPLES];
        for (int c = 0; c < whole.length; c++) {
            for (int t = 0; t < ErpShape.SAMPLES; t++) {
                whole[c][t] = (counts[0] * firstHalf[c][t] + counts[1] * secondHalf[c][t]) / count();
            }
        }
        return whole;
    }

    private static double[][] divided(double[][] sums, int count) {
        return Arrays.stream(sums)
                .map(sum -> Arrays.stream(sum).map(value -> value / count).toArray())
                .toArray(double[][]::new);
    }
}
