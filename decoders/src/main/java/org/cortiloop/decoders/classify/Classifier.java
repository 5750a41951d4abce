package org.cortiloop.decoders.classify;

import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.signal.ChannelLayout;

/** A trained model that tells two classes apart. It never changes, and is what its model file holds. */
public interface Classifier {
    Labelling labelling();

    Inputs inputs();

    /**
     * A fresh stream of scores for one signal. A score is the log odds of the first class.
     *
     * @param signal gives the bad channels and the limits of quality; the reference and the filters are the model's own
     * @throws InputException if the signal lacks a channel, or has another rate
     */
    Scorer bind(ChannelLayout layout, SignalSettings signal);

    /** The probability of the first class that a score stands for. */
    static double probability(double score) {
        return 1 / (1 + StrictMath.exp(-score));
    }
}
