package org.cortiloop.decoders.eegnet;

/**
 * The samples from {@code from} up to {@code to} of an unbroken, filtered signal of class 0 or 1.
 *
 * @param signal channel after channel
 */
public record Excerpt(float[] signal, int perChannel, int from, int to, int label) {
    public static Excerpt whole(float[] signal, int channels, int label) {
        return new Excerpt(signal, signal.length / channels, 0, signal.length / channels, label);
    }

    public int samples() {
        return to - from;
    }

    Excerpt part(int partFrom, int partTo) {
        return new Excerpt(signal, perChannel, partFrom, partTo, label);
    }
}
