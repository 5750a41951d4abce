package org.cortiloop.drivers.parsing;

import java.util.ArrayList;
import java.util.List;
import org.cortiloop.dsp.signal.Gap;

/**
 * Makes sense of the time stamps of a regular signal, in one pass and little memory: finds its gaps, and evens out the
 * jitter so that events can be placed.
 *
 * <p>A late stamp alone is no gap, since samples often arrive in bursts. A gap is a delay that the next second does not
 * make up for, and that exceeds either 0.1 s or four times the jitter around it.
 */
public final class Stamps {
    private static final double SURE_GAP_S = 0.1;
    private static final double LEAST_GAP_SAMPLES = 0.75;
    private static final double JITTER_FACTOR = 4;
    private static final double RESTART_S = 1;
    private static final double FIT_S = 5;

    /** A run of samples with a straight line through their stamps. */
    private record Piece(long firstSample, long count, double startS, double stepS) {}

    private final double stepS;
    private final int lookAround;
    private final double[] recent;
    private final List<Gap> gaps = new ArrayList<>();
    private final List<Piece> pieces = new ArrayList<>();
    private long received;
    private long judged;
    private long stretchStart;
    private long pieceStart;
    private double pieceOriginS;
    private double sumS;
    private double weightedSumS;
    private long steps;
    private double steppedS;
    private double shortestStepS = Double.POSITIVE_INFINITY;
    private double longestStepS = Double.NEGATIVE_INFINITY;

    /** @param rateHz need only be roughly right */
    public Stamps(double rateHz) {
        stepS = 1 / rateHz;
        lookAround = (int) Math.max(4, Math.min(4096, rateHz));
        recent = new double[2 * lookAround + 2];
    }

    public void add(double stampS) {
        recent[(int) (received++ % recent.length)] = stampS;
        if (received - judged > lookAround) {
            judge(judged++);
        }
    }

    /** Must be called after the last stamp, and before any question. */
    public void finish() {
        while (judged < received) {
            judge(judged++);
        }
        closePiece(received);
    }

    public List<Gap> gaps() {
        return gaps;
    }

    /** The rate that the stamps show between the gaps; NaN if there are too few. */
    public double measuredRateHz() {
        return steps / steppedS;
    }

    /** The fraction by which jitter and rounding may have put {@link #measuredRateHz()} off. */
    public double rateUncertainty() {
        return (longestStepS - shortestStepS) * (gaps.size() + 1) / steppedS;
    }

    /** The nearest sample. A time within a gap gives the first sample after it, one before the start a negative. */
    public long sampleAt(double timeS) {
        if (pieces.isEmpty()) {
            return 0;
        }
        int index = BinarySearch.lastWhere(pieces, candidate -> candidate.startS() <= timeS);
        Piece piece = pieces.get(index);
        long offset = Math.round(Math.max(-1e15, Math.min(1e15, (timeS - piece.startS()) / piece.stepS())));
        return piece.firstSample() + (index + 1 < pieces.size() ? Math.min(offset, piece.count()) : offset);
    }

    private double stamp(long sample) {
        return recent[(int) (sample % recent.length)];
    }

    private void judge(long sample) {
        if (sample > 0) {
            double step = stamp(sample) - stamp(sample - 1);
            boolean restarted = step < -RESTART_S;
            if (restarted || (step - stepS > LEAST_GAP_SAMPLES * stepS && delayLasts(sample))) {
                double lost = step / stepS - 1;
                FileLimits.add(gaps, new Gap(sample, lost > 0 && lost < 1e15 ? Math.round(lost) : 0));
                stretchStart = sample;
                closePiece(sample);
            } else {
                steps++;
                steppedS += step;
                shortestStepS = Math.min(shortestStepS, step);
                longestStepS = Math.max(longestStepS, step);
            }
        }
        if (sample - pieceStart >= Math.max(256, FIT_S / stepS) && received - sample >= lookAround) {
            closePiece(sample);
        }
        if (sample == pieceStart) {
            pieceOriginS = stamp(sample);
        }
        sumS += stamp(sample) - pieceOriginS;
        weightedSumS += (sample - pieceStart) * (stamp(sample) - pieceOriginS);
    }

    private boolean delayLasts(long sample) {
        double latestBefore = Double.NEGATIVE_INFINITY;
        double earliestBefore = Double.POSITIVE_INFINITY;
        double earliestAfter = Double.POSITIVE_INFINITY;
        for (int away = 0; away < lookAround; away++) {
            if (sample - 1 - away >= stretchStart) {
                double delay = stamp(sample - 1 - away) + (away + 1) * stepS;
                latestBefore = Math.max(latestBefore, delay);
                earliestBefore = Math.min(earliestBefore, delay);
            }
            if (sample + away < received) {
                earliestAfter = Math.min(earliestAfter, stamp(sample + away) - away * stepS);
            }
            if (earliestAfter - latestBefore <= LEAST_GAP_SAMPLES * stepS) {
                return false;
            }
        }
        // The first samples have too little before them to show the jitter.
        double jitterS = sample < 4 ? Double.POSITIVE_INFINITY : latestBefore - earliestBefore;
        return earliestAfter - latestBefore > Math.min(SURE_GAP_S, JITTER_FACTOR * jitterS);
    }

    private void closePiece(long end) {
        double count = (double) (end - pieceStart);
        if (count > 0) {
            double middle = (count - 1) / 2;
            double fitted = (weightedSumS - middle * sumS) / (count * (count * count - 1) / 12);
            double slope = fitted > 0 ? fitted : stepS;
            pieces.add(new Piece(pieceStart, end - pieceStart, pieceOriginS + sumS / count - slope * middle, slope));
        }
        pieceStart = end;
        sumS = 0;
        weightedSumS = 0;
    }
}
