package org.cortiloop.server.engine.trials;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cortiloop.dsp.filter.Montage;
import org.cortiloop.dsp.lanes.Tile;
import org.cortiloop.dsp.statistics.Descriptive;

/**
 * How much the signal moved in one stretch.
 *
 * @param channels of each referenced channel
 * @param emg of the EMG channel's differences from sample to sample, which leaves drift out; 0 if there is none
 */
public record Variances(double[] channels, double emg) {
    /** Takes the index of the EMG channel in a frame, or -1. */
    public static Variances of(float[] frames, int frameCount, Montage montage, int emgChannel) {
        double[] reference = new double[frameCount];
        montage.findCommon(frames, 0, frameCount, reference);
        double[] tile = Tile.ofRows(frameCount);
        double[] one = new double[frameCount];
        double[] channels = new double[montage.outputCount()];
        for (int output = 0; output < channels.length; output++) {
            int lane = output % Tile.LANES;
            if (lane == 0) {
                montage.fillTile(frames, 0, reference, 0, frameCount, output, tile);
            }
            Arrays.setAll(one, t -> tile[t * Tile.LANES + lane]);
            channels[output] = Descriptive.variance(one);
        }
        if (emgChannel < 0) {
            return new Variances(channels, 0);
        }
        int length = montage.frameLength();
        return new Variances(
                channels,
                Descriptive.variance(IntStream.range(1, frameCount)
                        .mapToDouble(t -> frames[t * length + emgChannel] - frames[(t - 1) * length + emgChannel])
                        .toArray()));
    }
}
