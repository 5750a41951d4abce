package org.cortiloop.decoders.classify;

import java.util.Arrays;
import java.util.List;
import org.cortiloop.decoders.features.FilteredWindows;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.filter.Biquad;
import org.cortiloop.dsp.filter.Decimator;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;

/** The scorer of a model that is a function of the filtered window. */
public final class WindowScorer implements Scorer {
    /** The model itself. It allocates nothing. */
    public interface Function {
        /** Called for each step whose window is full and sound. {@code teaches} is as in {@link Scorer#endStep}. */
        double score(FilteredWindows windows, boolean teaches);

        /** As {@link Scorer#prepare}. */
        default void prepare() {}
    }

    /** A filter has stopped ringing once its response to an impulse stays below this share of its peak. */
    private static final double FADED = 1e-3;

    private static final double LONGEST_RINGING_S = 10;

    private final Inputs inputs;
    private final double ringingMs;
    private final long settledRows;
    private final FilteredWindows windows;
    private final Function function;

    /**
     * Throws {@link InputException} if the signal does not fit the inputs.
     *
     * @param banks a cascade for each filtered copy of the window, designed for {@link Inputs#rowRateHz}
     */
    public WindowScorer(
            Inputs inputs, List<List<Biquad>> banks, ChannelLayout layout, SignalSettings signal, Function function) {
        this.inputs = inputs;
        this.function = function;
        ringingMs = banks.stream().mapToInt(this::ringingRows).max().orElse(0) * 1000.0 / inputs.rowRateHz();
        settledRows = (long) inputs.windowRows()
                + Decimator.settlingFrames(inputs.decimation(), layout.rateHz()) / inputs.decimation()
                + banks.stream()
                        .mapToInt(bank -> Biquad.settlingSamples(bank, inputs.rowRateHz()))
                        .max()
                        .orElse(0);
        windows = new FilteredWindows(
                layout,
                inputs.signalFor(layout, signal),
                inputs.channels(),
                inputs.decimation(),
                banks,
                inputs.windowRows());
    }

    @Override
    public double stepMs() {
        return inputs.stepMs();
    }

    @Override
    public double windowMs() {
        return inputs.windowMs();
    }

    @Override
    public long windowFrames() {
        return (long) inputs.windowRows() * inputs.decimation();
    }

    @Override
    public double ringingMs() {
        return ringingMs;
    }

    @Override
    public void append(float[] frames, int offset, int frameCount) {
        windows.append(frames, offset, frameCount);
    }

    @Override
    public void blank(long frames) {
        windows.blank(frames);
    }

    @Override
    public boolean isBlanking() {
        return windows.isBlanking();
    }

    @Override
    public boolean isSettling() {
        return windows.rowsSinceRestart() < settledRows;
    }

    @Override
    public void restart() {
        windows.restart();
    }

    @Override
    public double endStep(boolean teaches) {
        double score = windows.isFull() ? function.score(windows, teaches) : Double.NaN;
        return Double.isFinite(score) ? score : Double.NaN;
    }

    @Override
    public void prepare(int nextFrames) {
        function.prepare();
    }

    @Override
    public QualityWatch quality() {
        return windows.quality();
    }

    private int ringingRows(List<Biquad> sections) {
        double[] response = new double[1 + (int) (LONGEST_RINGING_S * inputs.rowRateHz())];
        response[0] = 1;
        for (Biquad section : sections) {
            double first = 0;
            double second = 0;
            for (int t = 0; t < response.length; t++) {
                double in = response[t];
                response[t] = section.b0() * in + first;
                first = section.b1() * in - section.a1() * response[t] + second;
                second = section.b2() * in - section.a2() * response[t];
            }
        }
        double faded = FADED * Arrays.stream(response).map(Math::abs).max().orElseThrow();
        int last = response.length - 1;
        while (last > 0 && Math.abs(response[last]) < faded) {
            last--;
        }
        return last;
    }
}
