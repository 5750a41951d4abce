package org.cortiloop.server.speller;

import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;

/** The protocol's keys for the speller. */
record SpellerSettings(
        @Setting(fallback = "{}") SignalSettings signal,
        @Setting(fallback = "{}") SpellingSettings speller,
        @Setting(fallback = "{}") FlashSettings flashes,
        @Setting(fallback = "{}") ScorerSettings classifier) {
    SpellerSettings {
        if (speller.stopWhenSure() != null && !classifier.weights().isEmpty()) {
            throw new InputException(
                    "speller.stopWhenSure needs classifier.model, since plain weights give no probabilities.");
        }
        if (signal.decimateToHz() != null) {
            throw new InputException("The speller cuts epochs at the amplifier's rate; remove signal.decimateToHz.");
        }
        if (flashes.marker() == null) {
            if (!speller.copies() && !classifier.classifies()) {
                throw new InputException("Free spelling needs classifier.model; record some copy spelling, and"
                        + " make one with 'cortiloop train p300'.");
            }
            speller.cellsToSpell();
        }
    }
}
