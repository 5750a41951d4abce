package org.cortiloop.decoders.control;

import java.nio.file.Path;
import java.util.List;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.jspecify.annotations.Nullable;

/**
 * The protocol's {@code classifier} section.
 *
 * @param weights one for all features, or one each. The default suits mu and beta power, which fall with movement
 * @param model a learned classifier, which takes the place of the features and their weights
 */
public record ClassifierSettings(
        @Setting(
                fallback = "-1",
                min = -1e12,
                max = 1e12,
                help = "Use -1 where power falls with movement, and 1 where it rises.")
        List<Double> weights,

        @Setting(help = "A trained classifier, in place of the features and their weights.") @Nullable
        Path model,

        @Setting(help = "Has the decoder learn during the session, from nothing or on from the model.") @Nullable
        Learning learn,

        @Setting(help = "What is learnt from. Left empty: the motor strip of a cap, or else all brain channels.")
        @Nullable
        List<String> channels,

        @Setting(min = 0.1, label = "Bands", help = "Left empty: mu and beta, and high gamma on intracranial channels.")
        @Nullable
        List<List<Double>> bandsHz) {
    /** The kinds of model that can be learnt during a session. */
    public enum Learning {
        TANGENT
    }

    public ClassifierSettings {
        if (weights.stream().allMatch(weight -> weight == 0)) {
            throw InputException.forKey(
                    "classifier.weights", "classifier.weights needs at least one weight that is not 0.");
        }
        if ((channels != null || bandsHz != null) && learn == null) {
            String key = channels != null ? "classifier.channels" : "classifier.bandsHz";
            throw InputException.forKey(
                    key, key + " needs classifier.learn as well; fixed weights take theirs from features.");
        }
        if (bandsHz != null
                && (bandsHz.isEmpty()
                        || !bandsHz.stream().allMatch(band -> band.size() == 2 && band.get(0) < band.get(1)))) {
            throw InputException.forKey(
                    "classifier.bandsHz",
                    "classifier.bandsHz takes bands from low to high, such as [[8, 13], [13, 30]].");
        }
    }

    public ClassifierSettings(List<Double> weights) {
        this(weights, null, null, null, null);
    }

    /** Whether the score is the weighted sum of the features, and no model's. */
    public boolean weighsFeatures() {
        return model == null && learn == null;
    }

    /** Throws {@link InputException} unless the weights suit this many features. */
    public void requireFeatures(int featureCount) {
        if (weights.size() != 1 && weights.size() != featureCount) {
            throw InputException.forKey(
                    "classifier.weights",
                    "classifier.weights has " + weights.size() + " numbers, but channels times bands is " + featureCount
                            + "; give one number for all features, or one for each.");
        }
    }
}
