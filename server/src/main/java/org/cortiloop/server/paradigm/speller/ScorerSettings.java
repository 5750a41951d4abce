package org.cortiloop.server.paradigm.speller;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.cortiloop.decoders.erp.SpellerModel;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.jspecify.annotations.Nullable;

/** The speller's {@code classifier} section: a model, or weights, or neither for a calibration. */
record ScorerSettings(
        @Setting(help = "A trained decoder; without one, the run is a calibration.") @Nullable
        Path model,

        @Setting(fallback = "[]", help = "A classifier written out by hand, in place of a model.")
        List<Weight> weights,

        @Setting(min = 1, max = 10_000, help = "With weights: the epoch's length. By default, as far as they reach.")
        @Nullable
        Double epochMs,

        @Setting(min = 1, max = 1000, help = "With weights: average only this many first epochs of a row or column.")
        @Nullable
        Integer epochsToAverage) {
    /**
     * One weight on each of some successive samples of a channel.
     *
     * @param sample the first, where 0 is the flash's onset
     * @param ms the same as a time
     */
    record Weight(
            String channel,
            @Setting(min = 0, max = 10_000_000) @Nullable Integer sample,
            @Setting(min = 0, max = 10_000) @Nullable Double ms,

            @Setting(fallback = "1", min = 1, max = 10_000_000)
            int samples,

            @Setting(min = -1e12, max = 1e12) double weight) {
        Weight {
            if ((sample == null) == (ms == null)) {
                throw InputException.forKey(
                        "classifier.weights",
                        "Each of classifier.weights needs either sample or ms, as in {channel: Pz, ms: 300, weight: 1}.");
            }
        }

        int firstSample(double rateHz) {
            return sample != null ? sample : (int) Math.round(Objects.requireNonNull(ms) * rateHz / 1000);
        }
    }

    ScorerSettings {
        if (model != null && !weights.isEmpty()) {
            throw new InputException("The classifier takes either a model or weights; remove one of them.");
        }
        if (model != null && (epochMs != null || epochsToAverage != null)) {
            throw InputException.forKey(
                    "classifier.epochMs",
                    "A model brings its own epochs; remove classifier.epochMs and epochsToAverage.");
        }
        if (!weights.isEmpty() && weights.stream().allMatch(one -> one.weight() == 0)) {
            throw InputException.forKey(
                    "classifier.weights", "All of classifier.weights are 0, so no letter could be chosen.");
        }
    }

    boolean classifies() {
        return model != null || !weights.isEmpty();
    }

    List<String> channels() {
        return weights.stream().map(Weight::channel).distinct().toList();
    }

    Optional<SpellerModel> readModel() {
        return Optional.ofNullable(model).map(file -> SpellerModel.read(ModelFile.open(file)));
    }
}
