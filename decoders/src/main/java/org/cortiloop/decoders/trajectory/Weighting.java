package org.cortiloop.decoders.trajectory;

/**
 * Which of a {@link Scaling}'s inputs are used, and how strongly.
 *
 * @param gains one for each of {@code kept}
 */
public record Weighting(int[] kept, double[] gains) {
    public Weighting {
        if (kept.length != gains.length || kept.length == 0) {
            throw new IllegalArgumentException("Each kept input needs one gain");
        }
    }

    void apply(double[] scores, double[] weighted) {
        for (int i = 0; i < kept.length; i++) {
            weighted[i] = scores[kept[i]] * gains[i];
        }
    }
}
