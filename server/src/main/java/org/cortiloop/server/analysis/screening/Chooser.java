package org.cortiloop.server.analysis.screening;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.statistics.PermutationTest;
import org.cortiloop.server.analysis.screening.ScreeningResult.Peak;
import org.cortiloop.server.analysis.screening.ScreeningResult.Suggestion;

/** Reads peaks off the map, and grows the best plausible one into channels and a band. */
final class Chooser {
    private static final int MAX_CHANNELS = 3;
    /** Neighbouring frequencies and further channels join if they have this share of the best one's r². */
    private static final double JOINING_SHARE = 0.8;
    /** A narrower band makes the loop's half-second spectrum needlessly noisy. */
    private static final double LEAST_HALF_WIDTH_HZ = 2;
    /** To either side of the peak, as a share of its frequency: 4 Hz at 20 Hz. */
    private static final double WIDEST_SHARE = 0.2;

    /** Keeps eye movements out of a band whose peak is the lowest mu. */
    private static final double LOWEST_EDGE_HZ = 7;

    private record Point(int channel, int bin) {}

    private final ScreeningResult.R2Map map;
    private final PermutationTest test;
    private final double threshold;
    private final Plausibility plausibility;
    private final Set<Integer> namedChannels;
    private final List<Band> namedBands;
    private final double[] hz;

    /** The clinician's channels, as rows of the map, and bands are empty where there is no wish. */
    Chooser(
            ScreeningResult.R2Map map,
            PermutationTest test,
            double threshold,
            Plausibility plausibility,
            Set<Integer> namedChannels,
            List<Band> namedBands) {
        this.map = map;
        this.test = test;
        this.threshold = threshold;
        this.plausibility = plausibility;
        this.namedChannels = namedChannels;
        this.namedBands = namedBands;
        hz = map.hz();
    }

    List<Peak> peakOfEachChannel() {
        return IntStream.range(0, map.channels().size())
                .mapToObj(channel -> peak(strongest(pointsOf(channel)).orElseThrow()))
                .sorted(Comparator.comparingDouble(Peak::r2).reversed())
                .toList();
    }

    Optional<Peak> bestSensorimotorDrop() {
        return strongest(points().filter(point -> plausibility.isSensorimotorDrop(point.channel(), point.bin())))
                .map(this::peak);
    }

    Suggestion suggest() {
        List<Point> preferred = preferred();
        return strongest(preferred.stream()).map(best -> grow(best, preferred)).orElse(Suggestion.NONE);
    }

    /** Up to so many channels whose power changes plausibly in this direction within the bands, the strongest first. */
    List<String> significantChannels(int sign, List<Band> bands, int count) {
        return preferred().stream()
                .filter(point ->
                        sign(point) == sign && bandAt(bands, point.bin()).isPresent())
                .sorted(Comparator.comparingDouble(this::r2).reversed())
                .map(point -> map.channels().get(point.channel()))
                .distinct()
                .limit(count)
                .toList();
    }

    /** The significant points that are allowed; of a cap, only those of the motor strip if it has any. */
    private List<Point> preferred() {
        List<Point> candidates = points().filter(point -> r2(point) > threshold && isAllowed(point))
                .toList();
        List<Point> sensorimotor = candidates.stream()
                .filter(point -> plausibility.isSensorimotor(point.channel()))
                .toList();
        return sensorimotor.isEmpty() ? candidates : sensorimotor;
    }

    private Suggestion grow(Point best, List<Point> candidates) {
        int low = edge(best, -1);
        int high = edge(best, 1);
        ToDoubleFunction<Integer> strength = channel -> sign(best)
                * Arrays.stream(map.signedR2()[channel], low, high + 1)
                        .average()
                        .orElseThrow();
        Stream<Integer> others = candidates.stream()
                .filter(point -> point.bin() >= low && point.bin() <= high && point.channel() != best.channel())
                .map(Point::channel)
                .distinct()
                .filter(channel ->
                        strength.applyAsDouble(channel) >= JOINING_SHARE * strength.applyAsDouble(best.channel()))
                .sorted(Comparator.comparingDouble(strength).reversed());
        List<String> channels = Stream.concat(Stream.of(best.channel()), others)
                .limit(MAX_CHANNELS)
                .map(map.channels()::get)
                .toList();
        Band limits = bandAt(namedBands, best.bin()).orElse(new Band(LOWEST_EDGE_HZ, Double.POSITIVE_INFINITY));
        double halfBinHz = hz[0] / 2;
        double lowHz = Math.min(hz[low] - halfBinHz, hz[best.bin()] - LEAST_HALF_WIDTH_HZ);
        double highHz = Math.max(hz[high] + halfBinHz, hz[best.bin()] + LEAST_HALF_WIDTH_HZ);
        List<Double> band = List.of(
                Math.max(Math.rint(2 * lowHz) / 2, Math.max(limits.lowHz(), halfBinHz)),
                Math.min(Math.rint(2 * highHz) / 2, Math.min(limits.highHz(), hz[hz.length - 1] + halfBinHz)));
        return new Suggestion(channels, List.of(band), sign(best), peak(best));
    }

    /** The last bin, going one way from the peak, that still belongs to it. */
    private int edge(Point best, int direction) {
        int bin = best.bin();
        while (bin + direction >= 0 && bin + direction < hz.length) {
            Point next = new Point(best.channel(), bin + direction);
            if (sign(next) != sign(best)
                    || r2(next) < JOINING_SHARE * r2(best)
                    || !isAllowed(next)
                    || Math.abs(hz[next.bin()] - hz[best.bin()]) > WIDEST_SHARE * hz[best.bin()]) {
                break;
            }
            bin = next.bin();
        }
        return bin;
    }

    /** Naming channels overrules doubts about the site, and naming bands those about the frequency. */
    private boolean isAllowed(Point point) {
        boolean site = namedChannels.isEmpty()
                ? plausibility.doubtAboutSite(point.channel()).isEmpty()
                : namedChannels.contains(point.channel());
        boolean frequency = namedBands.isEmpty()
                ? plausibility.doubtAboutFrequency(point.channel(), point.bin()).isEmpty()
                : bandAt(namedBands, point.bin()).isPresent();
        return site && frequency && !plausibility.isNearMains(point.bin());
    }

    private Optional<Band> bandAt(List<Band> bands, int bin) {
        return bands.stream()
                .filter(band -> hz[bin] >= band.lowHz() && hz[bin] <= band.highHz())
                .findFirst();
    }

    private Stream<Point> points() {
        return IntStream.range(0, map.channels().size()).boxed().flatMap(this::pointsOf);
    }

    private Stream<Point> pointsOf(int channel) {
        return IntStream.range(0, hz.length).mapToObj(bin -> new Point(channel, bin));
    }

    private Optional<Point> strongest(Stream<Point> points) {
        return points.max(Comparator.comparingDouble(this::r2));
    }

    private double r2(Point point) {
        return Math.abs(map.signedR2()[point.channel()][point.bin()]);
    }

    private int sign(Point point) {
        return map.signedR2()[point.channel()][point.bin()] < 0 ? -1 : 1;
    }

    private Peak peak(Point point) {
        return new Peak(
                map.channels().get(point.channel()),
                hz[point.bin()],
                r2(point),
                sign(point),
                test.p(r2(point)),
                r2(point) > threshold,
                plausibility.caution(point.channel(), point.bin()));
    }
}
