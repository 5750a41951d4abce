package org.cortiloop.decoders.eegnet;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** Fills batches with as many windows of one class as of the other, from any place, scaled and with noise. */
final class Sampler {
    /** Drawing each value afresh would take as long as the network, so noise is cut from a table at random places. */
    private static final int NOISE_PLACES = 1 << 14;

    private final NetworkShape shape;
    private final float[] scale;
    private final SplittableRandom random;
    private final float[] noise;
    private final Excerpt[][] byClass = new Excerpt[NetworkShape.CLASSES][];

    /** For each excerpt, how many windows can start in it and in those before it. */
    private final long[][] starts = new long[NetworkShape.CLASSES][];

    Sampler(NetworkShape shape, List<Excerpt> excerpts, float[] scale, double noiseSigmas, SplittableRandom random) {
        this.shape = shape;
        this.scale = scale;
        this.random = random;
        for (int label = 0; label < NetworkShape.CLASSES; label++) {
            int wanted = label;
            byClass[label] = excerpts.stream()
                    .filter(excerpt -> excerpt.label() == wanted)
                    .toArray(Excerpt[]::new);
            starts[label] = Arrays.stream(byClass[label])
                    .mapToLong(excerpt -> excerpt.samples() - shape.samples() + 1)
                    .toArray();
            for (int i = 1; i < starts[label].length; i++) {
                starts[label][i] += starts[label][i - 1];
            }
        }
        // Only this generator's Gaussians are specified to the bit.
        Random gaussians = new Random(random.nextLong());
        noise = new float[NOISE_PLACES + shape.samples()];
        for (int i = 0; i < noise.length; i++) {
            noise[i] = (float) (noiseSigmas * gaussians.nextGaussian());
        }
    }

    void fill(Batch batch) {
        for (int window = 0; window < batch.size(); window++) {
            int label = window % NetworkShape.CLASSES;
            long[] counts = starts[label];
            long place = random.nextLong(counts[counts.length - 1]);
            int found = Arrays.binarySearch(counts, place + 1);
            int index = found < 0 ? -found - 1 : found;
            Excerpt excerpt = byClass[label][index];
            int from = excerpt.from() + (int) (counts[index] - 1 - place);
            for (int channel = 0; channel < shape.channels(); channel++) {
                copy(
                        excerpt.signal(),
                        channel * excerpt.perChannel() + from,
                        scale[channel],
                        batch.signal,
                        batch.start(window) + channel * batch.perChannel);
            }
            batch.labels[window] = label;
        }
    }

    private void copy(float[] signal, int from, float factor, float[] target, int to) {
        int place = random.nextInt(NOISE_PLACES);
        for (int t = 0; t < shape.samples(); t++) {
            target[to + t] = signal[from + t] * factor + noise[place + t];
        }
    }
}
