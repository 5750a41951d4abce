package org.cortiloop.server.classify;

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
@SuppressWarnings("ArrayRecordComponent")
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

    /** NaN if no step was valid. */
    public double mean() {
        return Descriptive.mean(scores);
    }
}
