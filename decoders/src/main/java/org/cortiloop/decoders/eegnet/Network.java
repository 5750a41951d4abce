package org.cortiloop.decoders.eegnet;

import static org.cortiloop.decoders.eegnet.NetworkShape.DEPTH;
import static org.cortiloop.decoders.eegnet.NetworkShape.MAPS;

import org.cortiloop.decoders.features.FilteredWindows;
import org.cortiloop.dsp.lanes.Instructions;

/** A trained network at work. It allocates nothing once built, and belongs to one thread. */
public final class Network {
    private final Weights weights;
    private final Pass pass;
    private final float[] spatial;
    private final float[] taps;
    private final float[] window;
    private final float[] firstLine = Pass.rows(2);
    private final float[] secondLine = Pass.rows(2);

    public Network(Weights weights, Instructions instructions) {
        this.weights = weights;
        pass = new Pass(weights.shape(), Kernels.of(instructions));
        spatial = weights.spatial().clone();
        for (int i = 0; i < spatial.length; i++) {
            spatial[i] *= weights.inputScale()[i / MAPS];
        }
        window = new float[weights.shape().channels() * weights.shape().samples()];
        taps = Pass.rows(weights.shape().kernel());
        Pass.spread(weights.temporal(), taps);
        for (int map = 0; map < MAPS; map++) {
            Weights.Norm temporal = weights.temporalNorm();
            int filter = map / DEPTH;
            double gain = gain(temporal, filter);
            double offset = temporal.shift()[filter] - gain * temporal.mean()[filter];
            fold(weights.spatialNorm(), map, gain, offset * sumOverChannels(weights.spatial(), map), firstLine);
            fold(weights.separableNorm(), map, 1, 0, secondLine);
        }
    }

    /** The log-odds of class 0 for the first bank's window. */
    public double logOdds(FilteredWindows windows) {
        int samples = windows.rowCount();
        for (int t = 0; t < samples; t++) {
            double[] row = windows.row(0, t);
            for (int channel = 0; channel < row.length; channel++) {
                window[channel * samples + t] = (float) row[channel];
            }
        }
        return logOdds(window, 0, samples);
    }

    /** The same for the window whose channel c starts at {@code signal[at + c * perChannel]}. */
    double logOdds(float[] signal, int at, int perChannel) {
        pass.filter(signal, at, perChannel, spatial, taps);
        pass.separate(firstLine, weights);
        return pass.decide(secondLine, weights);
    }

    /** The cross-entropy of a window whose class is 0 or 1. */
    static double loss(double logOdds, int label) {
        double against = label == 0 ? -logOdds : logOdds;
        return Math.max(against, 0) + StrictMath.log1p(StrictMath.exp(-Math.abs(against)));
    }

    static double sumOverChannels(float[] spatial, int map) {
        double sum = 0;
        for (int at = map; at < spatial.length; at += MAPS) {
            sum += spatial[at];
        }
        return sum;
    }

    private static double gain(Weights.Norm norm, int i) {
        return norm.scale()[i] / Math.sqrt(norm.variance()[i] + Weights.Norm.EPSILON);
    }

    /** Makes one line of a normalisation and the line that comes before it. */
    private static void fold(Weights.Norm norm, int map, double gainBefore, double offsetBefore, float[] line) {
        double gain = gain(norm, map);
        line[map] = (float) (gain * gainBefore);
        line[MAPS + map] = (float) (gain * (offsetBefore - norm.mean()[map]) + norm.shift()[map]);
    }
}
