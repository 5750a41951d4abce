package org.cortiloop.decoders.eegnet;

import java.util.List;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.dsp.filter.Biquad;
import org.cortiloop.dsp.filter.Butterworth;
import org.cortiloop.dsp.input.InputException;

/** The causal filters before the network: a Butterworth high-pass and low-pass, and notches. */
public record Filters(double lowHz, double highHz, List<Double> notchHz) {
    private static final int ORDER = 4;
    private static final double NOTCH_QUALITY = 30;

    public Filters {
        if (!(lowHz > 0 && highHz > lowHz && notchHz.stream().allMatch(hz -> hz > 0))) {
            throw new IllegalArgumentException("No filter passes " + lowHz + " to " + highHz + " Hz, less " + notchHz);
        }
        notchHz = List.copyOf(notchHz);
    }

    /** Throws {@link InputException} if the rate is too low for them. */
    public List<Biquad> sections(Inputs inputs) {
        inputs.requireBelowNyquist(highHz);
        double rateHz = inputs.rowRateHz();
        List<Biquad> sections = Butterworth.bandPass(ORDER, lowHz, highHz, rateHz);
        for (double hz : notchHz) {
            if (hz < rateHz / 2) {
                sections.add(Biquad.notch(hz, NOTCH_QUALITY, rateHz));
            }
        }
        return sections;
    }
}
