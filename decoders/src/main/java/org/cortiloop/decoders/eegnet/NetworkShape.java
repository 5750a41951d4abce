package org.cortiloop.decoders.eegnet;

/**
 * The sizes of a network.
 *
 * @param samples of a window
 * @param kernel the length of the temporal filters
 */
public record NetworkShape(int channels, int samples, int kernel) {
    static final int CLASSES = 2;
    static final int FILTERS = 8;
    static final int DEPTH = 2;
    static final int MAPS = FILTERS * DEPTH;
    static final int FIRST_POOL = 4;
    static final int SECOND_KERNEL = 16;
    static final int SECOND_POOL = 8;

    /** A shorter window leaves nothing after both poolings. */
    public static final int FEWEST_SAMPLES = FIRST_POOL * SECOND_POOL;

    public NetworkShape {
        if (channels < 1 || samples < FEWEST_SAMPLES || kernel < 1 || kernel > samples) {
            throw new IllegalArgumentException(
                    "No network has " + channels + " channels, " + samples + " samples and a kernel of " + kernel);
        }
    }

    /** What one training holds beside its signal: a batch of windows, and about six copies of their maps. */
    public long trainingBytes() {
        return (long) NetworkRecipe.BATCH * (samples + kernel + MAPS) * (channels + 6 * MAPS) * Float.BYTES;
    }

    int pooledRows() {
        return samples / FIRST_POOL;
    }

    int featureRows() {
        return pooledRows() / SECOND_POOL;
    }

    int features() {
        return featureRows() * MAPS;
    }

    /** The zeros that go before a signal to keep its length under a kernel; the odd one goes after it. */
    static int padding(int kernel) {
        return (kernel - 1) / 2;
    }
}
