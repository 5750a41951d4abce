package org.cortiloop.decoders.eegnet;

import java.util.List;
import java.util.SplittableRandom;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.statistics.Descriptive;

/**
 * Trains one network on the calling thread. The same seed gives the same bits on every machine.
 *
 * @param epoch whose weights were kept, counted from 1
 * @param validationLoss NaN without validation windows, as is the accuracy
 */
public record TrainedNetwork(Weights weights, int epoch, double validationLoss, double validationAccuracy) {
    private static final int DROPOUT_BITS = 16;

    /** Throws {@link InputException} if a class has too little signal. */
    public static TrainedNetwork run(
            NetworkShape shape,
            List<Excerpt> excerpts,
            NetworkRecipe recipe,
            long seed,
            Instructions instructions,
            Runnable afterEpoch) {
        SplittableRandom random = new SplittableRandom(seed);
        Split split = Split.of(excerpts, shape.samples(), recipe.validation(), random.split());
        Weights weights = Weights.initial(shape, random.split());
        findScale(split.training(), weights.inputScale());
        Sampler sampler =
                new Sampler(shape, split.training(), weights.inputScale(), recipe.noiseSigmas(), random.split());
        Backpropagation network = new Backpropagation(weights, NetworkRecipe.BATCH, instructions);
        Adam adam = new Adam(weights, network.gradient);
        TrainedNetwork best = new TrainedNetwork(weights, recipe.epochs(), Double.NaN, Double.NaN);
        for (int epoch = 1; epoch <= recipe.epochs(); epoch++) {
            for (int batch = 0; batch < recipe.batches(); batch++) {
                sampler.fill(network.batch);
                for (Pass pass : network.passes) {
                    drop(pass.firstMask, NetworkShape.FIRST_POOL, recipe.dropout(), random);
                    drop(pass.secondMask, NetworkShape.SECOND_POOL, recipe.dropout(), random);
                }
                network.run();
                adam.step(NetworkRecipe.LEARNING_RATE);
            }
            if (recipe.validation() > 0) {
                TrainedNetwork now = validate(weights.copy(), epoch, split.validation(), instructions);
                best = epoch == 1 || now.validationLoss < best.validationLoss ? now : best;
            }
            afterEpoch.run();
        }
        if (!best.weights.finite()) {
            throw new InputException(
                    "Training diverged, as it does on absurdly large values; check the recording's unit.");
        }
        return best;
    }

    /** The median over the excerpts, so that a few with artefacts do not shrink a channel. A flat one is left out. */
    private static void findScale(List<Excerpt> excerpts, float[] scale) {
        for (int channel = 0; channel < scale.length; channel++) {
            double[] powers = new double[excerpts.size()];
            for (int i = 0; i < powers.length; i++) {
                Excerpt excerpt = excerpts.get(i);
                for (int t = excerpt.from(); t < excerpt.to(); t++) {
                    double value = excerpt.signal()[channel * excerpt.perChannel() + t];
                    powers[i] += value * value / excerpt.samples();
                }
            }
            double sigma = Math.sqrt(Descriptive.median(powers));
            scale[channel] = sigma > 1e-9 ? (float) (1 / sigma) : 0;
        }
    }

    private static void drop(float[] mask, int poolWidth, double share, SplittableRandom random) {
        int below = (int) (share * (1 << DROPOUT_BITS));
        int kept = Float.floatToRawIntBits((float) (1 / (1 - share) / poolWidth));
        for (int at = 0; at < mask.length; at += Long.SIZE / DROPOUT_BITS) {
            long bits = random.nextLong();
            for (int i = 0; i < Long.SIZE / DROPOUT_BITS; i++, bits >>>= DROPOUT_BITS) {
                // No branch, since none could be predicted: the shift gives all ones or all zeros.
                mask[at + i] = Float.intBitsToFloat(kept & ((below - 1 - (int) (bits & 0xFFFF)) >> 31));
            }
        }
    }

    private static TrainedNetwork validate(
            Weights weights, int epoch, List<Excerpt> windows, Instructions instructions) {
        Network network = new Network(weights, instructions);
        double loss = 0;
        int right = 0;
        for (Excerpt window : windows) {
            double logOdds = network.logOdds(window.signal(), window.from(), window.perChannel());
            loss += Network.loss(logOdds, window.label());
            right += (logOdds > 0 ? 0 : 1) == window.label() ? 1 : 0;
        }
        return new TrainedNetwork(weights, epoch, loss / windows.size(), (double) right / windows.size());
    }
}
