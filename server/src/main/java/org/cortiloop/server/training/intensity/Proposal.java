package org.cortiloop.server.training.intensity;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.cortiloop.decoders.evoked.Contact;
import org.cortiloop.decoders.evoked.IntensityDecoder;
import org.cortiloop.decoders.evoked.IntensityModel;
import org.cortiloop.decoders.evoked.Preprocessing;
import org.cortiloop.decoders.evoked.Regression;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.training.ResultJson;
import org.cortiloop.server.training.ResultWriter;
import org.cortiloop.server.training.intensity.PulseSweeps.Sweep;
import org.jspecify.annotations.Nullable;

/** The intensity that would evoke a target waveform, and whether the model has any ground for saying so. */
public final class Proposal {
    /** The outcome's key for whether there is no doubt. */
    public static final String RELIABLE = "reliable";

    private Proposal() {}

    /**
     * Takes the median over the target's marked sweeps.
     *
     * @param channel null for the model's main regression
     * @param pulseMs where the pulse is in a target that is one waveform
     */
    public static ModelKind.Outcome make(
            IntensityModel model, Job job, @Nullable String channel, @Nullable Double pulseMs) throws IOException {
        Job.Input target = job.inputs().get(0);
        Regression regression = channel == null ? model.main() : regressionOf(model, channel);
        IntensityDecoder decoder = IntensityKind.bind(model, regression, target);
        Preprocessing steps = model.preprocessing();
        if (pulseMs == null
                && PulseMarkers.of(target.recording(), repeated -> {}).isEmpty()) {
            throw new InputException(
                    target.path()
                            + " marks no pulse; if it is one waveform, say with --pulse-ms how long after its first sample the pulse is.");
        }
        List<Sweep> sweeps = pulseMs == null ? new PulseSweeps(job, model.unit()).fitting(steps) : List.of();
        DoubleStream.Builder answers = DoubleStream.builder();
        int familiar = 0;
        for (int i = 0; i < Math.max(1, sweeps.size()); i++) {
            double answer =
                    decoder.decode(pulseMs == null ? sweeps.get(i).read(steps) : waveform(target, steps, pulseMs));
            if (!Double.isNaN(answer)) {
                answers.add(answer);
                familiar += decoder.wasFamiliar() ? 1 : 0;
            }
        }
        double[] decoded = answers.build().toArray();
        if (decoded.length == 0) {
            throw new InputException(target.path()
                    + " is flat, or far larger than the responses in training; check that it is in microvolts.");
        }
        return outcome(model, regression, decoded, 2 * familiar > decoded.length, job);
    }

    private static ModelKind.Outcome outcome(
            IntensityModel model, Regression regression, double[] decoded, boolean familiar, Job job)
            throws IOException {
        double intensity = Descriptive.median(decoded);
        double error = regression.leftOut().rmse();
        List<String> doubts = new ArrayList<>();
        if (!regression.responds()) {
            doubts.add("training found no response on " + Words.list(regression.channels()));
        }
        if (!familiar) {
            doubts.add("the target is unlike the responses in training");
        }
        if (intensity < model.lowest() - error || intensity > model.highest() + error) {
            doubts.add(
                    "it lies outside the trained intensities, " + Intensities.list(model.intensities(), model.unit()));
        }
        ResultJson numbers = new ResultJson()
                .with("intensity", intensity)
                .with("unit", model.unit())
                .with(RELIABLE, doubts.isEmpty())
                .with("doubts", doubts)
                .with("trainingRmse", error)
                .with("sweeps", decoded.length)
                .with("inputs", regression.channels());

        String figure = Intensities.of(intensity, model.unit());
        String sentence = doubts.isEmpty()
                ? "Proposed intensity: " + figure + ". In training, the model's RMSE was "
                        + Intensities.of(error, model.unit()) + "."
                : "The model answers " + figure + ", but do not use it: " + String.join("; ", doubts) + ".";
        return ResultWriter.publish(job, model.presentation().simulated(), numbers, List.of(sentence), null);
    }

    private static Regression regressionOf(IntensityModel model, String channel) {
        List<String> names = model.contacts().stream().map(Contact::name).toList();
        return model.regressions().get(ChannelLayout.ofVoltages(names, 1).indexOf(channel));
    }

    /** A waveform must hold the window. Its first and last values stand in for the rest of the epoch. */
    private static float[] waveform(Job.Input target, Preprocessing steps, double pulseMs) throws IOException {
        Recording recording = target.recording();
        long start = Math.round(pulseMs * steps.rateHz() / 1000) - steps.beforeSamples();
        if (!(pulseMs >= 0) || start > recording.sampleCount() - steps.frameAt(steps.toMs())) {
            throw new InputException(target.path() + " must hold the pulse and the " + Words.number(steps.toMs())
                    + " ms after it; check --pulse-ms.");
        }
        long end = start + steps.epochSamples();
        if (recording.gaps().stream().anyMatch(gap -> gap.sample() > start && gap.sample() < end)) {
            throw new InputException(target.path() + " has a break near the pulse; choose an unbroken waveform.");
        }
        if (start + steps.beforeSamples() < 1 && steps.highPassHz() == 0 && steps.beforeSamples() > 0) {
            throw new InputException(
                    target.path() + " must begin before the pulse, since the model subtracts the baseline.");
        }
        int frameLength = recording.layout().count();
        float[] frame = new float[frameLength];
        float[] epoch = new float[steps.epochSamples() * frameLength];
        for (int t = 0; t < steps.epochSamples(); t++) {
            recording.read(Math.max(0, Math.min(recording.sampleCount() - 1, start + t)), 1, frame);
            System.arraycopy(frame, 0, epoch, t * frameLength, frameLength);
        }
        return epoch;
    }
}
