package org.cortiloop.server.paradigm.motor;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.cortiloop.decoders.classify.Labelling;
import org.cortiloop.decoders.classify.Scorer;
import org.cortiloop.decoders.classify.WindowScorer;
import org.cortiloop.decoders.control.RestThreshold;
import org.cortiloop.decoders.control.RunningOdds;
import org.cortiloop.decoders.features.FilteredWindows;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.decoders.learning.Experience;
import org.cortiloop.decoders.learning.OnlineDiscriminant;
import org.cortiloop.decoders.tangent.TangentModel;
import org.cortiloop.decoders.tangent.TangentSpace;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.LearnedModel;
import org.cortiloop.server.engine.protocol.FeedbackSettings;
import org.cortiloop.server.paradigm.kit.LearningPlan;
import org.cortiloop.server.paradigm.kit.TrialSettings;
import org.jspecify.annotations.Nullable;

/**
 * {@code classifier.learn}: a tangent-space decoder that learns from the session's own trials. Its running odds take the place
 * of the normaliser and of the steps in a row. It allocates only when it takes steps back.
 */
final class Learner implements Calibration {
    /** What the model's file holds beside the model. */
    record State(Experience experience, RestThreshold.Memory rest) {}

    /** As {@code train} names it. */
    static final String KIND = "tangent";

    private static final double USUAL_FALSE_RATE = 0.1;
    private static final double SETTLING_S = 1;

    /** An alarm comes about 2 s after its trouble begins. */
    private static final double DOUBTFUL_S = 3;

    private final LearningPlan plan;
    private final Labelling labelling;
    private final long moveSettlingSamples;
    private final long restSettlingSamples;
    private final RunningOdds odds = new RunningOdds();
    private final RestThreshold rest;

    /** A circle over the doubtful steps: whether each went into the threshold. */
    private final boolean[] taughtRest;

    private TangentSpace space;
    private OnlineDiscriminant discriminant;
    private double[] features = new double[0];
    private int place;
    private boolean pastFirstTrial;
    private boolean centred;
    private boolean ready;
    private double threshold;

    /**
     * Throws {@link InputException} if the settings do not suit the signal.
     *
     * @param model to carry on from, if any
     * @param state that of the model, unless it comes from {@code train}
     */
    Learner(
            MotorSettings settings,
            FeedbackSettings feedback,
            @Nullable TangentModel model,
            @Nullable State state,
            ChannelLayout layout) {
        if (feedback.restRecording() != null || feedback.restThresholdSd() != null) {
            throw InputException.forKey(
                    "feedback.restRecording",
                    "A decoder that learns sets its threshold on the session's own rests; remove feedback.restRecording.");
        }
        plan = LearningPlan.of(settings.classifier(), settings.signal(), model, layout);
        TrialSettings trials = settings.trials();
        moveSettlingSamples = StepClock.samplesCovering(settlingS(trials.moveS()), layout.rateHz());
        restSettlingSamples = StepClock.samplesCovering(settlingS(trials.restS()), layout.rateHz());
        labelling = new Labelling(
                List.of(classOf(Decision.MOVE, trials.moveMarkers()), classOf(Decision.REST, trials.restMarkers())),
                settlingS(Math.min(trials.moveS(), trials.restS())),
                0);
        double stepMs = plan.inputs().stepMs();
        taughtRest = new boolean[(int) Math.ceil(DOUBTFUL_S * 1000 / stepMs)];
        rest = RestCalibration.ofRecentRest(
                Objects.requireNonNullElse(feedback.falseRateAtRest(), USUAL_FALSE_RATE), 1, stepMs, null);
        space = model == null ? plan.untrainedSpace() : model.space();
        if (state == null) {
            double[] trained = model == null ? new double[0] : model.rule().weights();
            discriminant = new OnlineDiscriminant(plan.featureCount(), trained, taughtRest.length);
        } else if (state.experience().products().length == plan.featureCount()) {
            discriminant = new OnlineDiscriminant(state.experience(), taughtRest.length);
            rest.recall(state.rest());
        } else {
            throw new InputException("The model's sums do not fit its channels and bands.");
        }
    }

    LearningPlan plan() {
        return plan;
    }

