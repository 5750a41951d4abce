package org.cortiloop.server.training.classifier;

import java.io.IOException;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.decoders.classify.WindowScorer;
import org.cortiloop.decoders.features.FilteredWindows;
import org.cortiloop.dsp.filter.Biquad;
import org.cortiloop.server.engine.model.Job;
import org.jspecify.annotations.Nullable;

/**
 * An unbroken piece of a trial, filtered just as the live loop would: each window in it is one that a model could meet.
 *
 * @param trial its place in the data set's trials
 * @param values in microvolts, channel after channel; it holds at least one window
 */
public record FilteredStretch(int trial, int rowCount, float[] values) {
    /** Those that cover the windows of all valid steps that lie inside a trial, in order. */
    public static List<FilteredStretch> of(Dataset data, Inputs inputs, List<Biquad> filter, Job.Meter meter)
            throws IOException {
        Gatherer gatherer = new Gatherer();
        data.play(
                meter,
                "Reading",
                (layout, signal) -> new WindowScorer(inputs, List.of(filter), layout, signal, gatherer),
                gatherer);
        gatherer.finish();
        return gatherer.stretches;
    }

    /** The most that {@link #of} holds at once. It reads no signal. */
    public static long bytesNeeded(Dataset data, Inputs inputs) {
        DoubleSummaryStatistics rows = data.trials().stream()
                .mapToDouble(trial -> (double) (trial.end() - trial.cue()) / data.rateHzOf(trial))
                .map(seconds ->
                        seconds - Math.max(0, data.labelling().fromS() - inputs.windowRows() / inputs.rowRateHz()))
                .map(seconds -> seconds * inputs.rowRateHz())
                .summaryStatistics();
        // A stretch is gathered in doubles.
        return (long) (inputs.channels().size() * (Float.BYTES * rows.getSum() + Double.BYTES * rows.getMax()));
    }

    private static final class Gatherer implements WindowScorer.Function, Dataset.Listener {
        private final List<FilteredStretch> stretches = new ArrayList<>();
        private final List<double[]> rows = new ArrayList<>();
        private @Nullable FilteredWindows latest;
        private int openTrial = -1;
        private long rowsTaken;

        @Override
        public double score(FilteredWindows windows, boolean teaches) {
            latest = windows;
            return 0;
        }

        @Override
        public void onStep(int trial, long sample, double score, boolean inside) {
            boolean usable = inside && !Double.isNaN(score);
            if (!usable || trial != openTrial) {
                finish();
            }
            if (usable) {
                FilteredWindows windows = Objects.requireNonNull(latest);
                int count = windows.rowCount();
                long fresh = rows.isEmpty() ? count : Math.min(count, windows.rowsSoFar() - rowsTaken);
                for (int row = count - (int) fresh; row < count; row++) {
                    rows.add(windows.row(0, row).clone());
                }
                openTrial = trial;
                rowsTaken = windows.rowsSoFar();
            }
        }

        void finish() {
            if (!rows.isEmpty()) {
                int channels = rows.get(0).length;
                float[] values = new float[Math.multiplyExact(channels, rows.size())];
                for (int row = 0; row < rows.size(); row++) {
                    for (int channel = 0; channel < channels; channel++) {
                        values[channel * rows.size() + row] = (float) rows.get(row)[channel];
                    }
                }
                stretches.add(new FilteredStretch(openTrial, rows.size(), values));
                rows.clear();
            }
        }
    }
}
