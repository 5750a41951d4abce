package org.cortiloop.benchmarks.gate;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.cortiloop.dsp.input.Words;

/** One figure against its budget. A figure that is not a number fails. */
record Check(String name, double measured, double budget, String unit, boolean passed) {
    private static final MathContext SHOWN_DIGITS = new MathContext(4);

    static Check of(String name, double measured, double budget, String unit) {
        return new Check(name, measured, budget, unit, measured <= budget);
    }

    String figures() {
        String shown = Double.isFinite(measured)
                ? BigDecimal.valueOf(measured)
                                .round(SHOWN_DIGITS)
                                .stripTrailingZeros()
                                .toPlainString() + " " + unit
                : "not measurable";
        return shown + ", budget " + Words.number(budget);
    }

    /** What to do if it is missed. The unit tells the kind of check, whichever paradigm it was made on. */
    String advice() {
        return switch (unit) {
            case "bytes", "pauses" ->
                "The loop made garbage. Until Java has compiled it, it does, so first run this on an idle machine."
                        + " If it stays, look for an allocation in the step.";
            case "ms" ->
                "First run this on an idle machine. If it stays, lighten the protocol (fewer channels or bands, a"
                        + " longer step), or set another budget with --budgets.";
            case "R" ->
                "First run this on an idle machine. If it stays, benchmarks/scripts/jmh shows which stage is slow.";
            default ->
                "First run this on an idle machine. If it stays, 'cortiloop doctor' checks the machine, and"
                        + " 'cortiloop bench' with the same protocol and size plots the latency.";
        };
    }

    String line() {
        return String.format(Locale.ROOT, "%s  %-36s %s", passed ? "ok  " : "FAIL", name, figures())
                + (passed ? "" : "\n      " + advice());
    }
}
