package org.cortiloop.server.paradigm.motor;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.control.RestThreshold;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.protocol.FeedbackSettings;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.replay.Playback;
import org.cortiloop.server.engine.trials.Phase;
import org.cortiloop.server.engine.trials.RestInputs;
import org.jspecify.annotations.Nullable;

/** Sets up {@code feedback.falseRateAtRest}, and measures it on a rest recording where the protocol names one. */
final class RestCalibration {
    /** Enough for about a hundred independent windows, and short enough to follow drift. */
    private static final double RECENT_REST_S = 60;
    /** Bounds the time that the search takes out of a step. */
    private static final int MAX_RECENT_STEPS = 3000;

    private static final double LEAST_RECORDING_S = 20;

    private RestCalibration() {}

    static @Nullable RestThreshold thresholdFor(FeedbackSettings feedback, double stepMs) {
        Double falseRate = feedback.falseRateAtRest();
        if (falseRate == null) {
            return null;
        }
        if (feedback.restRecording() != null && feedback.restThresholdSd() == null) {
            throw InputException.forKey(
                    "feedback.restRecording",
                    "feedback.restRecording is measured when a protocol is read; put it into the protocol file.");
        }
        return ofRecentRest(falseRate, feedback.consecutive(), stepMs, feedback.restThresholdSd());
    }

    static RestThreshold ofRecentRest(double falseRate, int consecutive, double stepMs, @Nullable Double deviations) {
        int steps = (int) Math.min(MAX_RECENT_STEPS, RECENT_REST_S * 1000 / stepMs);
        return new RestThreshold(falseRate, consecutive, steps, deviations);
    }

    /** Returns the protocol with {@code feedback.restThresholdSd} filled in, if that is still to do. */
    static Protocol measure(Protocol protocol, @Nullable Classifier model) {
        FeedbackSettings feedback = protocol.common().feedback();
        Path file = feedback.restRecording();
        Double falseRate = feedback.falseRateAtRest();
        if (file == null || falseRate == null || feedback.restThresholdSd() != null) {
            return protocol;
        }
        MotorSettings settings = (MotorSettings) protocol.settings();
        if (settings.classifier().learn() != null) {
            // The learner refuses it.
            return protocol;
        }
        try (Recording recording = Recordings.open(file);
                Paradigm paradigm = new MotorFeedback(
                        protocol.with("feedback", "{}").common(),
                        settings,
                        model,
                        null,
                        protocol.decisiveChannels(recording.layout()),
                        protocol.numerics())) {
            double[] scores = scoresOf(recording, paradigm);
            double seconds = scores.length * paradigm.stepMs() / 1000;
            double deviations = seconds < LEAST_RECORDING_S
                    ? Double.NaN
                    : RestThreshold.deviationsFor(scores, falseRate, feedback.consecutive());
            if (!Double.isFinite(deviations)) {
                throw new InputException(file + " holds " + (int) seconds + " s of usable rest; record at least "
                        + Words.number(LEAST_RECORDING_S) + " s, and better some minutes.");
            }
            return protocol.with("feedback.restThresholdSd", Words.number(deviations));
        } catch (IOException | InputException e) {
            throw InputException.forKey(
                    "feedback.restRecording", "feedback.restRecording cannot be used: " + Words.reason(e), e);
        }
    }

    private static double[] scoresOf(Recording recording, Paradigm paradigm) throws IOException {
        List<Phase> rest = RestInputs.stretchesOf(recording);
        DoubleStream.Builder scores = DoubleStream.builder();
        Playback.play(recording, RestInputs.eventsOf(recording), paradigm, (step, computeNs) -> {
            if (step.valid
                    && rest.stream().anyMatch(phase -> step.sample > phase.start() && step.sample <= phase.end())) {
                scores.add(step.score);
            }
        });
        return scores.build().toArray();
    }
}
