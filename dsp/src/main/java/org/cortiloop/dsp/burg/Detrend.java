package org.cortiloop.dsp.burg;

/** What is taken out of a window before the fit. */
public enum Detrend {
    NONE,
    MEAN,
    /** The least-squares line. It needs the whole window, so every fit takes the slower lattice. */
    LINE
}
