package org.cortiloop.decoders.trajectory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.statistics.Folds;

/**
 * The training bins, and their division into blocks of consecutive ones. A row is a bin that has its targets and lies
 * past its recording's transient.
 */
final class TrainingBins {
    static final int BLOCKS = 4;
    /** In place of a block, for a fit that leaves none out. */
    static final int NO_BLOCK = -1;

    private static final int FEWEST_ROWS = 40;
    /** Movements are slow, so a row this close to another block has a near twin in it, and is not scored. */
    private static final double MARGIN_S = 1;

    final Binning binning;
    final int transientBins;
    /** All recordings' bins, one after the other. */
    final double[][] features;
    /** By row. */
    final double[][] targets;

    private final int[] recordingEnds;
    private final int[] binOfRow;
    private final int marginRows;

    /** Throws {@link InputException} if there is too little to learn from. */
    TrainingBins(Binning binning, List<BinnedRecording> recordings, int transientBins) {
        this.binning = binning;
        this.transientBins = transientBins;
        features = recordings.stream()
                .flatMap(recording -> Arrays.stream(recording.features()))
                .toArray(double[][]::new);
        recordingEnds = new int[recordings.size()];
        List<double[]> wanted = new ArrayList<>();
        IntStream.Builder bins = IntStream.builder();
        for (int t = 0, first = 0; t < recordings.size(); first = recordingEnds[t++]) {
            double[][] ofRecording = recordings.get(t).targets();
            recordingEnds[t] = first + ofRecording.length;
            for (int bin = transientBins; bin < ofRecording.length; bin++) {
                if (Arrays.stream(ofRecording[bin]).allMatch(Double::isFinite)) {
                    wanted.add(ofRecording[bin]);
                    bins.add(first + bin);
                }
            }
        }
        targets = wanted.toArray(double[][]::new);
        binOfRow = bins.build().toArray();
        if (targets.length < FEWEST_ROWS) {
            throw new InputException("Only " + targets.length + " bins have valid signal and targets once the first "
                    + transientBins + " are discarded, and training needs at least " + FEWEST_ROWS
                    + "; record for longer, or widen --span.");
        }
        marginRows = Math.min(binning.binsCovering(MARGIN_S), targets.length / BLOCKS / 8);
    }

    int rows() {
        return targets.length;
    }

    int targetCount() {
        return targets[0].length;
    }

    /** The first row of a block, and so the end of the one before. */
    int startOf(int block) {
        return Folds.roundedDown(rows(), BLOCKS).startOf(block);
    }

    int firstScored(int block) {
        return startOf(block) + (block == 0 ? 0 : marginRows);
    }

    int endOfScored(int block) {
        return startOf(block + 1) - (block == BLOCKS - 1 ? 0 : marginRows);
    }

    /** Runs each recording's inputs through a fresh memory, and lends the state of every row, with its number. */
    void play(double[][] scores, Weighting weighting, Supplier<Memory> memories, ObjIntConsumer<double[]> rows) {
        double[] weighted = new double[weighting.kept().length];
        int row = 0;
        int bin = 0;
        for (int end : recordingEnds) {
            Memory memory = memories.get();
            for (; bin < end && row < rows(); bin++) {
                weighting.apply(scores[bin], weighted);
                double[] state = memory.push(weighted);
                if (binOfRow[row] == bin) {
                    rows.accept(state, row++);
                }
            }
        }
    }

    int blockOf(int row) {
        int block = 0;
        while (row >= startOf(block + 1)) {
            block++;
        }
        return block;
    }

    /** Puts values of rows in the places of their bins, with NaN for the other bins. */
    double[][] byBin(double[][] byRow) {
        double[] none = new double[targetCount()];
        Arrays.fill(none, Double.NaN);
        double[][] byBin = new double[features.length][];
        Arrays.fill(byBin, none);
        for (int row = 0; row < byRow.length; row++) {
            byBin[binOfRow[row]] = byRow[row];
        }
        return byBin;
    }
}
