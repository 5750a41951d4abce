package org.cortiloop.server.training.linear;

import java.util.List;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.training.classifier.ClassifierResults;
import org.cortiloop.server.training.classifier.Dataset;

/**
 * What a linear kind reads, as the flags and the signal have settled it.
 *
 * @param data under the watch
 * @param reason a sentence on why the bands are these; empty if they were given, or are the usual ones of a cap
 */
record LinearSetup(Dataset data, Inputs inputs, List<Band> bands, List<Double> notchHz, String reason) {
    /** Says what was chosen. */
    ClassifierResults describe(ClassifierResults results) {
        results.number(
                        "bandsHz",
                        bands.stream()
                                .map(band -> List.of(band.lowHz(), band.highHz()))
                                .toList())
                .number("notchHz", notchHz);
        if (!reason.isEmpty()) {
            results.sentence(reason);
        }
        return notchHz.isEmpty()
                ? results
                : results.sentence("Notches at "
                        + Words.list(notchHz.stream().map(Words::number).toList()) + " Hz keep the mains out.");
    }
}
