package org.cortiloop.server.analysis.progress;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The three measures of control of Walter and others (2012). */
public enum Measure {
    TWV("twv"),
    VPT("vpt"),
    CVM("cvmS");

    private final String key;

    Measure(String key) {
        this.key = key;
    }

    /** As in JSON and CSV. */
    public String key() {
        return key;
    }

    public @Nullable Double of(Measures measures) {
        return switch (this) {
            case TWV -> measures.twv();
            case VPT -> measures.vpt();
            case CVM -> measures.cvmS();
        };
    }

    /** Of the runs that have one. */
    public double[] ofEach(List<SessionResult.Run> runs) {
        return Measures.values(runs, run -> of(run.measures()));
    }
}
