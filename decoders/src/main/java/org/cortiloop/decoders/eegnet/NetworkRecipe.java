package org.cortiloop.decoders.eegnet;

/**
 * How a network is trained.
 *
 * @param segments windows of each class that are drawn afresh for an epoch
 * @param validation windows of each class that pick the epoch to keep; with none, it is the last
 * @param noiseSigmas of the noise that is added, in standard deviations of the channel
 */
public record NetworkRecipe(int epochs, int segments, int validation, double noiseSigmas, double dropout) {
    /** Haugland et al.'s, with Lawhern et al.'s dropout for one subject. */
    public static final NetworkRecipe PAPER = new NetworkRecipe(600, 64, 16, 0.01, 0.5);

    static final int BATCH = 16;
    static final double LEARNING_RATE = 1e-3;

    public NetworkRecipe {
        if (epochs < 1 || segments < 1 || validation < 0 || !(noiseSigmas >= 0 && dropout >= 0 && dropout < 1)) {
            throw new IllegalArgumentException("Nothing can be trained with these numbers");
        }
    }

    /** The last batch is filled up. */
    int batches() {
        return (segments * NetworkShape.CLASSES + BATCH - 1) / BATCH;
    }
}
