package org.cortiloop.drivers.xdf;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cortiloop.drivers.parsing.FileLimits;
import org.cortiloop.dsp.statistics.Descriptive;

/**
 * Brings a stream's time stamps onto the recorder's clock, by a robust straight line through the measured offsets. Each
 * stretch between resets of a clock has its own line.
 */
final class ClockOffsets {
    private static final double RESET_OFFSET_S = 1;

    /** Offsets are measured every few seconds, so stamps this close to a stretch may belong to it. */
    private static final double REACH_S = 10;

    private static final int MAX_STRETCHES = 1000;

    private record Measurement(long position, double timeS, double offsetS) {}

    private record Line(Measurement first, Measurement last, double offsetS, double slope) {
        double distanceS(double stampS) {
            return Math.max(0, Math.max(first.timeS() - stampS, stampS - last.timeS()) - REACH_S);
        }

        long distanceBytes(long position) {
            return Math.max(0, Math.max(first.position() - position, position - last.position()));
        }
    }

    private final List<Measurement> measurements = new ArrayList<>();
    private final List<Line> lines = new ArrayList<>();

    void add(long position, double timeS, double offsetS) {
        if (Double.isFinite(timeS) && Double.isFinite(offsetS)) {
            FileLimits.requireRoom(measurements.size(), FileLimits.MARKERS, "clock offsets");
            measurements.add(new Measurement(position, timeS, offsetS));
        }
    }

    /** To be called once, after the last offset. */
    void fit() {
        int start = 0;
        for (int end = 1; end <= measurements.size(); end++) {
            if (end == measurements.size() || isReset(measurements.get(end - 1), measurements.get(end))) {
                // A lone jump of the offset, while the stream's clock ran on, is a bad measurement.
                boolean outlier = end - start == 1 && measurements.size() > 1 && ranOn(start);
                if (!outlier || (end == measurements.size() && lines.isEmpty())) {
                    FileLimits.requireRoom(lines.size(), MAX_STRETCHES, "clock resets");
                    lines.add(lineThrough(outlier ? measurements.subList(0, 1) : measurements.subList(start, end)));
                }
                start = end;
            }
        }
    }

    /** @param position where the stamp stands in the file, which decides when a reset clock shows a time again */
    double correct(double stampS, long position) {
        Line best = null;
        for (Line line : lines) {
            double nearer = best == null ? 1 : best.distanceS(stampS) - line.distanceS(stampS);
            if (best == null
                    || nearer > 0
                    || (nearer == 0 && line.distanceBytes(position) < best.distanceBytes(position))) {
                best = line;
            }
        }
        return best == null
                ? stampS
                : stampS
                        + best.offsetS()
                        + best.slope() * (stampS - best.first().timeS());
    }

    private boolean ranOn(int index) {
        int later = Math.max(1, index);
        double stepS =
                measurements.get(later).timeS() - measurements.get(later - 1).timeS();
        return stepS >= 0 && stepS < 3 * REACH_S;
    }

    private static boolean isReset(Measurement before, Measurement after) {
        return after.timeS() < before.timeS() || Math.abs(after.offsetS() - before.offsetS()) > RESET_OFFSET_S;
    }

    /** The median slope between points half the stretch apart, then the median offset. */
    private static Line lineThrough(List<Measurement> points) {
        int half = (points.size() + 1) / 2;
        double slope = median(IntStream.range(half, points.size())
                .mapToDouble(
                        i -> (points.get(i).offsetS() - points.get(i - half).offsetS())
                                / (points.get(i).timeS() - points.get(i - half).timeS())));
        Measurement first = points.get(0);
        double offsetS =
                median(points.stream().mapToDouble(point -> point.offsetS() - slope * (point.timeS() - first.timeS())));
        return new Line(first, points.get(points.size() - 1), offsetS, slope);
    }

    private static double median(DoubleStream values) {
        double[] finite = values.filter(Double::isFinite).toArray();
        return finite.length == 0 ? 0 : Descriptive.median(finite);
    }
}
