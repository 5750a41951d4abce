package org.cortiloop.server.paradigm.speller;

import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.server.engine.settings.Unused;

/** The protocol's keys for the speller. */
@Unused(
        keys = {"signal.decimateToHz", "feedback"},
        but = {"udp", "waitText", "pausedText", "photodiode"})
@Unused(
        keys = {"signal", "classifier.epochMs", "classifier.epochsToAverage"},
        but = {"badChannels", "flatMs", "flatUv", "saturatedUv", "gridColumns"},
        without = "classifier.weights")
@Unused(keys = "classifier.weights", with = "classifier.model")
@Unused(
        keys = {"speller.stopWhenSure", "speller.minRepetitions"},
        without = "classifier.model")
@Unused(
        keys = {"speller.intended", "speller.minimumEvidence", "speller.accumulateEvidence"},
        without = {"classifier.model", "classifier.weights"})
@Unused(keys = "flashes.numbering", without = "flashes.marker")
record SpellerSettings(
        @Setting(fallback = "{}") SignalSettings signal,
        @Setting(fallback = "{}") SpellingSettings speller,
        @Setting(fallback = "{}") FlashSettings flashes,
        @Setting(fallback = "{}") ScorerSettings classifier) {
    SpellerSettings {
        if (speller.stopWhenSure() != null && !classifier.weights().isEmpty()) {
            throw InputException.forKey(
                    "speller.stopWhenSure",
                    "speller.stopWhenSure needs classifier.model, since plain weights give no probabilities.");
        }
        if (signal.decimateToHz() != null) {
            throw InputException.forKey(
                    "signal.decimateToHz",
                    "The speller cuts epochs at the amplifier's rate; remove signal.decimateToHz.");
        }
        if (flashes.marker() == null) {
            if (!speller.copies() && !classifier.classifies()) {
                throw InputException.forKey(
                        "classifier.model",
                        "Free spelling needs classifier.model; record some copy spelling, and"
                                + " make one with 'cortiloop train p300'.");
            }
            speller.cellsToSpell();
        }
    }
}
