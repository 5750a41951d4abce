package org.cortiloop.server.paradigm.motor;

import java.util.Objects;
import org.cortiloop.decoders.control.RestThreshold;
import org.cortiloop.decoders.control.Switch;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.protocol.FeedbackSettings;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.cortiloop.server.engine.protocol.StimulationSettings.Policy;

/** Decides when motor feedback asks for a stimulus. It only asks: the guard decides what is given. */
final class StimulationPolicy {
    /** A false switch-on lasts about as long as a window, since that is how long the noise in a score lasts. */
    private static final double EPISODE_WINDOWS = 0.8;

    private final StimulationSettings settings;
    private final double featureThreshold;
    private final RestThreshold restThreshold;
    /** Its own switch, so that a stricter threshold for pulses leaves the patient's video alone. */
    private final Switch wish;

    private final Switch wishSinceHold;
    private final long intervalSamples;
    private boolean armed;
    private boolean awaitingOutcome;
    private boolean wished;
    private long notBefore;
    private int givenSinceArming;

    StimulationPolicy(
            StimulationSettings settings, FeedbackSettings feedback, double stepMs, int featureCount, double rateHz) {
        if (featureCount > 0 && settings.feature() > featureCount) {
            throw InputException.forKey(
                    "stimulation.feature",
                    "stimulation.feature is " + settings.feature() + ", and channels times bands is only "
                            + featureCount + ".");
        }
        this.settings = settings;
        featureThreshold = Objects.requireNonNullElse(settings.threshold(), 0.0);
        restThreshold = RestCalibration.ofRecentRest(settings.falseRateAtRest(), feedback.consecutive(), stepMs, null);
        wish = new Switch(feedback.consecutive());
        wishSinceHold = new Switch(feedback.consecutive());
        intervalSamples = StepClock.samplesCovering(settings.intervalS(), rateHz);
    }

    /** When pulses will come, and how many false ones to expect. */
    static String outlook(StimulationSettings settings, double windowMs) {
        double intervalS = leastIntervalS(settings, windowMs);
        return whenAndHowOften(settings, windowMs)
                + (intervalS > settings.intervalS()
                        ? " The hold after each stimulus keeps them at least "
                                + Words.number(Math.rint(100 * intervalS) / 100)
                                + " s apart, whatever rateHz says; see stimulation.blanking.holdMs."
                        : "");
    }

    private static double leastIntervalS(StimulationSettings settings, double windowMs) {
        return Math.max(
                settings.intervalS(),
                (settings.blanking().ms()
                                + settings.blanking().responseMs()
                                + settings.holdMs(windowMs, Numerics.CURRENT))
                        / 1000);
    }

    private static String whenAndHowOften(StimulationSettings settings, double windowMs) {
        if (!settings.policy().followsDecoder()) {
            return "During a run, while feature " + settings.feature() + " is "
                    + (settings.policy() == Policy.ABOVE ? "above " : "below ")
                    + Words.number(Objects.requireNonNull(settings.threshold()))
                    + ". That threshold is not calibrated: at worst it gives "
                    + Math.round(60 / leastIntervalS(settings, windowMs))
                    + " stimuli a minute with no intent behind them.";
        }
        return (settings.policy() == Policy.WHILE_ON ? "While the hand opens" : "Each time the hand starts to open")
                + ". If the patient does not try to move, expect about "
                + Words.number(Math.rint(10 * falsePerMinute(settings, windowMs)) / 10)
                + " false stimuli for each minute of movement phases.";
    }

    static double falsePerMinute(StimulationSettings settings, double windowMs) {
        double episodeS = EPISODE_WINDOWS * windowMs / 1000;
        double intervalS = leastIntervalS(settings, windowMs);
        double episodesPerS = settings.falseRateAtRest() / episodeS;
        double perEpisode = settings.policy() == Policy.WHILE_ON ? Math.max(1, episodeS / intervalS + 0.5) : 1;
        return 60 * perEpisode * episodesPerS / (1 + episodesPerS * Math.max(0, intervalS - episodeS));
    }

    void onEvent(Event event) {
        if (event.is(StimulusEvents.ARMED) || event.is(StimulusEvents.DISARMED)) {
            armed = event.is(StimulusEvents.ARMED);
            givenSinceArming = 0;
        } else if (event.is(StimulusEvents.STIMULUS)) {
            awaitingOutcome = false;
            if (StimulusEvents.wasGiven(event)) {
                givenSinceArming++;
                notBefore = event.arrived() + intervalSamples;
            }
        }
    }

    /** Comes after {@link #decide}, for a step of settled rest. */
    void learnRest(double score) {
        restThreshold.learn(score);
        if (settings.trackFalseRate()) {
            restThreshold.track(wish.isOn());
        }
    }

    void endPhase() {
        restThreshold.endPhase();
    }

    /** For a valid step that is not held. */
    void decide(Decision decision, double[] features) {
        boolean evident = !decision.suspect && isEvident(decision, features);
        boolean allowed = settings.policy().followsDecoder() ? decision.on : !decision.phase.equals(Decision.IDLE);
        boolean wishes = wish.update(evident) && allowed;
        boolean due = wishSinceHold.update(evident) && wishes && !(settings.policy() == Policy.ON_ONSET && wished);
        wished = wishes;
        if (due && armed && !awaitingOutcome && decision.sample >= notBefore) {
            decision.pulseMa = nextMa();
            awaitingOutcome = true;
        }
    }

    /** A switch that is held on would ask again as soon as the hold ends, and so each pulse would bring the next. */
    void hold() {
        wishSinceHold.turnOff();
    }

    void switchOff() {
        hold();
        wish.turnOff();
        wished = false;
    }

    /** The amplitude of the next request. */
    double nextMa() {
        int stimulus = givenSinceArming + 1;
        return stimulus >= settings.rampStimuli()
                ? settings.pulse().amplitudeMa()
                : settings.pulse().amplitudeMa() * stimulus / settings.rampStimuli();
    }

    private boolean isEvident(Decision decision, double[] features) {
        if (settings.policy().followsDecoder()) {
            return Double.isFinite(restThreshold.score()) && decision.score > restThreshold.score();
        }
        double feature = features[settings.feature() - 1];
        return settings.policy() == Policy.ABOVE ? feature > featureThreshold : feature < featureThreshold;
    }
}
