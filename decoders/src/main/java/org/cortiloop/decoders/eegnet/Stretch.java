package org.cortiloop.decoders.eegnet;

/**
 * The samples from {@code from} up to {@code to} of an unbroken, filtered signal of class 0 or 1.
 *
 * @param signal channel after channel
 */
public record Stretch(float[] signal, int perChannel, int from, int to, int label) {
    public static Stretch whole(float[] signal, int channels, int label) {
        return new Stretch(signal, signal.length / channels, 0, signal.length / channels, label);
    }

    public int samples() {
        return to - from;
    }

    Stretch part(int partFrom, int partTo) {
        return new Stretch(signal, perChannel, partFrom, partTo, label);
    }
}
