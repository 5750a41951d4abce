package org.cortiloop.server.training.explain;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cortiloop.server.training.ResultJson;
import org.cortiloop.server.training.classifier.Metrics;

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
        ResultJson numbers() {
            return new ResultJson()
                    .with("hz", hz)
                    .with("lowHz", band.lowHz())
                    .with("highHz", band.highHz())
                    .withAll(metrics);
        }
    }

    /** The band with the lowest loss amid the scrambled rest, where the model meets the spectrum that it knows. */
    Optional<Point> best() {
        return amidScrambled.stream()
                .filter(point -> !Double.isNaN(point.metrics.auc()))
                .min(Comparator.comparingDouble(point -> point.metrics.loss()));
    }

    ResultJson numbers() {
        ResultJson numbers = new ResultJson()
                .with("best", best().map(Point::numbers).orElse(null))
                .with("unfiltered", ResultJson.of(unfiltered));
        byName().forEach((name, points) ->
                numbers.with(name, points.stream().map(Point::numbers).toList()));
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
