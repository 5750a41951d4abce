package org.cortiloop.server.paradigm.motor;

import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.cortiloop.decoders.classify.BandPowerScorer;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.classify.Labelling;
import org.cortiloop.decoders.classify.Scorer;
import org.cortiloop.decoders.control.LinearClassifier;
import org.cortiloop.decoders.control.Normalizer;
import org.cortiloop.decoders.control.RestThreshold;
import org.cortiloop.decoders.control.Switch;
import org.cortiloop.decoders.features.BandPowerFeatures;
import org.cortiloop.decoders.features.FeatureSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.cortiloop.server.paradigm.kit.DefectWarnings;
import org.cortiloop.server.paradigm.kit.ShieldedScorer;
import org.cortiloop.server.paradigm.kit.TrialSequence;
import org.jspecify.annotations.Nullable;

/** Features and their weights or a learned classifier, then the normaliser and the two switches, after Walter and others (2012). */
final class MotorFeedback implements Paradigm {
    /** The rhythms need about this long to recover from a movement. */
    private static final double REST_SETTLING_S = 1;

    private final MotorSettings settings;
    private final double rateHz;
    private final Scorer scorer;

    /** Those of the latest step; a model has none. */
    private final double[] features;

    private final Normalizer normalizer;
    private final @Nullable RestThreshold restThreshold;
    private final @Nullable StimulationPolicy policy;
    private final ShieldedScorer shield;
    private final TrialSequence trials;
    private final DefectWarnings warnings;
    private final Switch intent;
    private final Switch video;
    private final long settlingSamples;
    private boolean trialHasFeedback;
    private double threshold;
    private @Nullable String oddClasses;

    MotorFeedback(CommonSettings common, MotorSettings settings, @Nullable Classifier model, ChannelLayout layout) {
        this.settings = settings;
        rateHz = layout.rateHz();
        if (model == null) {
            FeatureSettings chosen = Objects.requireNonNull(settings.features());
            BandPowerFeatures powers = new BandPowerFeatures(
                    layout, settings.signal(), chosen, common.loop().threads());
            features = powers.values();
            scorer = new BandPowerScorer(
                    powers,
                    chosen,
                    closingOnFailure(powers::close, () -> new LinearClassifier(settings.classifier(), features.length))
                            ::score);
        } else {
            features = new double[0];
            scorer = model.bind(layout, settings.signal());
            oddClasses = oddClassesOf(model.labelling());
        }
        StimulationSettings stimulation = common.stimulation();
        policy = stimulation == null
                ? null
                : closingOnFailure(
                        scorer::close,
                        () -> new StimulationPolicy(
                                stimulation, common.feedback(), scorer.stepMs(), features.length, rateHz));
        shield = new ShieldedScorer(scorer, stimulation, rateHz);
        normalizer = new Normalizer(settings.normalizer());
        restThreshold = RestCalibration.thresholdFor(common.feedback(), scorer.stepMs());
        trials = new TrialSequence(settings.trials(), rateHz, this::onPhaseChange);
        warnings = new DefectWarnings(layout);
        intent = new Switch(common.feedback().consecutive());
        video = new Switch(common.feedback().consecutive());
        // A rest of a second or less would otherwise never give a baseline.
        double restS = settings.trials().restS();
        settlingSamples = StepClock.samplesCovering(restS > REST_SETTLING_S ? REST_SETTLING_S : restS / 2, rateHz);
    }

    @Override
    public double stepMs() {
        return scorer.stepMs();
    }

    @Override
    public long firstWindowFrames() {
        return scorer.windowFrames();
    }

    @Override
    public boolean givesCues() {
        return !settings.trials().fromMarkers();
    }

    @Override
    public void onEvent(Event event, long sample) {
        trials.onEvent(event, sample);
        shield.onEvent(event, sample);
        if (policy != null) {
            policy.onEvent(event);
        }
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        scorer.append(frames, offset, frameCount);
    }

    @Override
    public void endStep(Decision decision, Consumer<Event> events) {
        trials.advanceTo(decision.sample);
        decision.phase = trials.phase();
        decision.run = trials.run();
        decision.trial = trials.trial();
        decision.scored = trialHasFeedback;
        decision.threshold = threshold;
        double score = shield.endStep(decision);
        double value = normalizer.value(score);
        decision.valid &= Double.isFinite(score) && Double.isFinite(value);
        if (!decision.valid) {
            switchOff(decision);
        } else if (shield.holds(decision.sample)) {
            // The score, the value and the intent are still those of the step before.
            decision.on = video.isOn();
            if (policy != null) {
                policy.hold();
            }
        } else {
            decide(decision, score, value);
        }
        decision.nextPulseMa = policy == null ? 0 : policy.nextMa();
        if (oddClasses != null) {
            events.accept(Event.warning(Event.Origin.LOOP, oddClasses));
            oddClasses = null;
        }
        shield.warnOfMissingMarker(decision.sample, events);
        scorer.reportDefects(warnings);
        warnings.flush(events);
    }

    @Override
    public void prepareStep(int frameCount) {
        scorer.prepare(frameCount);
    }

    @Override
    public long refits() {
        return scorer.refits();
    }

    @Override
    public Tally newTally() {
        return new TrialMeasures(stepMs() / 1000, settings.trials().moveS());
    }

    @Override
    public void close() {
        scorer.close();
    }

    /** Band powers may have started threads. */
    private static <T> T closingOnFailure(Runnable close, Supplier<T> part) {
        try {
            return part.get();
        } catch (InputException e) {
            close.run();
            throw e;
        }
    }

    private static @Nullable String oddClassesOf(Labelling labelling) {
        return labelling.name(1).equalsIgnoreCase(Decision.REST)
                ? null
                : "The model was not trained against rest; its class '" + labelling.name(0)
                        + "' counts as movement, and '" + labelling.name(1) + "' as rest.";
    }

    private void decide(Decision decision, double score, double value) {
        boolean moving = decision.phase.equals(Decision.MOVE);
        decision.score = score;
        decision.value = value;
        decision.intent = intent.update(value > threshold);
        decision.on = moving && trialHasFeedback && video.update(value > threshold);
        if (moving) {
            normalizer.learnMovement(score);
        } else if (decision.phase.equals(Decision.REST) && decision.sample - trials.phaseStart() > settlingSamples) {
            normalizer.learnRest(score);
            if (restThreshold != null) {
                restThreshold.learn(score);
            }
            if (policy != null) {
                policy.learnRest(score);
            }
        }
        if (policy != null) {
            policy.decide(decision, features);
        }
    }

    private void switchOff(Decision decision) {
        if (policy != null) {
            policy.switchOff();
        }
        intent.turnOff();
        video.turnOff();
        decision.score = 0;
        decision.value = 0;
        decision.intent = false;
        decision.on = false;
    }

    private void onPhaseChange() {
        normalizer.endPhase();
        if (policy != null) {
            policy.endPhase();
        }
        if (restThreshold != null) {
            restThreshold.endPhase();
            threshold = Math.max(0, normalizer.value(restThreshold.score()));
        }
        video.turnOff();
        if (trials.phase().equals(Decision.MOVE)) {
            trialHasFeedback = trials.trial() > 1 && normalizer.hasBaseline();
        }
    }
}
