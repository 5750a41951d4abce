package org.cortiloop.decoders.classify;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;

/**
 * What a classifier reads of a signal.
 *
 * @param rateHz of the signal, before decimation
 * @param reference the channels whose mean is subtracted; empty for none
 * @param decimation keeps one frame in this many, behind a low-pass
 * @param simulated whether any signal of the training was
 */
public record Inputs(
        double rateHz,
        List<String> channels,
        List<String> reference,
        int decimation,
        double windowMs,
        double stepMs,
        boolean simulated) {

    private static final double LONGEST_MS = 10_000;

    public Inputs {
        if (!(windowMs >= 10 && windowMs <= LONGEST_MS && stepMs * rateHz >= 1000 && stepMs <= windowMs)) {
            throw new InputException("A window must last 10 to " + Words.number(LONGEST_MS)
                    + " ms, and a step from one sample to one window; change --window-ms or --step-ms.");
        }
        if (channels.isEmpty() || decimation < 1 || rateHz > ChannelLayout.MAX_RATE_HZ) {
            throw new InputException("A classifier needs a channel, a possible rate, and a decimation of at least 1.");
        }
        if (StepClock.samplesWithin(windowMs / 1000, rateHz / decimation) < 2) {
            throw new InputException("A window holds fewer than 2 samples; raise --window-ms.");
        }
        channels = List.copyOf(channels);
        reference = List.copyOf(reference);
    }

    /** The rate of a window's rows. */
    public double rowRateHz() {
        return rateHz / decimation;
    }

    public int windowRows() {
        return (int) StepClock.samplesWithin(windowMs / 1000, rowRateHz());
    }

    /** The same, reading only these channels. The reference stays. */
    public Inputs withChannels(List<String> fewer) {
        return new Inputs(rateHz, fewer, reference, decimation, windowMs, stepMs, simulated);
    }

    /** The channels and the reference, each once. */
    public List<String> namedChannels() {
        return Stream.concat(channels.stream(), reference.stream()).distinct().toList();
    }

    /** Throws {@link InputException} unless nothing above this frequency is asked of the rows. */
    public void requireBelowNyquist(double hz) {
        if (hz >= rowRateHz() / 2) {
            throw new InputException("The band up to " + Words.number(hz) + " Hz must lie below "
                    + Words.number(rowRateHz() / 2) + " Hz, which is half the rate; choose a lower band.");
        }
    }

    /**
     * The model's reference and decimation, with a session's bad channels and limits of quality.
     *
     * @throws InputException if the signal does not fit the model
     */
    public SignalSettings signalFor(ChannelLayout layout, SignalSettings session) {
        return signalFor(layout, session, List.of());
    }

    /** Throws {@link InputException} unless each lies between 0 and half the rate after decimation. */
    public void requireNotches(List<Double> notchHz) {
        if (!notchHz.stream().allMatch(hz -> hz > 0 && hz < rowRateHz() / 2)) {
            throw new InputException("The model's notches are out of range.");
        }
    }

    SignalSettings signalFor(ChannelLayout layout, SignalSettings session, List<Double> notchHz) {
        if (!layout.hasRate(rateHz)) {
            throw new InputException("The model was trained at " + Words.number(rateHz) + " Hz, and this signal has "
                    + Words.number(layout.rateHz()) + " Hz; use the rate of the training, or train at this one.");
        }
        requireChannels(layout, session.badChannels());
        return new SignalSettings(
                reference.isEmpty() ? List.of("none") : reference,
                Map.of(),
                null,
                session.badChannels(),
                layout.rateHz() / decimation,
                null,
                null,
                session.filterOrder(),
                notchHz,
                session.flatMs(),
                session.flatUv(),
                session.saturatedUv(),
                Map.of(),
                Map.of());
    }

    private void requireChannels(ChannelLayout layout, List<String> badChannels) {
        List<String> missing =
                namedChannels().stream().filter(name -> !has(layout, name)).toList();
        if (!missing.isEmpty()) {
            throw new InputException("The model reads " + Words.list(missing)
                    + ", which this signal lacks or has twice; its channels are "
                    + Words.list(layout.plainNames())
                    + ". Use the channels of the training, or train on these.");
        }
        Set<Integer> bad = badChannels.stream().map(layout::indexOf).collect(Collectors.toSet());
        List<String> needed = channels.stream()
                .filter(name -> bad.contains(layout.indexOf(name)))
                .toList();
        if (!needed.isEmpty()) {
            throw InputException.forKey(
                    "signal.badChannels",
                    "The model reads " + Words.list(needed)
                            + ", which signal.badChannels lists; train it again with --channels that leave those out.");
        }
    }

    private static boolean has(ChannelLayout layout, String name) {
        try {
            return layout.indexOf(name) >= 0;
        } catch (InputException missing) {
            return false;
        }
    }
}
