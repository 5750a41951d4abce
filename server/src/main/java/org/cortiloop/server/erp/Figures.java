package org.cortiloop.server.erp;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.models.Job;
import org.cortiloop.server.plot.Axis;
import org.cortiloop.server.plot.Figure;
import org.cortiloop.server.plot.Page;
import org.jspecify.annotations.Nullable;

/** Numbers for people, and for JSON. */
final class Figures {
    private static final String UNKNOWN = "\u2013";

    private Figures() {}

    static String decimals(double value, int places) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%." + places + "f", value) : UNKNOWN;
    }

    static String percent(double share) {
        return Double.isFinite(share) ? decimals(100 * share, 0) + " %" : UNKNOWN;
    }

    /** JSON has no NaN. */
    static @Nullable Double orNull(double value) {
        return Double.isFinite(value) ? value : null;
    }

    /** An axis that reaches as far below 0 as above, and holds all the values. */
    static Axis around0(String title, Stream<double[]> series) {
        double reach = Axis.upTo(
                        "",
                        series.flatMapToDouble(Arrays::stream)
                                .map(Math::abs)
                                .max()
                                .orElse(1))
                .high();
        return Axis.of(title, -reach, reach);
    }

    /** Small charts, three to a row, each row under the names of its charts. */
    static void addInRows(Page page, List<String> names, List<? extends Figure> charts) {
        for (int first = 0; first < charts.size(); first += 3) {
            int end = Math.min(charts.size(), first + 3);
            page.figure(
                    Words.list(names.subList(first, end)),
                    charts.subList(first, end).toArray(Figure[]::new));
        }
    }

    static String fileNames(Job job) {
        return Words.list(job.inputs().stream()
                .map(input -> String.valueOf(input.path().getFileName()))
                .toList());
    }
}
