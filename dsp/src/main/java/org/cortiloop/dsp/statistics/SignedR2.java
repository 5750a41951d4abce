package org.cortiloop.dsp.statistics;

/** The squared Pearson correlation of a feature with a two-class label, with the correlation's sign. */
public final class SignedR2 {
    private SignedR2() {}

    /** Positive if the values are higher where the label is true; 0 for a feature that never varies. */
    public static double of(double[] values, boolean[] labels) {
        double[] unit = standardised(values);
        double sum = 0;
        for (int trial = 0; trial < labels.length; trial++) {
            sum += labels[trial] ? unit[trial] : 0;
        }
        double r = sum / labelNorm(labels);
        return r * Math.min(1, Math.abs(r));
    }

    /** With mean 0 and length 1, so that a correlation is a sum over one class. All 0 if they are constant or not finite. */
    static double[] standardised(double[] values) {
        // Taken from the first value, a constant is exactly 0 and not rounding noise.
        double[] unit = new double[values.length];
        double sum = 0;
        for (int i = 0; i < unit.length; i++) {
            unit[i] = values[i] - values[0];
            sum += unit[i];
        }
        double squares = 0;
        for (int i = 0; i < unit.length; i++) {
            unit[i] -= sum / unit.length;
            squares += unit[i] * unit[i];
        }
        double scale = 1 / Math.sqrt(squares);
        for (int i = 0; i < unit.length; i++) {
            unit[i] = scale > 0 && Double.isFinite(scale) ? unit[i] * scale : 0;
        }
        return unit;
    }

    static double labelNorm(boolean[] labels) {
        int positives = 0;
        for (boolean label : labels) {
            positives += label ? 1 : 0;
        }
        if (positives == 0 || positives == labels.length) {
            throw new IllegalArgumentException("Both classes need a trial");
        }
        return Math.sqrt((double) positives * (labels.length - positives) / labels.length);
    }
}
