package org.cortiloop.server.training.explain;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cortiloop.server.training.classifier.Metrics;
import org.jspecify.annotations.Nullable;

/**
 * How a classifier fares on some trials under each filter.
 *
 * @param bandPass only a band is kept
 * @param amidScrambled the same bands, with the rest of the spectrum in random phases
 * @param lowPass all below a frequency is kept
 */
record FilterSweeps(Metrics unfiltered, List<Point> bandPass, List<Point> amidScrambled, List<Point> lowPass) {
    /** {@code hz} is a band's centre, or a low-pass's edge. */
    record Point(double hz, Passband band, Metrics metrics) {
        Map<String, @Nullable Object> numbers() {
            Map<String, @Nullable Object> numbers = new LinkedHashMap<>();
            numbers.put("hz", hz);
            numbers.put("lowHz", band.lowHz());
            numbers.put("highHz", band.highHz());
            numbers.putAll(metrics.numbers());
            return numbers;
        }
    }

    /** The band with the lowest loss amid the scrambled rest, where the model meets the spectrum that it knows. */
    Optional<Point> best() {
        return amidScrambled.stream()
                .filter(point -> !Double.isNaN(point.metrics.auc()))
                .min(Comparator.comparingDouble(point -> point.metrics.loss()));
    }

    Map<String, @Nullable Object> numbers() {
        Map<String, @Nullable Object> numbers = new LinkedHashMap<>();
        numbers.put("best", best().map(Point::numbers).orElse(null));
        numbers.put("unfiltered", unfiltered.numbers());
        byName().forEach((name, points) ->
                numbers.put(name, points.stream().map(Point::numbers).toList()));
        return numbers;
    }

    Map<String, List<Point>> byName() {
        Map<String, List<Point>> sweeps = new LinkedHashMap<>();
        sweeps.put("bandPass", bandPass);
        sweeps.put("amidScrambled", amidScrambled);
        sweeps.put("lowPass", lowPass);
        return sweeps;
    }
}
