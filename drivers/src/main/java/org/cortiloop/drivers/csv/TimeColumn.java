package org.cortiloop.drivers.csv;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cortiloop.drivers.parsing.Heading;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.Stamps;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Gap;
import org.jspecify.annotations.Nullable;

/** Finds the rate and the gaps in a column of times, which may be rounded or jittery. */
final class TimeColumn {
    private static final int SAMPLED = 4096;
    private static final double AGREEMENT = 0.01;

    private final Heading heading;
    private final @Nullable Double givenRateHz;
    private final double[] first = new double[SAMPLED];
    private int count;
    private @Nullable Stamps stamps;
    private double lastS = Double.NaN;
    private double largestS;
    private long backwardsLine;

    TimeColumn(Heading heading, @Nullable Double givenRateHz) {
        this.heading = heading;
        this.givenRateHz = givenRateHz;
    }

    void add(double timeS, long line) {
        if (timeS < lastS && backwardsLine == 0) {
            backwardsLine = line;
        }
        lastS = timeS;
        largestS = Math.max(largestS, Math.abs(timeS));
        if (count < SAMPLED) {
            first[count++] = timeS;
        } else {
            stamps().add(timeS);
        }
    }

    /** The rate, and the gaps. */
    record Timing(double rateHz, List<Gap> gaps) {}

    Timing finish(List<String> warnings) {
        if (count < 2 && givenRateHz != null) {
            return new Timing(givenRateHz, List.of());
        }
        Stamps all = stamps();
        all.finish();
        if (backwardsLine > 0) {
            warnings.add("The time goes backwards in line " + backwardsLine
                    + "; the rows were read in the order in which they stand.");
        }
        double measuredHz = all.measuredRateHz();
        if (givenRateHz != null) {
            if (!(Math.abs(measuredHz / givenRateHz - 1) <= AGREEMENT)) {
                warnings.add("The column " + Numbers.quote(heading.name()) + " suggests " + Words.number(measuredHz)
                        + " Hz; the " + Words.number(givenRateHz) + " Hz of --rate was used.");
            }
            return new Timing(givenRateHz, all.gaps());
        }
        if (heading.unit().isEmpty() && measuredHz < 2 + AGREEMENT) {
            throw new InputException(
                    "The column " + Numbers.quote(heading.name()) + " rises by " + Words.number(1 / measuredHz)
                            + " a row, which may not be seconds; head it 'time (ms)' or 'time (s)', or give --rate.");
        }
        double slack =
                Math.min(AGREEMENT / 2, all.rateUncertainty()) + 4 * Math.ulp(largestS) * measuredHz / count + 1e-12;
        return new Timing(simplest(measuredHz, slack), all.gaps());
    }

    /** The number with the fewest decimals that the times allow. */
    private static double simplest(double rateHz, double slack) {
        for (double scale = 1; scale <= 1e9; scale *= 10) {
            double rounded = Math.rint(rateHz * scale) / scale;
            if (Math.abs(rounded - rateHz) <= slack * rateHz) {
                return rounded;
            }
        }
        return rateHz;
    }

    private Stamps stamps() {
        if (stamps == null) {
            double stepS = count < 2 ? 0 : typicalStepS();
            if (!(stepS > 0) && givenRateHz == null) {
                throw new InputException("The column " + Numbers.quote(heading.name())
                        + " does not rise from row to row; sort the rows by time, or give --rate.");
            }
            stamps = new Stamps(stepS > 0 ? 1 / stepS : Objects.requireNonNull(givenRateHz));
            Arrays.stream(first, 0, count).forEach(stamps::add);
        }
        return stamps;
    }

    private double typicalStepS() {
        double[] steps = stepsOver(1);
        double median = steps[(steps.length - 1) / 2];
        double[] usual = Arrays.stream(steps)
                .filter(step -> Math.abs(step - median) < 0.6 * median)
                .toArray();
        if (usual.length >= 0.8 * steps.length) {
            return Arrays.stream(usual).average().orElse(0);
        }
        // Coarse or bursty times show their rate only over many rows.
        double[] spans = stepsOver(Math.max(1, Math.min(256, count / 8)));
        return spans[(spans.length - 1) / 2];
    }

    private double[] stepsOver(int rows) {
        return IntStream.range(rows, count)
                .mapToDouble(i -> (first[i] - first[i - rows]) / rows)
                .sorted()
                .toArray();
    }
}
