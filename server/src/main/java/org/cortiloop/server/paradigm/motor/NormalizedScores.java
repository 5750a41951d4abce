package org.cortiloop.server.paradigm.motor;

import org.cortiloop.decoders.control.Normalizer;
import org.cortiloop.decoders.control.NormalizerSettings;
import org.cortiloop.decoders.control.RestThreshold;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.protocol.FeedbackSettings;
import org.jspecify.annotations.Nullable;

/** The calibration of a decoder that stays as it is: the normaliser, and a threshold for {@code feedback.falseRateAtRest}. */
final class NormalizedScores implements Calibration {
    private final Normalizer normalizer;
    private final @Nullable RestThreshold restThreshold;
    private final boolean tracks;
    private final long restSettlingSamples;
    private double threshold;

    NormalizedScores(NormalizerSettings settings, FeedbackSettings feedback, double stepMs, long restSettlingSamples) {
        normalizer = new Normalizer(settings);
        restThreshold = RestCalibration.thresholdFor(feedback, stepMs);
        tracks = feedback.trackFalseRate();
        this.restSettlingSamples = restSettlingSamples;
    }

    @Override
    public double value(double score) {
        return normalizer.value(score);
    }

    @Override
    public double threshold() {
        return threshold;
    }

    @Override
    public boolean isReady() {
        return normalizer.hasBaseline();
    }

    @Override
    public void endStep(Decision decision, Outcome outcome, long samplesInPhase) {
        if (outcome != Outcome.SCORED) {
            return;
        }
        if (decision.phase.equals(Decision.MOVE)) {
            normalizer.learnMovement(decision.score);
        } else if (decision.phase.equals(Decision.REST) && samplesInPhase > restSettlingSamples) {
            normalizer.learnRest(decision.score);
            if (restThreshold != null) {
                restThreshold.learn(decision.score);
                if (tracks) {
                    restThreshold.track(decision.intent);
                }
            }
        }
    }

    @Override
    public void endPhase() {
        normalizer.endPhase();
        if (restThreshold != null) {
            restThreshold.endPhase();
            threshold = Math.max(0, normalizer.value(restThreshold.score()));
        }
    }
}
