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
        Path model) {
    public ClassifierSettings {
        if (weights.stream().allMatch(weight -> weight == 0)) {
            throw InputException.forKey(
                    "classifier.weights", "classifier.weights needs at least one weight that is not 0.");
        }
    }

    public ClassifierSettings(List<Double> weights) {
        this(weights, null);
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
