package org.cortiloop.server.training.intensity;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cortiloop.decoders.evoked.IntensityDecoder;
import org.cortiloop.decoders.evoked.IntensityModel;
import org.cortiloop.decoders.evoked.Regression;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.training.DescribedKind;
import org.cortiloop.server.training.intensity.PulseSweeps.Sweep;

/** Registers {@code train intensity}, and scores its models. */
public final class IntensityKind extends DescribedKind {
    public IntensityKind() {
        super(
                IntensityModel.KIND,
                IntensityModel.KIND,
                "Decode a pulse's intensity from the response that it evokes.",
                IntensityTraining::new);
    }

    @Override
    public Outcome evaluate(ModelFile file, Job job) throws IOException {
        IntensityModel model = IntensityModel.read(file);
        Map<Job.Input, List<IntensityDecoder>> decoders = new HashMap<>();
        for (Job.Input input : job.inputs()) {
            decoders.put(
                    input,
                    model.regressions().stream()
                            .map(regression -> bind(model, regression, input))
                            .toList());
        }
        List<Sweep> sweeps = new PulseSweeps(job, model.unit()).fitting(model.preprocessing());
        double[][] decoded = new double[model.regressions().size()][sweeps.size()];
        try (Job.Task task = job.meter().begin("Decoding", sweeps.size())) {
            for (int i = 0; i < sweeps.size(); i++) {
                float[] epoch = sweeps.get(i).read(model.preprocessing());
                List<IntensityDecoder> bound =
                        Objects.requireNonNull(decoders.get(sweeps.get(i).input()));
                for (int regression = 0; regression < decoded.length; regression++) {
                    decoded[regression][i] = bound.get(regression).decode(epoch);
                }
                task.advance(1);
            }
        }
        if (Arrays.stream(decoded).flatMapToDouble(Arrays::stream).allMatch(Double::isNaN)) {
            throw new InputException("Every sweep was rejected by its variance; the responses are far larger or smaller"
                    + " than those of training, so train a model on this recording.");
        }
        return new IntensityResults(
                        model, sweeps.stream().mapToDouble(Sweep::intensity).toArray(), decoded, false)
                .publish(job);
    }

    static IntensityDecoder bind(IntensityModel model, Regression regression, Job.Input input) {
        return input.naming(() -> new IntensityDecoder(model, regression, input.layout()));
    }
}
