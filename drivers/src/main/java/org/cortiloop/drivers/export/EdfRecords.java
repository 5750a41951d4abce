package org.cortiloop.drivers.export;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.cortiloop.drivers.parsing.MarkerText;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Gap;

/**
 * How a recording is cut into EDF records, whose duration must fit eight characters.
 *
 * @param keepsGaps whether the file is EDF+D, with every gap of known length between two records
 */
record EdfRecords(int frames, BigDecimal seconds, boolean keepsGaps) {
    /** What EDF+ allows, less some room for annotations. */
    private static final int MAX_SAMPLE_BYTES = 61_440 - 1024;

    private static final double SHORTEST_USEFUL_S = 0.01;
    private static final double LONGEST_USEFUL_S = 10;
    private static final double EXACT = 1e-13;
    private static final long MAX_RECORDS = 99_999_999;

    /** Seeks, in this order: the exact rate, gaps between records, no padding at the end, and records of a second. */
    static EdfRecords choose(ExportSource source, int frameBytes) {
        double rateHz = source.layout.rateHz();
        long gapsDivisor = gapsDivisor(source);
        long fewest = (source.sampleCount - 1) / MAX_RECORDS + 1;
        long most = Math.max(
                fewest, (long) Math.min(Math.floorDiv(MAX_SAMPLE_BYTES, frameBytes), LONGEST_USEFUL_S * rateHz));
        List<EdfRecords> candidates = new ArrayList<>();
        for (int frames = (int) fewest; frames <= most; frames++) {
            BigDecimal seconds = EdfScale.printable(frames / rateHz, RoundingMode.HALF_EVEN);
            if (seconds != null && seconds.signum() > 0) {
                candidates.add(new EdfRecords(frames, seconds, gapsDivisor > 0 && gapsDivisor % frames == 0));
            }
        }
        return candidates.stream()
                .min(Comparator.comparingDouble((EdfRecords records) -> Math.max(EXACT, records.rateError(rateHz)))
                        .thenComparing(records -> records.seconds.doubleValue() < SHORTEST_USEFUL_S)
                        .thenComparing(records -> !records.keepsGaps)
                        .thenComparing(records -> source.sampleCount % records.frames != 0)
                        .thenComparingDouble(records -> Math.abs(Math.log(records.seconds.doubleValue()))))
                .orElseThrow(() -> new InputException(
                        "An EDF header cannot hold a rate of " + rateHz + " Hz; export to brainvision instead."));
    }

    /**
     * What the record length must divide for EDF+D, or 0 if that is not wanted: MNE closes its gaps without moving the
     * markers, and so would misplace or drop any that follows one.
     */
    private static long gapsDivisor(ExportSource source) {
        List<Long> samples = source.gaps.stream()
                .filter(gap -> gap.lostSamples() > 0)
                .map(Gap::sample)
                .toList();
        if (samples.isEmpty()
                || source.markers.stream()
                        .anyMatch(marker -> marker.sample() >= samples.get(0) && !MarkerText.isSegmentStart(marker))) {
            return 0;
        }
        return samples.stream()
                .map(BigInteger::valueOf)
                .reduce(BigInteger.ZERO, BigInteger::gcd)
                .longValue();
    }

    double rateHz() {
        return frames / seconds.doubleValue();
    }

    boolean isExact(double trueRateHz) {
        return rateError(trueRateHz) <= EXACT;
    }

    private double rateError(double trueRateHz) {
        return Math.abs(rateHz() / trueRateHz - 1);
    }
}
