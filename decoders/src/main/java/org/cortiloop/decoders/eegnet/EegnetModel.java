package org.cortiloop.decoders.eegnet;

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
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.signal.ChannelLayout;

/**
 * A trained network with all that comes before it.
 *
 * @param mended whether recordings have their dead samples dropped and their short gaps filled before they are scored
 */
public record EegnetModel(Labelling labelling, Inputs inputs, Filters filters, boolean mended, Weights weights)
        implements Classifier {
    public static final String KIND = "eegnet";
    private static final int VERSION = 1;

    public EegnetModel {
        NetworkShape shape = weights.shape();
        if (shape.channels() != inputs.channels().size()
                || shape.samples() != inputs.windowRows()
                || !weights.finite()) {
            throw new IllegalArgumentException("The weights do not fit the inputs, or are not all numbers");
        }
    }

    /** Throws {@link InputException} if the file is damaged, of another kind, or too new. */
    public static EegnetModel read(ModelFile file) {
        return file.read(KIND, VERSION, EegnetModel.class);
    }

    public void write(Path path) throws IOException {
        ModelFile.write(path, KIND, VERSION, this);
    }

    @Override
    public Scorer bind(ChannelLayout layout, SignalSettings signal) {
        Network network = new Network(weights, Instructions.best());
        return new WindowScorer(
                inputs,
                List.of(filters.sections(inputs)),
                layout,
                signal,
                (windows, teaches) -> network.logOdds(windows));
    }
}
