package org.cortiloop.server.paradigm.motor;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.cortiloop.decoders.classify.BandPowerScorer;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.classify.Labelling;
import org.cortiloop.decoders.classify.Scorer;
import org.cortiloop.decoders.control.LinearClassifier;
import org.cortiloop.decoders.control.Switch;
import org.cortiloop.decoders.features.BandPowerFeatures;
import org.cortiloop.decoders.features.FeatureSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.LearnedModel;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.cortiloop.server.paradigm.kit.ShieldedScorer;
import org.cortiloop.server.paradigm.kit.TrialParadigm;
import org.cortiloop.server.paradigm.kit.TrialSequence;
import org.jspecify.annotations.Nullable;

/** Features and their weights or a classifier, then its {@link Calibration} and the two switches, after Walter and others (2012). */
final class MotorFeedback extends TrialParadigm<Scorer> {
    /** The rhythms need about this long to recover from a movement. */
    private static final double REST_SETTLING_S = 1;

    private final MotorSettings settings;

    /** Those of the latest step; a model has none. */
    private final double[] features;

    private final Calibration calibration;
    private final @Nullable Learner learner;
    private final @Nullable StimulationPolicy policy;
    private final ShieldedScorer shield;
    private final TrialSequence trials;
    private final Switch intent;
    private final Switch video;
    private final long settlingSamples;
    private boolean trialHasFeedback;

    private @Nullable String oddClasses;

    MotorFeedback(
            CommonSettings common,
            MotorSettings settings,
            @Nullable Classifier model,
            @Nullable Learner learner,
            ChannelLayout layout,
            Numerics numerics) {
        this(
                common,
                settings,
                model,
                learner,
                settings.classifier().weighsFeatures() ? bandPowersOf(common, settings, layout) : null,
                layout,
                numerics);
    }

    private MotorFeedback(
            CommonSettings common,
            MotorSettings settings,
            @Nullable Classifier model,
            @Nullable Learner learner,
            @Nullable BandPowerFeatures powers,
            ChannelLayout layout,
            Numerics numerics) {
        super(
                powers != null
                        ? weighing(powers, settings)
                        : learner != null
                                ? learner.bind(layout, settings.signal())
                                : Objects.requireNonNull(model).bind(layout, settings.signal()),
                layout);
        under(numerics);
        this.settings = settings;
        features = powers == null ? new double[0] : powers.values();
        oddClasses = model == null ? null : oddClassesOf(model.labelling());
        StimulationSettings stimulation = common.stimulation();
        policy = stimulation == null
                ? null
                : closingOnFailure(
                        scorer::close,
                        () -> new StimulationPolicy(
                                stimulation, common.feedback(), scorer.stepMs(), features.length, rateHz));
        shield = new ShieldedScorer(scorer, stimulation, layout, numerics);

        trials = new TrialSequence(run, settings.trials(), rateHz, this::onPhaseChange);
        int consecutive = learner == null ? common.feedback().consecutive() : 1;
        intent = new Switch(consecutive);
        video = new Switch(consecutive);
        // A rest of a second or less would otherwise never give a baseline.
        double restS = settings.trials().restS();
        settlingSamples = samples(restS > REST_SETTLING_S ? REST_SETTLING_S : restS / 2);
        this.learner = learner;
        calibration = learner != null
                ? learner
                : new NormalizedScores(settings.normalizer(), common.feedback(), scorer.stepMs(), settlingSamples);
    }

    @Override
    public boolean givesCues() {
        return trials.givesCues();
    }

    @Override
    protected void feed(float[] frames, int offset, int frameCount) {
        shield.append(frames, offset, frameCount);
    }

    @Override
    protected void restartScorer() {
        shield.restart();
    }

    @Override
    protected void follow(Event event, long sample) {
        trials.onEvent(event, sample);
        shield.followStimuli(event, sample);
        if (policy != null) {
            policy.onEvent(event);
        }
    }

    @Override
    protected void decide(Decision decision, Consumer<Event> events) {
        trials.endStep(decision);
        decision.scored = trialHasFeedback;
        decision.threshold = calibration.threshold();
        double score = shield.endStep(decision);
        double value = calibration.value(score);
        decision.valid &= Double.isFinite(score) && Double.isFinite(value);
        decision.held = decision.valid && shield.holds(decision.sample);
        if (!decision.valid) {
            switchOff(decision);
        } else if (decision.held) {
            // The score, the value and the intent are still those of the step before.
            decision.on = video.isOn();
            if (policy != null) {
                policy.hold();
            }
        } else {
            applyScore(decision, score, value);
        }
        calibration.endStep(decision, outcomeOf(decision), decision.sample - trials.phaseStart());
        decision.nextPulseMa = policy == null ? 0 : policy.nextMa();
        if (oddClasses != null) {
            events.accept(Event.warning(Event.Origin.LOOP, oddClasses));
            oddClasses = null;
        }
        shield.warn(decision.sample, events);
    }

    @Override
    public Map<String, Object> fixedSettings() {
        return Map.of("What classifier.learn learns from", learner == null ? "nothing" : learner.plan());
    }

    @Override
    public void succeed(Paradigm earlier) {
        if (learner != null && earlier instanceof MotorFeedback motor && motor.learner != null) {
            learner.succeed(motor.learner);
        }
    }

    @Override
    public Optional<LearnedModel> conclude(boolean simulated) {
        return learner == null ? Optional.empty() : learner.conclude(simulated);
    }

    @Override
    public Tally newTally() {
        return new TrialMeasures(stepMs() / 1000, settings.trials().moveS(), run.trustsAll());
    }

    private static BandPowerFeatures bandPowersOf(CommonSettings common, MotorSettings settings, ChannelLayout layout) {
        FeatureSettings chosen = Objects.requireNonNull(settings.features());
        return new BandPowerFeatures(
                layout, settings.signal(), chosen, common.loop().threads());
    }

    private static Scorer weighing(BandPowerFeatures powers, MotorSettings settings) {
        LinearClassifier weights = closingOnFailure(
                powers::close, () -> new LinearClassifier(settings.classifier(), powers.values().length));
        return new BandPowerScorer(powers, Objects.requireNonNull(settings.features()), weights::score);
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

    private void applyScore(Decision decision, double score, double value) {
        boolean moving = decision.phase.equals(Decision.MOVE);
        decision.score = score;
        decision.value = value;
        decision.intent = intent.update(value > decision.threshold);
        decision.on = moving && trialHasFeedback && video.update(value > decision.threshold);
        if (policy != null && !calibration.hasDecoder()) {
            policy.switchOff();
        } else if (policy != null) {
            policy.decide(decision, features);
            if (decision.phase.equals(Decision.REST) && decision.sample - trials.phaseStart() > settlingSamples) {
                policy.learnRest(score);
            }
        }
    }

    private Calibration.Outcome outcomeOf(Decision decision) {
        if (isUnderOutage()) {
            return Calibration.Outcome.TROUBLED;
        }
        return decision.valid && !decision.held ? Calibration.Outcome.SCORED : Calibration.Outcome.SKIPPED;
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
        calibration.endPhase();
        if (policy != null) {
            policy.endPhase();
        }

        video.turnOff();
        if (trials.phase().equals(Decision.MOVE)) {
            trialHasFeedback = run.trial() > 1 && calibration.isReady();
        }
    }
}
