package org.cortiloop.decoders.erp;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.cortiloop.decoders.linear.LinearRule;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.dsp.input.InputException;

/**
 * Tells a flash that the patient attended from the others.
 *
 * @param discriminant its score is the natural logarithm of how much likelier the epoch is after an attended flash
 * @param byChannel the same from each channel alone, for reports
 */
public record SpellerModel(
        Epoching epoching,
        Clipping clipping,
        LinearRule discriminant,
        List<LinearRule> byChannel,
        Provenance provenance) {
    public static final String KIND = "p300";

    private static final int VERSION = 1;

    /**
     * What is known of the training. The matrix and numbering stand in for those of recordings that tell none.
     *
     * @param method {@code shrinkage} or {@code stepwise}
     */
    public record Provenance(String method, boolean simulated, List<List<String>> matrix, boolean columnsFirst) {}

    public SpellerModel {
        int channels = epoching.channels().size();
        if (discriminant.weights().length != epoching.featureCount()
                || clipping.lowUv().length != channels
                || clipping.highUv().length != channels
                || byChannel.size() != channels
                || byChannel.stream().anyMatch(one -> one.weights().length != epoching.bins())) {
            throw new IllegalArgumentException("The weights do not fit the channels");
        }
    }

    /** Throws {@link InputException} unless the file holds such a model. */
    public static SpellerModel read(ModelFile file) {
        return file.read(KIND, VERSION, SpellerModel.class);
    }

    public void write(Path file) throws IOException {
        ModelFile.write(file, KIND, VERSION, this);
    }

    /** Takes what {@link Epoching#cut} gave, and clips it in place. */
    public double score(double[] features) {
        clipping.apply(features);
        return discriminant.score(features, 0);
    }
}
