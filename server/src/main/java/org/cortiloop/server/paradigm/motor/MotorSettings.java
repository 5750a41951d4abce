package org.cortiloop.server.paradigm.motor;

import org.cortiloop.decoders.control.ClassifierSettings;
import org.cortiloop.decoders.control.NormalizerSettings;
import org.cortiloop.decoders.features.FeatureSettings;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.server.engine.settings.Unused;
import org.cortiloop.server.paradigm.kit.TrialSettings;
import org.jspecify.annotations.Nullable;

/** The protocol's keys for motor feedback. With a model, the features and the weights are unused. */
@Unused(keys = {"feedback.player.readyText", "feedback.player.holdText", "feedback.player.baselineText"})
@Unused(
        keys = {"signal", "features", "classifier.weights"},
        but = {"badChannels", "flatMs", "flatUv", "saturatedUv", "gridColumns"},
        with = "classifier.model")
record MotorSettings(
        @Setting(fallback = "{}") SignalSettings signal,
        @Nullable FeatureSettings features,
        @Setting(fallback = "{}") ClassifierSettings classifier,
        @Setting(fallback = "{}", label = "Normaliser") NormalizerSettings normalizer,
        @Setting(fallback = "{}") TrialSettings trials) {
    MotorSettings {
        if (classifier.model() != null) {
            signal.requireMeasuredChannels("classifier.model");
        }
        if (classifier.model() == null && features == null) {
            throw InputException.forKey(
                    "classifier.model", "The key features is missing; add it, or name a model under classifier.model.");
        }
        if (classifier.model() == null && features != null && !features.allChannels()) {
            classifier.requireFeatures(
                    features.channels().size() * features.bandsHz().size());
        }
    }
}
