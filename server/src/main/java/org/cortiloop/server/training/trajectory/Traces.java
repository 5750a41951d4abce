package org.cortiloop.server.training.trajectory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cortiloop.decoders.trajectory.Correlation;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.Indices;
import org.cortiloop.dsp.statistics.Vectors;

/** The valid bins of all recordings, one after the other, against which a mapping's answers are scored. */
final class Traces {
    static final double WINDOW_S = 5;

    private static final int SHIFTS = 100;
    private static final double CHANCE_QUANTILE = 0.95;

    final List<BinExtraction.Result> reads;
    final double[] timesS;
    final double[][] actual;
    /** For each bin, its place among the reads. */
    final int[] readOf;
    /** The first bin and the end of each window. */
    final List<int[]> windows = new ArrayList<>();

    /** A window counts if it has half of its bins. */
    private final int leastInWindow;

    /**
     * How one target was decoded. Whatever is undefined, as where the target stood still, is NaN.
     *
     * @param inWindows the correlation in each window
     */
    record Score(double correlation, double rmse, double[] inWindows) {
        double[] defined() {
            return Arrays.stream(inWindows).filter(Double::isFinite).toArray();
        }

        double windowMean() {
            return Descriptive.finiteMean(inWindows);
        }

        double windowDeviation() {
            return Math.sqrt(Descriptive.variance(defined()));
        }
    }

    /** Windows are laid end to end from the span's start. */
    Traces(List<BinExtraction.Result> reads, double fromS) {
        this.reads = reads;
        timesS = reads.stream()
                .flatMapToDouble(read -> Arrays.stream(read.binned().timesS()))
                .toArray();
        actual = reads.stream()
                .flatMap(read -> Arrays.stream(read.binned().targets()))
                .toArray(double[][]::new);
        readOf = IntStream.range(0, reads.size())
                .flatMap(
                        read -> Arrays.stream(reads.get(read).binned().timesS()).mapToInt(time -> read))
                .toArray();
        double binS = IntStream.range(1, timesS.length)
                .mapToDouble(bin -> timesS[bin] - timesS[bin - 1])
                .filter(seconds -> seconds > 0)
                .min()
                .orElse(WINDOW_S);
        // A bin belongs to the window that holds its middle.
        IntToDoubleFunction windowOf = bin -> Math.floor((timesS[bin] - binS / 2 - fromS) / WINDOW_S);
        for (int first = 0, end = 1; end <= timesS.length; end++) {
            if (end == timesS.length
                    || readOf[end] != readOf[first]
                    || windowOf.applyAsDouble(end) != windowOf.applyAsDouble(first)) {
                windows.add(new int[] {first, end});
                first = end;
            }
        }
        leastInWindow = (int) Math.max(3, Math.round(WINDOW_S / binS / 2));
    }

    Score score(double[][] decoded, int target) {
        double meanSquare = scored(decoded, target, 0, actual.length)
                .mapToDouble(bin -> decoded[bin][target] - actual[bin][target])
                .map(error -> error * error)
                .average()
                .orElse(Double.NaN);
        return new Score(
                Correlation.of(actual, decoded, target, 0, actual.length),
                Math.sqrt(meanSquare),
                windows.stream()
                        .mapToDouble(window ->
                                scored(decoded, target, window[0], window[1]).count() < leastInWindow
                                        ? Double.NaN
                                        : Correlation.of(actual, decoded, target, window[0], window[1]))
                        .toArray());
    }

    /** The bins that have an answer, and a value of some target. */
    int[] scored(double[][] decoded) {
        return Indices.where(
                actual.length,
                bin -> !Double.isNaN(decoded[bin][0])
                        && Arrays.stream(actual[bin]).anyMatch(Double::isFinite));
    }

    /**
     * The mean correlation that 95 of 100 shifts in time stay below. A shift keeps how smooth both traces are, which is
     * what makes them agree by chance.
     */
    double chance(double[][] decoded) {
        int[] bins = scored(decoded);
        double[][] wanted = Indices.pick(actual, bins);
        double[][] shifted = new double[bins.length][];
        double[] means = new double[SHIFTS];
        for (int s = 0; s < SHIFTS; s++) {
            int shift = (int) (bins.length * (0.1 + 0.8 * s / (SHIFTS - 1)));
            Arrays.setAll(shifted, i -> decoded[bins[(i + shift) % bins.length]]);
            means[s] = Descriptive.finiteMean(
                    Vectors.of(wanted[0].length, target -> Correlation.of(wanted, shifted, target, 0, bins.length)));
        }
        return Descriptive.quantile(means, CHANCE_QUANTILE);
    }

    private IntStream scored(double[][] decoded, int target, int from, int to) {
        return IntStream.range(from, to).filter(bin -> !Double.isNaN(actual[bin][target] + decoded[bin][target]));
    }
}
