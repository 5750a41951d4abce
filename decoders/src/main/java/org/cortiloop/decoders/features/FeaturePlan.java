package org.cortiloop.decoders.features;

import java.util.List;
import org.cortiloop.dsp.filter.Biquad;
import org.cortiloop.dsp.filter.Decimator;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.StepClock;

/** Feature settings worked out for one sampling rate, and checked against it. */
record FeaturePlan(FeatureSettings features, int decimation, double rateHz, int windowSamples, List<Biquad> filters) {
    static FeaturePlan of(SignalSettings signal, FeatureSettings features, double inputRateHz) {
        int decimation = signal.decimation(inputRateHz);
        double rateHz = inputRateHz / decimation;
        String band = "The band up to " + Words.number(features.highestHz()) + " Hz lies above ";
        if (features.neededHz() > rateHz / 2) {
            throw InputException.forKey(
                    "features.bandsHz",
                    band + "the Nyquist frequency, which is " + Words.number(rateHz / 2) + " Hz at a rate of "
                            + Words.number(rateHz) + " Hz; lower features.bandsHz.");
        }
        if (decimation > 1 && features.highestHz() > Decimator.CUTOFF_SHARE * rateHz) {
            throw InputException.forKey(
                    "signal.decimateToHz",
                    band + "the " + Words.number(Decimator.CUTOFF_SHARE * rateHz)
                            + " Hz that decimation lets through; raise signal.decimateToHz.");
        }
        int windowSamples = (int) StepClock.samplesWithin(features.windowMs() / 1000, rateHz);
        if (windowSamples <= features.order()) {
            throw InputException.forKey(
                    "features.windowMs",
                    "A window of " + Words.number(features.windowMs()) + " ms holds " + windowSamples
                            + " samples, too few for order " + features.order()
                            + "; raise features.windowMs or lower features.order.");
        }
        if (StepClock.samplesWithin(features.stepMs() / 1000, inputRateHz) < 1) {
            throw InputException.forKey(
                    "features.stepMs",
                    "A step of " + Words.number(features.stepMs()) + " ms is shorter than one sample at "
                            + Words.number(inputRateHz) + " Hz; raise features.stepMs.");
        }
        return new FeaturePlan(features, decimation, rateHz, windowSamples, signal.filters(rateHz));
    }

    int stepsPerWindow() {
        return (int) Math.ceil(features.windowMs() / features.stepMs());
    }
}
