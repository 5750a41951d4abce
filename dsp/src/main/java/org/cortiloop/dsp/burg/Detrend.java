package org.cortiloop.dsp.burg;

/** What is taken out of a window before the fit. */
public enum Detrend {
    NONE,
    MEAN,
    /** The least-squares line. It needs the whole window, so every fit takes the slower lattice. */
    LINE,
    /** That line as BCI2000 finds it from 2023 on: its slope misses the last sample, so an offset becomes a ramp. */
    LINE_2023;

    boolean removesSlope() {
        return this == LINE || this == LINE_2023;
    }
}
