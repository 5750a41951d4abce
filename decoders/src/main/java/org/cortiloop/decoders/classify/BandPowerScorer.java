package org.cortiloop.decoders.classify;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.cortiloop.decoders.features.BandPowerFeatures;
import org.cortiloop.decoders.features.FeatureSettings;
import org.cortiloop.decoders.features.Scale;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;

/** The scorer of a model that is a function of Burg band powers. */
public final class BandPowerScorer implements Scorer {
    private final BandPowerFeatures features;
    private final FeatureSettings settings;
    private final ToDoubleFunction<double[]> function;

    /** It owns the features from here on. The function allocates nothing. */
    public BandPowerScorer(BandPowerFeatures features, FeatureSettings settings, ToDoubleFunction<double[]> function) {
        this.features = features;
        this.settings = settings;
        this.function = function;
    }

    /** On the logarithms of a model's bands, by channel and then by band. Throws {@link InputException} if the signal does not fit. */
    public static BandPowerScorer of(
            Inputs inputs,
            List<Band> bands,
            List<Double> notchHz,
            int order,
            ChannelLayout layout,
            SignalSettings signal,
            ToDoubleFunction<double[]> function) {
        FeatureSettings settings = new FeatureSettings(
                inputs.channels(),
                bands.stream().map(band -> List.of(band.lowHz(), band.highHz())).toList(),
                inputs.windowMs(),
                inputs.stepMs(),
                order,
                Scale.LOG);
        return new BandPowerScorer(
                new BandPowerFeatures(layout, inputs.signalFor(layout, signal, notchHz), settings, 1),
                settings,
                function);
    }

    @Override
    public double stepMs() {
        return settings.stepMs();
    }

    @Override
    public double windowMs() {
        return settings.windowMs();
    }

    @Override
    public long windowFrames() {
        return features.windowFrames();
    }

    @Override
    public void append(float[] frames, int offset, int frameCount) {
        features.append(frames, offset, frameCount);
    }

    @Override
    public void blank(long frames) {
        features.blank(frames);
    }

    @Override
    public boolean isBlanking() {
        return features.isBlanking();
    }

    @Override
    public boolean isSettling() {
        return features.isSettling();
    }

    @Override
    public void restart() {
        features.restart();
    }

    @Override
    public double endStep(boolean teaches) {
        double score = features.endStep() ? function.applyAsDouble(features.values()) : Double.NaN;
        return Double.isFinite(score) ? score : Double.NaN;
    }

    @Override
    public void prepare(int nextFrames) {
        features.prepare(nextFrames);
    }

    @Override
    public QualityWatch quality() {
        return features.quality();
    }

    @Override
    public long refits() {
        return features.refits();
    }

    @Override
    public void close() {
        features.close();
    }
}