    Scorer bind(ChannelLayout layout, SignalSettings signal) {
        return new WindowScorer(plan.inputs(), plan.banks(), layout, signal, new WindowScorer.Function() {
            @Override
            public double score(FilteredWindows windows, boolean teaches) {
                space.take(windows, teaches);
                features = space.features();
                return discriminant.score(features);
            }

            @Override
            public void prepare() {
                space.prepare();
                discriminant.prepare();
            }
        });
    }

    /** Takes over all that one of the same plan has learnt. */
    void succeed(Learner earlier) {
        space = earlier.space;
        discriminant = earlier.discriminant;
        rest.recall(earlier.rest.memory());
    }

    @Override
    public double value(double score) {
        return ready && hasDecoder() ? odds.after(score) : threshold;
    }

    @Override
    public double threshold() {
        return threshold;
    }

    @Override
    public boolean isReady() {
        return ready;
    }

    /** Between steps the answer would depend on whether the next has been prepared, so only a step with a score asks. */
    @Override
    public boolean hasDecoder() {
        return discriminant.hasRule();
    }

    @Override
    public void endStep(Decision decision, Outcome outcome, long samplesInPhase) {
        // The very first score comes before the centres have seen anything.
        int label = outcome == Outcome.SCORED && centred
                ? labelOf(decision, samplesInPhase)
                : OnlineDiscriminant.UNLABELLED;
        centred |= outcome == Outcome.SCORED;
        boolean decoded = outcome == Outcome.SCORED && hasDecoder();
        if (decoded) {
            odds.take(decision.score);
        } else if (!decision.valid) {
            odds.restart();
        }
        // The centres are still settling in the first trial, which so has no threshold and adds nothing to one.
        pastFirstTrial |= decision.trial > 1 || (decision.trial == 1 && decision.phase.equals(Decision.REST));
        boolean teachesRest = decoded && label == OnlineDiscriminant.REST && decision.trial > 1;
        if (teachesRest) {
            rest.learn(odds.logOdds());
            rest.track(decision.intent);
        }
        place = (place + 1) % taughtRest.length;
        taughtRest[place] = teachesRest;
        if (outcome == Outcome.TROUBLED) {
            forgetDoubtfulRest();
            takeUpThreshold();
        }
        discriminant.endStep(features, label, decision.trial, outcome == Outcome.TROUBLED);
    }

    @Override
    public void endPhase() {
        if (pastFirstTrial) {
            rest.endPhase();
            takeUpThreshold();
        }
    }

    /** Empty if it has seen too little of movement or of rest. */
    Optional<LearnedModel> conclude(boolean simulated) {
        forgetDoubtfulRest();
        return discriminant
                .conclude()
                .map(experience -> new LearnedModel(
                        KIND,
                        TangentModel.VERSION,
                        plan.model(labelling, space.centres(), discriminant.logOdds(), simulated),
                        new State(experience, rest.memory())));
    }

    private int labelOf(Decision decision, long samplesInPhase) {
        if (decision.trial == 0 || decision.suspect) {
            return OnlineDiscriminant.UNLABELLED;
        }
        if (decision.phase.equals(Decision.MOVE) && samplesInPhase > moveSettlingSamples) {
            return OnlineDiscriminant.MOVEMENT;
        }
        return decision.phase.equals(Decision.REST) && samplesInPhase > restSettlingSamples
                ? OnlineDiscriminant.REST
                : OnlineDiscriminant.UNLABELLED;
    }

    private void forgetDoubtfulRest() {
        int steps = 0;
        for (boolean taught : taughtRest) {
            steps += taught ? 1 : 0;
        }
        rest.forgetLatest(steps);
        Arrays.fill(taughtRest, false);
    }

    private void takeUpThreshold() {
        ready = Double.isFinite(rest.score());
        threshold = ready ? rest.score() : 0;
    }

    private static double settlingS(double phaseS) {
        return Math.min(SETTLING_S, phaseS / 2);
    }

    private static Labelling.TrialClass classOf(String phase, List<String> markers) {
        return new Labelling.TrialClass(phase, markers.isEmpty() ? List.of(phase) : markers);
    }
}
