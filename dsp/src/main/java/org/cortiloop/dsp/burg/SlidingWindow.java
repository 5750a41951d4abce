package org.cortiloop.dsp.burg;

import static org.cortiloop.dsp.lanes.Tile.LANES;

import java.util.Arrays;
import org.cortiloop.dsp.lanes.Tile;

/**
 * The newest samples of one tile of channels, with the lag products that each step contributed.
 *
 * <p>A window's products are added up afresh from those parts, never updated by subtraction, so no rounding error
 * outlives the samples that caused it. Samples are held less a pivot near their mean, which keeps a DC offset from
 * costing digits.
 */
public final class SlidingWindow {
    /** A block of sums has the plain sum in its first row, then the products at lag 0 (the squares), 1, 2 and so on. */
    static final int SQUARES_ROW = 1;

    private static final long NONE = -1;

    private final double[] pivot = Tile.ofRows(1);

    private final BurgKernels kernels;
    private final int samples;
    private final int order;
    private final int lagRows;
    private final int sumRows;
    private final double[] history;
    private final double[] parts;
    private final long[] partStarts;
    private final int[] partRows;
    private final double[] olderSums;
    private long olderSumsEnd = NONE;
    private long appended;
    private long summed;
    private int newestPart;
    private int partCount;

    SlidingWindow(BurgKernels kernels, int samples, int order, int stepsPerWindow) {
        this.kernels = kernels;
        this.samples = samples;
        this.order = order;
        lagRows = lagRows(order);
        sumRows = sumRows(order);
        history = Tile.ofRows(samples);
        olderSums = Tile.ofRows(sumRows);
        partStarts = new long[stepsPerWindow + 1];
        partRows = new int[partStarts.length];
        parts = Tile.ofRows(partStarts.length * sumRows);
    }

    static int lagRows(int order) {
        return (order + BurgKernels.LAGS_AT_ONCE - 1) / BurgKernels.LAGS_AT_ONCE * BurgKernels.LAGS_AT_ONCE;
    }

    static int sumRows(int order) {
        return SQUARES_ROW + 1 + lagRows(order);
    }

    /** Adds the first rows of a tile. */
    public void append(double[] tile, int rows) {
        for (int done = 0; done < rows; ) {
            int at = (int) (appended % samples);
            int count = Math.min(rows - done, samples - at);
            kernels.subtract(tile, done, count, pivot, history, at);
            done += count;
            appended += count;
        }
    }

    /** Forgets everything, as after a gap. */
    public void restart() {
        appended = 0;
        summed = 0;
        partCount = 0;
        olderSumsEnd = NONE;
        Arrays.fill(pivot, 0);
    }

    /** Forgets everything, and goes on as if a whole window of zeros had come. */
    public void restartFromZero() {
        restart();
        Arrays.fill(history, 0);
        appended = samples;
    }

    boolean isFull() {
        return appended >= samples;
    }

    /**
     * Adds up now what the next step's window will share with this one, if that step brings this many rows. The step then
     * has less to do and to fetch; its numbers are the same either way.
     */
    void prepare(int nextRows, double[] scratch) {
        long end = appended + nextRows;
        if (end >= samples && firstWithAllLags(end) <= summed) {
            sumOlder(end, scratch);
        }
    }

    /** Stores the products of the samples that came since the last call. Once full, it gives the window's block of sums. */
    void endStep(double[] scratch, double[] sums) {
        if (isFull() && olderSumsEnd != appended) {
            sumOlder(appended, scratch);
        }
        long start = Math.max(summed, firstWithAllLags(appended));
        boolean anyNew = start < appended;
        if (anyNew) {
            newestPart = (newestPart + 1) % partStarts.length;
            partCount = Math.min(partCount + 1, partStarts.length);
            partStarts[newestPart] = start;
            sumPart(newestPart, appended, scratch);
        }
        summed = appended;
        olderSumsEnd = NONE;
        System.arraycopy(olderSums, 0, sums, 0, olderSums.length);
        partRows[0] = newestPart * sumRows;
        kernels.addBlocks(parts, partRows, anyNew ? 1 : 0, sumRows, sums);
    }

    /** Raises the pivot, and redoes the stored parts. A lane that is raised by 0 keeps its bits. */
    void movePivot(double[] by, double[] scratch) {
        for (int lane = 0; lane < LANES; lane++) {
            double moved = pivot[lane] + by[lane];
            by[lane] = moved - pivot[lane];
            pivot[lane] = moved;
        }
        kernels.subtract(history, 0, samples, by, history, 0);
        long end = appended;
        for (int part = newestPart, seen = 0; isUsable(part, seen, appended); part = before(part), seen++) {
            sumPart(part, end, scratch);
            end = partStarts[part];
        }
    }

    void copyWindow(double[] target) {
        copy(appended - samples, samples, target, 0);
    }

    /** The first samples in order, and the last ones from the end backwards. */
    void copyEdges(double[] head, double[] tail) {
        copy(appended - samples, order, head, 0);
        int row = (int) (appended % samples);
        for (int j = 0; j < order; j++) {
            row = (row == 0 ? samples : row) - 1;
            System.arraycopy(history, row * LANES, tail, j * LANES, LANES);
        }
    }

    /** For the window that ends there, adds up the stored parts, and directly whatever is older than them. */
    private void sumOlder(long end, double[] scratch) {
        long directEnd = Math.max(summed, firstWithAllLags(end));
        int usable = 0;
        for (int part = newestPart; isUsable(part, usable, end); part = before(part)) {
            partRows[usable++] = part * sumRows;
            directEnd = partStarts[part];
        }
        int directRows = (int) (directEnd - (end - samples));
        // Zeros stand for the samples before the window.
        Arrays.fill(scratch, 0, lagRows * LANES, 0);
        copy(end - samples, directRows, scratch, lagRows);
        sum(scratch, directRows, olderSums, 0);
        kernels.addBlocks(parts, partRows, usable, sumRows, olderSums);
        olderSumsEnd = end;
    }

    /** The oldest sample whose partners at every lag lie inside the window that ends there. */
    private long firstWithAllLags(long end) {
        return Math.max(end - samples, 0) + order;
    }

    private boolean isUsable(int part, int newerParts, long end) {
        return newerParts < partCount && partStarts[part] >= firstWithAllLags(end);
    }

    private int before(int part) {
        return (part == 0 ? partStarts.length : part) - 1;
    }

    private void sumPart(int part, long end, double[] scratch) {
        int rows = (int) (end - partStarts[part]);
        copy(partStarts[part] - order, order + rows, scratch, lagRows - order);
        sum(scratch, rows, parts, part * sumRows);
    }

    private void sum(double[] scratch, int rows, double[] target, int targetRow) {
        kernels.sumAndSquares(scratch, lagRows, rows, target, targetRow);
        for (int lag = 1; lag <= lagRows; lag += BurgKernels.LAGS_AT_ONCE) {
            kernels.lagProducts(scratch, lagRows, rows, lag, target, targetRow + SQUARES_ROW + lag);
        }
    }

    private void copy(long firstSample, int rows, double[] target, int targetRow) {
        int at = (int) (firstSample % samples);
        int beforeWrap = Math.min(rows, samples - at);
        System.arraycopy(history, at * LANES, target, targetRow * LANES, beforeWrap * LANES);
        System.arraycopy(history, 0, target, (targetRow + beforeWrap) * LANES, (rows - beforeWrap) * LANES);
    }
}
