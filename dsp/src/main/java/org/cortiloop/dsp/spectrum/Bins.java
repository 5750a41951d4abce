package org.cortiloop.dsp.spectrum;

/**
 * The frequencies of a spectrum: the first {@code count} multiples of {@code rateHz / fftLength}, from the first on.
 *
 * @param fftLength a window of fewer samples is padded with zeros
 */
public record Bins(double rateHz, int windowSamples, int fftLength, int count) {
    /** Bins about {@code binHz} apart, or closer if the window is long, up to {@code maxHz} and below Nyquist. */
    public static Bins of(double rateHz, double windowS, double binHz, double maxHz) {
        int window = (int) Math.round(windowS * rateHz);
        int length = (int) Math.max(window, Math.round(rateHz / binHz));
        return new Bins(rateHz, window, length, Math.min((length - 1) / 2, (int) (maxHz * length / rateHz + 0.1)));
    }

    public double spacingHz() {
        return rateHz / fftLength;
    }

    public double hz(int bin) {
        return (bin + 1) * spacingHz();
    }

    int hopSamples() {
        return windowSamples - windowSamples / 2;
    }

    int windowsIn(int samples) {
        return (samples - windowSamples) / hopSamples() + 1;
    }
}
