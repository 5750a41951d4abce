package org.cortiloop.server.training.classifier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.cortiloop.dsp.statistics.Descriptive;

/**
 * The scores of one trial.
 *
 * @param samples where each valid step, or each segment, ends
 * @param scores the log odds of class 0
 * @param invalidSteps those that were invalid or held, and have no score
 */
public record TrialScores(Trial trial, long[] samples, double[] scores, int invalidSteps) {
    /** Gathers them step by step. */
    public static final class Builder {
        private final Trial trial;
        private final LongStream.Builder samples = LongStream.builder();
        private final DoubleStream.Builder scores = DoubleStream.builder();
        private int invalidSteps;

        public Builder(Trial trial) {
            this.trial = trial;
        }

        /** NaN counts as an invalid step. */
        public void add(long sample, double score) {
            if (Double.isNaN(score)) {
                invalidSteps++;
            } else {
                samples.add(sample);
                scores.add(score);
            }
        }

        public TrialScores build() {
            return new TrialScores(
                    trial, samples.build().toArray(), scores.build().toArray(), invalidSteps);
        }
    }

    /** Makes one of each trial's pieces, which stand together. */
    static List<TrialScores> joined(List<TrialScores> pieces) {
        List<Builder> wholes = new ArrayList<>();
        for (TrialScores piece : pieces) {
            if (wholes.isEmpty() || !wholes.get(wholes.size() - 1).trial.sharesOriginWith(piece.trial)) {
                wholes.add(new Builder(piece.trial));
            }
            Builder whole = wholes.get(wholes.size() - 1);
            whole.invalidSteps += piece.invalidSteps;
            for (int step = 0; step < piece.scores.length; step++) {
                whole.add(piece.samples[step], piece.scores[step]);
            }
        }
        return wholes.stream().map(Builder::build).toList();
    }

    /** The scores of all valid steps of one class. */
    static double[] ofClass(List<TrialScores> all, int label) {
        return all.stream()
                .filter(one -> one.trial.label() == label)
                .flatMapToDouble(one -> Arrays.stream(one.scores))
                .toArray();
    }

    /** NaN if no step was valid. */
    public double mean() {
        return Descriptive.mean(scores);
    }
}
