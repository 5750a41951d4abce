package org.cortiloop.server.paradigm.hold;

import java.util.Objects;
import java.util.function.Consumer;
import org.cortiloop.decoders.evoked.Preprocessing;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.cortiloop.server.paradigm.kit.pulses.Dosing;
import org.cortiloop.server.paradigm.kit.pulses.PulseLocator;
import org.cortiloop.server.paradigm.kit.pulses.SweepCatcher;

/**
 * Corrects a share of each response's error, by a bounded step. A response that is missing or cannot be trusted changes
 * nothing: a loose lead must not look like a call for more current.
 */
final class ResponseHolding implements Dosing {
    private static final int MOST_UNUSABLE = 5, MOST_AT_A_BOUND = 10;

    /** Excitability does not drift this far between two pulses; of the target. */
    private static final double VANISHED_BELOW = 0.4;

    private final HoldSettings hold;
    private final double highestMa;
    private final ResponseGauge gauge;
    private final SweepCatcher catcher;
    private final long patienceSamples;
    private double amplitudeMa;
    private double measuredMa;
    private int pulsesLeft;
    private int unusable;
    private int atBound;
    private boolean listening;
    private long listenUntil;

    ResponseHolding(HoldSettings hold, StimulationSettings stimulation, ResponseGauge gauge, ChannelLayout layout) {
        this.hold = hold;
        this.gauge = gauge;
        highestMa = stimulation.pulse().amplitudeMa();
        Preprocessing steps = gauge.preprocessing();
        catcher =
                new SweepCatcher(layout, stimulation.blanking().marker(), steps.beforeSamples(), steps.afterSamples());
        double delayS = Objects.requireNonNullElse(stimulation.blanking().delayMs(), 0.0) / 1000;
        patienceSamples =
                steps.afterSamples() + StepClock.samplesCovering(PulseLocator.SYNC_WITHIN_S + delayS, layout.rateHz());
    }

    @Override
    public void beginRun(int run) {
        amplitudeMa = hold.targetMa();
        measuredMa = 0;
        pulsesLeft = hold.pulses();
        unusable = 0;
        atBound = 0;
        listening = false;
        gauge.reset();
    }

    @Override
    public double nextMa() {
        return pulsesLeft > 0 ? amplitudeMa : 0;
    }

    @Override
    public void onGiven(long sample) {
        pulsesLeft--;
        listening = true;
        listenUntil = sample + patienceSamples;
    }

    @Override
    public boolean isListening() {
        return listening;
    }

    @Override
    public void onEvent(Event event, long sample) {
        catcher.onEvent(event, sample);
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        catcher.onFrames(frames, offset, frameCount);
    }

    @Override
    public void endStep(Decision decision, Consumer<Event> events) {
        float[] epoch = catcher.poll();
        if (listening && (epoch != null || decision.sample >= listenUntil)) {
            listening = false;
            follow(epoch == null ? Double.NaN : gauge.measure(epoch), events);
        }
        decision.score = measuredMa;
    }

    private void follow(double responseMa, Consumer<Event> events) {
        if (!(responseMa >= VANISHED_BELOW * hold.targetMa())) {
            if (++unusable == MOST_UNUSABLE) {
                giveUp(
                        MOST_UNUSABLE + " responses in a row were missing, too noisy or unlike the target; check the"
                                + " leads, the channels and the sync marker.",
                        events);
            }
            return;
        }
        unusable = 0;
        measuredMa = responseMa;
        double stepMa = hold.gain() * (hold.targetMa() - responseMa);
        double wantedMa = amplitudeMa + Math.max(-hold.maxStepMa(), Math.min(hold.maxStepMa(), stepMa));
        amplitudeMa = Math.max(hold.minMa(), Math.min(highestMa, wantedMa));
        // One noisy response must not start the count afresh.
        atBound = amplitudeMa == wantedMa ? Math.max(0, atBound - 1) : atBound + 1;
        if (atBound == MOST_AT_A_BOUND) {
            giveUp("the target is out of reach at " + Words.number(amplitudeMa) + " mA.", events);
        }
    }

    private void giveUp(String why, Consumer<Event> events) {
        pulsesLeft = 0;
        events.accept(Event.warning(Event.Origin.LOOP, "The run has ended, because " + why));
    }
}
