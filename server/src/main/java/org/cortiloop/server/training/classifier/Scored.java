package org.cortiloop.server.training.classifier;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.cortiloop.decoders.classify.Labelling;
import org.cortiloop.drivers.parsing.BinarySearch;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.server.analysis.progress.FeedbackQuality;
import org.cortiloop.server.engine.model.Job;

/**
 * A model's scores on a data set.
 *
 * @param settled of each of its trials, from {@link Labelling#fromS} on
 * @param fromCues of each of its {@link Dataset#whole} trials, from the cue on
 */
public record Scored(List<TrialScores> settled, List<TrialScores> fromCues) {
    /** Gives the score of a valid step, just after its scorer has ended it. */
    public interface Rescoring {
        /**
         * Returns the score that counts.
         *
         * @param trial the place of the trial that holds the step; outside those, of the last one that began before it
         * @param settled whether it holds the step
         */
        double of(int trial, boolean settled, double score);
    }

    /** Plays the data set once. */
    public static Scored of(Dataset data, Job.Meter meter, Dataset.Binding binding, Rescoring rescoring)
            throws IOException {
        List<Trial> trials = data.trials();
        List<TrialScores.Builder> settled =
                trials.stream().map(TrialScores.Builder::new).toList();
        List<TrialScores.Builder> fromCues =
                data.whole().stream().map(TrialScores.Builder::new).toList();
        Dataset whole =
                new Dataset(data.sources(), new Labelling(data.labelling().classes(), 0, 0), data.whole());
        whole.play(meter, "Scoring", binding, (place, sample, score, inside) -> {
            Trial cued = data.whole().get(place);
            int nearest = Math.max(
                    0,
                    BinarySearch.lastWhere(
                            trials,
                            one -> one.source() < cued.source()
                                    || (one.source() == cued.source() && one.cue() < sample)));
            Trial trial = trials.get(nearest);
            boolean holds = trial.source() == cued.source()
                    && sample <= trial.end()
                    && sample - trial.cue()
                            >= Math.max(
                                    1,
                                    StepClock.samplesCovering(data.labelling().fromS(), data.rateHzOf(trial)));
            double counted = Double.isNaN(score) ? score : rescoring.of(nearest, holds, score);
            fromCues.get(place).add(sample, counted);
            if (holds) {
                settled.get(nearest).add(sample, counted);
            }
        });
        return new Scored(built(settled), built(fromCues));
    }

    /** The first class counts as movement. */
    FeedbackQuality quality(Dataset data, double stepMs) {
        return FeedbackQuality.of(
                fromCues.stream()
                        .map(one -> {
                            double rateHz = data.rateHzOf(one.trial());
                            return new FeedbackQuality.Stretch(
                                    one.trial().label() == 0,
                                    (double) one.trial().cue() / rateHz,
                                    Arrays.stream(one.samples())
                                            .mapToDouble(sample -> (double) sample / rateHz)
                                            .toArray(),
                                    one.scores());
                        })
                        .toList(),
                stepMs);
    }

    private static List<TrialScores> built(List<TrialScores.Builder> builders) {
        return builders.stream().map(TrialScores.Builder::build).toList();
    }
}
