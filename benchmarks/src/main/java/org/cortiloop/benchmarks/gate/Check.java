package org.cortiloop.benchmarks.gate;

import java.util.Locale;
import org.cortiloop.dsp.input.Words;

/** One figure against its budget. A figure that is not a number fails. */
record Check(String name, double measured, double budget, String unit, boolean passed) {
    static Check of(String name, double measured, double budget, String unit) {
        return new Check(name, measured, budget, unit, measured <= budget);
    }

    String figures() {
        return String.format(Locale.ROOT, "%.3f %s, budget %s", measured, unit, Words.number(budget));
    }

    String line() {
        return String.format(Locale.ROOT, "%s  %-36s %s", passed ? "ok  " : "FAIL", name, figures());
    }
}
