package org.cortiloop.feedback.guard;

import java.util.ArrayList;
import java.util.List;
import org.cortiloop.drivers.stimulator.Capabilities;
import org.cortiloop.drivers.stimulator.Waveform;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.jspecify.annotations.Nullable;

/**
 * The protocol's {@code stimulation.pulse}: a symmetric biphasic pulse, or a train of them.
 *
 * @param amplitudeMa a paradigm or a ramp may ask for less, and never for more
 * @param gapUs between the two phases
 * @param count how many pulses make one stimulus
 * @param trainHz their rate, if there are several
 */
public record Pulse(
        @Setting(
                min = 1e-4,
                max = 1000,
                help = "The current; a ramp or a paradigm may ask for less, and never for more.")
        double amplitudeMa,

        @Setting(min = 1, max = 10_000, help = "The length of each of the pulse's two phases.")
        int phaseUs,

        @Setting(fallback = "0", min = 0, max = 10_000, help = "The pause between the two phases.")
        int gapUs,

        @Setting(fallback = "cathodic", label = "First phase", help = "The polarity with which a pulse begins.")
        Polarity first,

        @Setting(
                fallback = "1",
                min = 1,
                max = 500,
                label = "Pulses in a stimulus",
                help = "More than one makes a train.")
        int count,

        @Setting(min = 1, max = 10_000, label = "Rate in a train", help = "Needed for a train, and only then.")
        @Nullable
        Double trainHz) {
    /** Of the first phase. */
    public enum Polarity {
        CATHODIC,
        ANODIC
    }

    public Pulse {
        if ((count > 1) != (trainHz != null)) {
            throw InputException.forKey(
                    "stimulation.pulse.count",
                    "A train needs both stimulation.pulse.count, above 1, and stimulation.pulse.trainHz.");
        }
    }

    /** The steps to play. The current is rounded to the device's step below, and the train's period to the one above. */
    Waveform render(double askedMa, Capabilities device) {
        long askedNa = Math.round(askedMa * 1e6);
        int currentNa = (int) (askedNa - askedNa % device.resolutionNa());
        int firstNa = first == Polarity.CATHODIC ? -currentNa : currentNa;
        long periodUs =
                trainHz == null ? 0 : (long) Math.ceil(1e6 / trainHz / device.timeStepUs()) * device.timeStepUs();
        List<Waveform.Step> steps = new ArrayList<>();
        for (int pulse = 1; pulse <= count; pulse++) {
            steps.add(new Waveform.Step(firstNa, phaseUs));
            if (gapUs > 0) {
                steps.add(new Waveform.Step(0, gapUs));
            }
            steps.add(new Waveform.Step(-firstNa, phaseUs));
            steps.add(new Waveform.Step(0, pulse < count ? periodUs - 2L * phaseUs - gapUs : device.timeStepUs()));
        }
        return new Waveform(steps);
    }
}
