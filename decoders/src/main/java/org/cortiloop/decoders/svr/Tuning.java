package org.cortiloop.decoders.svr;

import java.util.Locale;

/** What the choice of C, epsilon and sigma minimises. */
public enum Tuning {
    /** The RMSE on each target but the lowest and highest, in a fit to all other targets. */
    LEAVE_INTENSITY_OUT,
    /** The span bound on the error of leaving out single patterns. */
    SPAN_BOUND;

    /** As users type it. */
    public String spelling() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
