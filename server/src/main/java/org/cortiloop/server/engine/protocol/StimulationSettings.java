package org.cortiloop.server.engine.protocol;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.guard.Approved;
import org.cortiloop.feedback.guard.Electrode;
import org.cortiloop.feedback.guard.Limits;
import org.cortiloop.feedback.guard.Prescription;
import org.cortiloop.feedback.guard.Pulse;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.settings.Node;
import org.jspecify.annotations.Nullable;

/**
 * The protocol's {@code stimulation} section. Reading it checks it against the limits, touching no device.
 */
public record StimulationSettings(
        Node stimulator,

        @Setting(fallback = "while-on", help = "When motor feedback asks for a stimulus.")
        Policy policy,

        Electrode electrode,
        Pulse pulse,

        @Setting(fallback = "1", min = 0.001, max = 1000, help = "The most stimuli that are asked for in a second.")
        double rateHz,

        @Setting(
                fallback = "0",
                min = 0,
                max = 3_600_000,
                label = "Refractory time",
                help = "The least pause after a stimulus has ended.")
        double refractoryMs,

        @Setting(
                fallback = "1",
                min = 1,
                max = 1000,
                label = "Ramp",
                help = "After each arming, the current rises to its full value over this many stimuli.")
        int rampStimuli,

        @Setting(
                fallback = "0.1",
                min = 0.001,
                max = 0.5,
                help = "With while-on and on-onset, the share of rest in which stimuli may come by chance.")
        double falseRateAtRest,

        @Setting(
                fallback = "false",
                help = "Corrects the threshold for stimuli after each rest, by how far that share was missed.")
        boolean trackFalseRate,

        @Setting(fallback = "1", min = 1, help = "With above and below, which feature is watched, counted from 1.")
        int feature,

        @Setting(help = "With above and below, the value to pass, in that feature's own scale.") @Nullable
        Double threshold,

        @Setting(fallback = "{}") Blanking blanking,
        Limits limits) {
    /** When motor feedback asks for a stimulus. */
    public enum Policy {
        WHILE_ON,
        ON_ONSET,
        ABOVE,
        BELOW;

        public boolean followsDecoder() {
            return this == WHILE_ON || this == ON_ONSET;
        }
    }

    /**
     * Where the artefact lies in the signal.
     *
     * @param holdMs how long after the blank the switches are held; see {@link StimulationSettings#holdMs}
     */
    public record Blanking(
            @Setting(
                    fallback = "20",
                    min = 0,
                    max = 2000,
                    label = "Length (ms)",
                    help = "How long the artefact outlasts the stimulus; 0 turns blanking off.")
            double ms,

            @Setting(
                    min = 0,
                    max = 2000,
                    help = "From firing to the artefact in the signal, as measured on this set-up.")
            @Nullable
            Double delayMs,

            @Setting(help = "The marker that the stimulator's sync output causes, in place of the delay.") @Nullable
            String marker,

            @Setting(min = 0, max = 60_000, help = "How long after the blank the feedback is held as it was.") @Nullable
            Double holdMs,

            @Setting(
                    fallback = "3",
                    min = 0,
                    max = 20,
                    label = "Lead (ms)",
                    help = "How long before its marker, or its expected start, an artefact may begin.")
            double leadMs,

            @Setting(
                    fallback = "10",
                    min = 0,
                    max = 2000,
                    label = "Response (ms)",
                    help = "How much further the blank reaches, for the first wave of the evoked response.")
            double responseMs) {
        /** By so many samples the decoder and the watch run behind the signal. */
        public int leadSamples(double rateHz) {
            return ms == 0 ? 0 : (int) StepClock.samplesCovering(leadMs / 1000, rateHz);
        }
    }

    /** An artefact's tail, and the fast part of the evoked response, are over this long after the blank. */
    private static final double AFTERMATH_MS = 100;

    /** More than the buffering of any amplifier that we know of. */
    public static final double UNKNOWN_DELAY_MS = 150;

    /** What rounding to steps and jitter may add to the policy's interval. */
    private static final double INTERVAL_SLACK_S = 0.25;
    /** Allows for the fresh steps that a stimulus needs after a hold. */
    private static final double FRESH_EVIDENCE_S = 0.5;

    private static final int SYNC_SAMPLES = 2;

    public StimulationSettings {
        StimulatorChoice<?> choice = StimulatorChoice.read(stimulator);
        Prescription prescription = new Prescription(electrode, pulse, limits);
        Approved strongest =
                prescription.approve(pulse.amplitudeMa(), choice.driver().nominal());
        prescription.approve(pulse.amplitudeMa() / rampStimuli, choice.driver().nominal());
        double highestHz = 1e9 / (double) strongest.leastIntervalNs();
        if (rateHz > highestHz * (1 + 1e-6)) {
            throw InputException.forKey(
                    "stimulation.rateHz",
                    "stimulation.rateHz of " + Words.number(rateHz) + " is above the " + Words.number(highestHz)
                            + " Hz that limits.maxRateHz and the duty cycle allow.");
        }
        if (policy.followsDecoder() == (threshold != null)) {
            throw InputException.forKey(
                    "stimulation.threshold",
                    "stimulation.threshold goes with the policies above and below, which need it.");
        }
    }

    public StimulatorChoice<?> choice() {
        return StimulatorChoice.read(stimulator);
    }

    public Prescription prescription() {
        return new Prescription(electrode, pulse, limits);
    }

    /** The strongest stimulus, on the best device of its kind. */
    public Approved strongest() {
        return prescription().approve(pulse.amplitudeMa(), choice().driver().nominal());
    }

    /** The least time from one stimulus to the next. */
    public double intervalS() {
        return Math.max(1 / rateHz, (double) strongest().durationUs() / 1e6 + refractoryMs / 1000);
    }

    /** Unless the protocol says otherwise, the hold lasts until all that a stimulus brings about has left the window. */
    public double holdMs(double windowMs, Numerics numerics) {
        boolean located = blanking.delayMs() != null
                || blanking.marker() != null
                || !choice().driver().isReal();
        double usualMs = numerics == Numerics.V1
                ? (located ? 0 : windowMs + UNKNOWN_DELAY_MS)
                : windowMs + AFTERMATH_MS + (located ? 0 : UNKNOWN_DELAY_MS);
        return Objects.requireNonNullElse(blanking.holdMs(), usualMs);
    }

    /** Requests that are less far apart come as fast as the policy and its holds allow. Blanks can cause a window's hold. */
    public double runBreakS(double windowMs) {
        double heldS = stimulusS()
                + (blanking.ms() + blanking.responseMs() + Math.max(windowMs, holdMs(windowMs, Numerics.CURRENT)))
                        / 1000;
        return Math.max(stimulusS() + shortestPauseS() + INTERVAL_SLACK_S, heldS + FRESH_EVIDENCE_S);
    }

    /**
     * How long a sync output must stay high for an amplifier of this rate to see it.
     *
     * @throws InputException if blanking relies on a marker for each pulse, and the line cannot be low for as long between two
     */
    public long syncHoldUs(double amplifierHz) {
        double holdS = SYNC_SAMPLES / amplifierHz;
        double pulseS = (2.0 * pulse.phaseUs() + pulse.gapUs()) / 1e6;
        Double trainHz = pulse.trainHz();
        double periodS = Math.min(pulseS + shortestPauseS(), trainHz == null ? Double.POSITIVE_INFINITY : 1 / trainHz);
        double neededS = Math.max(holdS, pulseS) + holdS;
        if (blanking.marker() != null && periodS < neededS) {
            throw InputException.forKey(
                    "stimulation.blanking.marker",
                    String.format(
                            Locale.ROOT,
                            "At %s Hz the amplifier needs %.1f ms from pulse to pulse to see each on the sync output, and they may"
                                    + " come every %.1f ms; sample faster, pulse more slowly, or replace stimulation.blanking.marker by delayMs.",
                            Words.number(amplifierHz),
                            neededS * 1000,
                            periodS * 1000));
        }
        return (long) Math.ceil(holdS * 1e6);
    }

    /** The limits on stimuli that follow each other, for people. */
    String describeSuccession(boolean drivenBySignal) {
        double trainS = limits.longestTrainS();
        double restS = Math.max(prescription().trainBreakS(), trainS / limits.trainDutyCycle() - trainS);
        String trains = "Stimuli less than " + Math.round(prescription().trainBreakS() * 1000)
                + " ms apart count as one train, which is cut off after " + Words.number(trainS)
                + " s and then rests for "
                + Words.number(Math.rint(restS * 100) / 100) + " s.";
        return drivenBySignal
                ? trains + " A run of " + Limits.FEWEST_IN_RUN
                        + " or more stimuli that goes on at the highest rate for " + Words.number(limits.maxRunS())
                        + " s disarms."
                : trains;
    }

    /** The stimulus against its limits, for people. */
    public String describe() {
        Approved strongest = strongest();
        return String.format(
                Locale.ROOT,
                "The stimulus of %s mA has %.3f uC a phase, %.1f uC/cm2 and a Shannon k of %.2f; the limits allow up to %s mA.",
                Words.number(strongest.amplitudeMa()),
                strongest.phaseChargeUc(),
                strongest.densityUcPerCm2(),
                strongest.shannonK(),
                Words.number(prescription().highestMa(choice().driver().nominal())));
    }

    /** What the operator must know before arming. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(limits.raised());
        if (blanking.ms() == 0) {
            warnings.add("Blanking is off, so a pulse's artefact can trigger the next.");
        }
        if (rateHz * (double) strongest().leastIntervalNs() > 0.9e9) {
            warnings.add(
                    "stimulation.rateHz is so near its limit that the guard will refuse pulses that jitter brings early.");
        }
        if (shortestPauseS() < prescription().trainBreakS()) {
            warnings.add("At this stimulation.rateHz stimuli join into trains, which the guard cuts off after "
                    + Words.number(limits.longestTrainS()) + " s (limits.maxTrainS).");
        }
        return warnings;
    }

    private double stimulusS() {
        return (double) strongest().durationUs() / 1e6;
    }

    private double shortestPauseS() {
        return Math.max(1 / rateHz - stimulusS(), refractoryMs / 1000);
    }
}
