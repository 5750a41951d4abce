package org.cortiloop.dsp.filter;

import static org.cortiloop.dsp.lanes.Tile.LANES;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.lanes.Tile;

/**
 * Picks channels out of frames and references them: each output is its channel less the mean of the common channels,
 * or less the mean of its own neighbours (one for a bipolar pair, several for a Laplacian). An output may also be a
 * weighted sum of channels, each less the mean of the common ones.
 */
public final class Montage {
    private final int frameLength;
    private final int[] outputs;
    private final int[] common;
    private final int[][] neighbours;
    private final double[][] weights;
    /** By tile: whether its channels lie side by side in the frame and have no neighbours. */
    private final boolean[] vectorisable;

    /**
     * Takes indices into the frame.
     *
     * @param common empty for none
     * @param neighbours a list for each output, empty for none
     */
    public Montage(int frameLength, int[] outputs, int[] common, int[][] neighbours) {
        this(frameLength, outputs, common, neighbours, new double[outputs.length][0]);
    }

    /**
     * As above, with weighted sums among the outputs.
     *
     * @param weights for each output, empty unless it is a sum. It then has one for each of its neighbours, which are its
     *     terms; its own channel only names it
     */
    public Montage(int frameLength, int[] outputs, int[] common, int[][] neighbours, double[][] weights) {
        this.weights = weights.clone();
        this.frameLength = frameLength;
        this.outputs = outputs.clone();
        this.common = common.clone();
        this.neighbours = neighbours.clone();
        vectorisable = new boolean[Tile.countFor(outputs.length)];
        for (int tile = 0; tile < outputs.length / LANES; tile++) {
            int first = tile * LANES;
            vectorisable[tile] = Instructions.best().bits() >= VectorWidening.LEAST_BITS
                    && IntStream.range(0, LANES)
                            .allMatch(lane -> outputs[first + lane] == outputs[first] + lane
                                    && neighbours[first + lane].length == 0);
        }
    }

    public int frameLength() {
        return frameLength;
    }

    public int outputCount() {
        return outputs.length;
    }

    /** The index in the frame of an output's own channel. */
    public int channelOf(int output) {
        return outputs[output];
    }

    /** The outputs' channels and their neighbours: those for which no other can stand in. */
    public BitSet essentialChannels() {
        BitSet channels = new BitSet();
        Arrays.stream(outputs).forEach(channels::set);
        Arrays.stream(neighbours).flatMapToInt(Arrays::stream).forEach(channels::set);
        return channels;
    }

    public BitSet commonChannels() {
        BitSet channels = new BitSet();
        Arrays.stream(common).forEach(channels::set);
        return channels;
    }

    /** Finds each frame's common reference. A channel that is not finite is left out of that frame's mean. */
    public void findCommon(float[] frames, int offset, int frameCount, double[] reference) {
        for (int t = 0; t < frameCount; t++) {
            int frame = offset + t * frameLength;
            double mean = common.length == 0 ? 0 : sum(frames, frame) / common.length;
            reference[t] = Double.isFinite(mean) ? mean : finiteMean(frames, frame);
        }
    }

    /** Fills a tile's rows with the outputs from {@code firstOutput} on, for the frames from {@code firstFrame} on. */
    public void fillTile(
            float[] frames, int offset, double[] reference, int firstFrame, int rows, int firstOutput, double[] tile) {
        int lanes = Math.min(LANES, outputs.length - firstOutput);
        if (lanes < LANES) {
            Arrays.fill(tile, 0, rows * LANES, 0);
        }
        int start = offset + firstFrame * frameLength;
        if (vectorisable[firstOutput / LANES]) {
            VectorWidening.subtract(
                    frames, start + outputs[firstOutput], frameLength, reference, firstFrame, rows, tile);
            return;
        }
        for (int lane = 0; lane < lanes; lane++) {
            if (weights[firstOutput + lane].length > 0) {
                fillSum(frames, start, reference, firstFrame, rows, firstOutput + lane, tile);
                continue;
            }
            int channel = outputs[firstOutput + lane];
            for (int t = 0; t < rows; t++) {
                tile[t * LANES + lane] = frames[start + t * frameLength + channel] - reference[firstFrame + t];
            }
            int[] around = neighbours[firstOutput + lane];
            for (int neighbour : around) {
                double weight = 1.0 / around.length;
                for (int t = 0; t < rows; t++) {
                    tile[t * LANES + lane] -= weight * frames[start + t * frameLength + neighbour];
                }
            }
        }
    }

    private void fillSum(
            float[] frames, int start, double[] reference, int firstFrame, int rows, int output, double[] tile) {
        int[] terms = neighbours[output];
        double[] factors = weights[output];
        for (int t = 0; t < rows; t++) {
            double sum = 0;
            for (int i = 0; i < terms.length; i++) {
                sum += factors[i] * (frames[start + t * frameLength + terms[i]] - reference[firstFrame + t]);
            }
            tile[t * LANES + output % LANES] = sum;
        }
    }

    /** Four running sums, so that each addition need not wait for the last. */
    private double sum(float[] frames, int frame) {
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        int i = 0;
        for (; i + 3 < common.length; i += 4) {
            sum0 += frames[frame + common[i]];
            sum1 += frames[frame + common[i + 1]];
            sum2 += frames[frame + common[i + 2]];
            sum3 += frames[frame + common[i + 3]];
        }
        for (; i < common.length; i++) {
            sum0 += frames[frame + common[i]];
        }
        return (sum0 + sum1) + (sum2 + sum3);
    }

    private double finiteMean(float[] frames, int frame) {
        double sum = 0;
        int count = 0;
        for (int channel : common) {
            if (Float.isFinite(frames[frame + channel])) {
                sum += frames[frame + channel];
                count++;
            }
        }
        return sum / count;
    }
}
