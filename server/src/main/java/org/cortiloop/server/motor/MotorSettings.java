package org.cortiloop.server.motor;

import org.cortiloop.decoders.control.ClassifierSettings;
import org.cortiloop.decoders.control.NormalizerSettings;
import org.cortiloop.decoders.features.FeatureSettings;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.Setting;

/** The protocol's keys for motor feedback. */
record MotorSettings(
        @Setting(fallback = "{}") SignalSettings signal,
        FeatureSettings features,
        @Setting(fallback = "{}") ClassifierSettings classifier,
        @Setting(fallback = "{}") NormalizerSettings normalizer,
        @Setting(fallback = "{}") TrialSettings trials) {
    MotorSettings {
        if (!features.allChannels()) {
            classifier.requireFeatures(
                    features.channels().size() * features.bandsHz().size());
        }
    }
}
