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

/** The protocol's keys for motor feedback. With a model or a decoder that learns, the features and the weights are unused. */
@Unused(keys = {"feedback.player.readyText", "feedback.player.holdText", "feedback.player.baselineText"})
@Unused(
        keys = {"signal", "features", "classifier.weights"},
        but = {"badChannels", "flatMs", "flatUv", "saturatedUv", "gridColumns"},
        with = "classifier.model")
@Unused(
        keys = {
            "signal",
            "features",
            "normalizer",
            "classifier.weights",
            "feedback.trackFalseRate",
            "feedback.restRecording",
            "feedback.restThresholdSd"
        },
        but = {"badChannels", "flatMs", "flatUv", "saturatedUv", "gridColumns"},
        with = "classifier.learn")
@Unused(
        keys = {"classifier.channels", "classifier.bandsHz"},
        without = "classifier.learn")
@Unused(
        keys = {"classifier.channels", "classifier.bandsHz"},
        with = "classifier.model")
record MotorSettings(
        @Setting(fallback = "{}") SignalSettings signal,
        @Nullable FeatureSettings features,
        @Setting(fallback = "{}") ClassifierSettings classifier,
        @Setting(fallback = "{}", label = "Normaliser") NormalizerSettings normalizer,
        @Setting(fallback = "{}") TrialSettings trials) {
    MotorSettings {
        if (!classifier.weighsFeatures()) {
            signal.requireMeasuredChannels(classifier.model() != null ? "classifier.model" : "classifier.learn");
        }
        if (classifier.weighsFeatures() && features == null) {
            throw InputException.forKey(
                    "classifier.model", "The key features is missing; add it, or name a model under classifier.model.");
        }
        if (classifier.weighsFeatures() && features != null && !features.allChannels()) {
            classifier.requireFeatures(
                    features.channels().size() * features.bandsHz().size());
        }
    }
}
