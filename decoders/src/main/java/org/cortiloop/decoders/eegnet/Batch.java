package org.cortiloop.decoders.eegnet;

import static org.cortiloop.decoders.eegnet.NetworkShape.MAPS;

/** Labelled windows, channel after channel, with enough zeros around each channel that no lag reaches the next. */
final class Batch {
    final float[] signal;
    final int[] labels;
    final int perChannel;

    private final int channels;
    private final int gap;

    Batch(NetworkShape shape, int size) {
        channels = shape.channels();
        gap = shape.kernel() + MAPS;
        perChannel = shape.samples() + gap;
        signal = new float[gap + size * channels * perChannel];
        labels = new int[size];
    }

    int size() {
        return labels.length;
    }

    /** Where a window's first channel starts. */
    int start(int window) {
        return gap + window * channels * perChannel;
    }
}
