package org.cortiloop.dsp.statistics;

/**
 * Cuts items into folds of neighbours, since neighbours are alike and must be left out together.
 *
 * @param rounding where an edge falls between two items: 0 moves it to the earlier, and {@code count - 1} to the later.
 *     A trained model depends on it, so each learner keeps its own
 */
public record Folds(long items, int count, int rounding) {
    public static Folds roundedDown(long items, int count) {
        return new Folds(items, count, 0);
    }

    public static Folds roundedUp(long items, int count) {
        return new Folds(items, count, count - 1);
    }

    /** The first item of a fold, and so the end of the one before. */
    public int startOf(int fold) {
        return (int) ((items * fold + rounding) / count);
    }

    public int foldOf(long item) {
        return (int) (((item + 1) * count - 1 - rounding) / items);
    }
}
