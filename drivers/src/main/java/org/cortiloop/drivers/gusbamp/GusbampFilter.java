package org.cortiloop.drivers.gusbamp;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/**
 * An entry of the library's filter tables. The vendor may ship other tables, so an index is never assumed.
 *
 * @param lowerHz 0 for no corner on that side, as for {@code upperHz}
 */
record GusbampFilter(int index, float rateHz, float lowerHz, float upperHz) {
    private static final double TOLERANCE = 1e-3;

    static int bandPass(List<GusbampFilter> table, GusbampSettings settings) {
        return choose(
                table,
                settings,
                "bandPassHz",
                filter -> isNear(filter.lowerHz, settings.bandPassHz().get(0))
                        && isNear(filter.upperHz, settings.bandPassHz().get(1)),
                filter -> "[" + Words.number(filter.lowerHz) + ", " + Words.number(filter.upperHz) + "]");
    }

    static int notch(List<GusbampFilter> table, GusbampSettings settings) {
        double wantedHz = Objects.requireNonNull(settings.notchHz());
        return choose(
                table,
                settings,
                "notchHz",
                filter -> isNear(filter.centreHz(), wantedHz),
                filter -> Words.number(filter.centreHz()));
    }

    private double centreHz() {
        return (lowerHz + upperHz) / 2.0;
    }

    private static int choose(
            List<GusbampFilter> table,
            GusbampSettings settings,
            String key,
            Predicate<GusbampFilter> fits,
            Function<GusbampFilter, String> words) {
        List<GusbampFilter> atRate = table.stream()
                .filter(filter -> isNear(filter.rateHz, settings.rateHz()))
                .toList();
        return atRate.stream()
                .filter(fits)
                .findFirst()
                .orElseThrow(() -> new InputException("The g.USBamp has no such filter at " + settings.rateHz()
                        + " Hz; leave amplifier." + key + " out"
                        + (atRate.isEmpty()
                                ? ""
                                : ", or set it to one of "
                                        + Words.list(atRate.stream()
                                                .map(words)
                                                .distinct()
                                                .toList()))
                        + "."))
                .index();
    }

    private static boolean isNear(double listed, double wanted) {
        return Math.abs(listed - wanted) <= TOLERANCE * wanted;
    }
}
