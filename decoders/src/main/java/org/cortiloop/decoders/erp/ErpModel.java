package org.cortiloop.decoders.erp;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.decoders.linear.LinearRule;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.Vectors;

/**
 * Predicts the target ERP of each scalp channel as a weighted sum of intracranial ones, after Kaur, Shih and Krusienski.
 *
 * @param taper the share of a waveform that the cosine window's two slopes take up
 * @param regressions for each target, with a weight for each input
 */
public record ErpModel(
        List<String> inputs, List<String> targets, double taper, List<LinearRule> regressions, boolean simulated) {
    public static final String KIND = "erp-model";

    private static final int VERSION = 1;

    /** The largest errors are put down to artefacts. */
    private static final double DROPPED_SHARE = 0.05;

    public ErpModel {
        if (inputs.isEmpty()
                || targets.isEmpty()
                || !(taper >= 0 && taper <= 1)
                || regressions.size() != targets.size()
                || regressions.stream().anyMatch(one -> one.weights().length != inputs.size())) {
            throw new IllegalArgumentException("The weights do not fit the channels");
        }
    }

    /** A regression for each target. Waveforms are by channel and then by sample, as {@link ErpShape} makes them. */
    public static List<LinearRule> fit(double[][] inputs, double[][] targets, StepwiseRegression.Rules rules) {
        double[][] rows = bySample(inputs);
        return Arrays.stream(targets)
                .map(target -> StepwiseRegression.fit(rows, target, rules))
                .toList();
    }

    /** The mean absolute error in standard deviations of the actual waveform, without the largest 5 % of the errors. */
    public static double error(double[] actual, double[] predicted) {
        double deviation = Math.sqrt(Descriptive.variance(actual));
        return IntStream.range(0, actual.length)
                .mapToDouble(t -> Math.abs(actual[t] - predicted[t]) / deviation)
                .sorted()
                .limit(actual.length - Math.round(DROPPED_SHARE * actual.length))
                .average()
                .orElse(Double.NaN);
    }

    /** Throws {@link InputException} unless the file holds such a model. */
    public static ErpModel read(ModelFile file) {
        return file.read(KIND, VERSION, ErpModel.class);
    }

    public void write(Path file) throws IOException {
        ModelFile.write(file, KIND, VERSION, this);
    }

    public double[][] predict(double[][] inputWaveforms) {
        double[][] rows = bySample(inputWaveforms);
        return regressions.stream()
                .map(regression -> Arrays.stream(rows)
                        .mapToDouble(row -> regression.score(row, 0))
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double[][] bySample(double[][] waveforms) {
        return IntStream.range(0, waveforms[0].length)
                .mapToObj(t -> Vectors.column(waveforms, t))
                .toArray(double[][]::new);
    }
}
