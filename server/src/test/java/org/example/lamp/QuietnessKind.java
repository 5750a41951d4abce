package org.example.lamp;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.decoders.classify.Labelling;
import org.cortiloop.decoders.classify.Scorer;
import org.cortiloop.decoders.classify.WindowScorer;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.filter.Biquad;
import org.cortiloop.dsp.filter.Butterworth;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.training.classifier.TrialClassifierKind;
import org.cortiloop.server.training.classifier.TrialFlags;
import picocli.CommandLine.Command;

/** A classifier from outside the product: the less power above 13 Hz at one contact, the more like a movement. */
public final class QuietnessKind implements TrialClassifierKind {
    public record Model(Labelling labelling, Inputs inputs) implements Classifier {
        @Override
        public Scorer bind(ChannelLayout layout, SignalSettings signal) {
            List<Biquad> highPass = Butterworth.highPass(2, 13, inputs.rateHz());
            return new WindowScorer(inputs, List.of(highPass), layout, signal, (windows, teaches) -> {
                double energy = 0;
                for (int row = 0; row < windows.rowCount(); row++) {
                    energy += windows.row(0, row)[0] * windows.row(0, row)[0];
                }
                return -StrictMath.log(energy);
            });
        }
    }

    @Command
    private final class Flags implements Trainer {
        @Override
        public Outcome train(Job job, long seed, Path file) throws IOException {
            Recording first = job.inputs().get(0).recording();
            Inputs inputs = new Inputs(
                    first.layout().rateHz(),
                    first.layout().names().subList(0, 1),
                    List.of(),
                    1,
                    500,
                    40,
                    first.simulated());
            ModelFile.write(
                    file, name(), 1, new Model(new TrialFlags().dataset(job).labelling(), inputs));
            return evaluate(ModelFile.open(file), job);
        }
    }

    @Override
    public String name() {
        return "quietness";
    }

    @Override
    public String description() {
        return "Take a quiet first channel for a movement.";
    }

    @Override
    public Trainer newTrainer() {
        return new Flags();
    }

    @Override
    public Classifier read(ModelFile file) {
        return file.read(name(), 1, Model.class);
    }
}
