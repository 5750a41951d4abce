package org.cortiloop.server.training.speller;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.plot.Axis;
import org.cortiloop.server.plot.Figure;
import org.cortiloop.server.plot.Page;

/** What the pages of the speller and of the ERP model share. */
final class ErpCharts {
    private ErpCharts() {}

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
