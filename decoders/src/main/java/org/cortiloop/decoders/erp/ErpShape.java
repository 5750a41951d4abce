package org.cortiloop.decoders.erp;

import org.cortiloop.dsp.filter.Butterworth;
import org.cortiloop.dsp.filter.StreamingFilter;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.lanes.Tile;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.dsp.statistics.Vectors;

/**
 * Makes the waveform that {@link ErpModel} works on out of a mean epoch: low-passed at 20 Hz with no delay, 800 ms at
 * 240 Hz, and tapered. All of it is linear, so it may come after the averaging.
 */
public record ErpShape(double inputRateHz, double taper) {
    public static final double RATE_HZ = 240;
    public static final int SAMPLES = 192;

    private static final double LOW_PASS_HZ = 20;
    private static final int FILTER_ORDER = 4;

    /** The filter's edges lie this far outside the waveform. */
    private static final double MARGIN_S = 0.25;

    public ErpShape {
        if (inputRateHz < 3 * LOW_PASS_HZ) {
            throw new InputException(
                    "A rate of " + Words.number(inputRateHz) + " Hz is too low for ERPs; at least 60 Hz are needed.");
        }
    }

    /** How long before its flash an epoch begins. */
    public int marginSamples() {
        return (int) StepClock.samplesCovering(MARGIN_S, inputRateHz);
    }

    public int epochSamples() {
        return 2 * marginSamples() + (int) StepClock.samplesCovering(SAMPLES / RATE_HZ, inputRateHz);
    }

    public double[] of(double[] meanEpoch) {
        double[] smooth = filteredBackwards(filteredBackwards(meanEpoch));
        double[] waveform = new double[SAMPLES];
        for (int t = 0; t < SAMPLES; t++) {
            double place = marginSamples() + t * inputRateHz / RATE_HZ;
            int before = (int) place;
            waveform[t] = window(t) * (smooth[before] + (place - before) * (smooth[before + 1] - smooth[before]));
        }
        return waveform;
    }

    /** The result runs the other way, so that a second call undoes both that and the delay. */
    private double[] filteredBackwards(double[] values) {
        double[] tile = Tile.ofRows(values.length);
        for (int t = 0; t < values.length; t++) {
            tile[t * Tile.LANES] = values[values.length - 1 - t];
        }
        new StreamingFilter(Butterworth.lowPass(FILTER_ORDER, LOW_PASS_HZ, inputRateHz), Instructions.best())
                .apply(tile, values.length);
        return Vectors.of(values.length, t -> tile[t * Tile.LANES]);
    }

    private double window(int t) {
        double fromEnd = Math.min(t, SAMPLES - 1 - t) / (SAMPLES - 1.0);
        return 2 * fromEnd >= taper ? 1 : (1 - StrictMath.cos(2 * Math.PI * fromEnd / taper)) / 2;
    }
}
