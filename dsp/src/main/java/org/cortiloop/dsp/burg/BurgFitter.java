package org.cortiloop.dsp.burg;

import static org.cortiloop.dsp.lanes.Tile.LANES;

import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.lanes.Tile;

/**
 * Fits {@link SlidingWindow}s one after the other, on one thread, allocating nothing.
 *
 * <p>It fits from lag products, which is fast but loses digits on very predictable signals. A guard estimates that loss
 * for each channel and refits those over the limit with the lattice.
 */
public final class BurgFitter {
    /** The estimate is good to a factor of about ten, and a feature may be 1e-6 off at the very most. */
    private static final double MAX_ESTIMATED_ERROR = 1e-8;

    private static final double EPSILON = Math.ulp(1.0);
    /** The pivot moves once the offset makes up this much of the mean square, and so costs a digit. */
    private static final double MAX_OFFSET_SHARE = 0.9;

    private final BurgKernels kernels;
    private final int samples;
    private final int order;
    private final Detrend detrend;
    private final boolean latticeOnly;
    private final LagBurg lagBurg;
    private final LatticeBurg lattice;
    private final ArModel model;
    private final ArModel latticeModel;
    private final double[] scratch;
    private final double[] sums;
    private final double[] mean = Tile.ofRows(1);
    private final double[] pivotShift = Tile.ofRows(1);
    private long refits;

    public BurgFitter(int windowSamples, int order, Detrend detrend, Instructions instructions) {
        this(windowSamples, order, detrend, Taper.RECTANGULAR, instructions);
    }

    /** A taper needs the whole window, so with one every fit takes the slower lattice. */
    public BurgFitter(int windowSamples, int order, Detrend detrend, Taper taper, Instructions instructions) {
        if (order < 1 || order >= windowSamples) {
            throw new IllegalArgumentException("Order " + order + " does not fit " + windowSamples + " samples");
        }
        this.kernels = BurgKernels.of(instructions);
        this.samples = windowSamples;
        this.order = order;
        this.detrend = detrend;
        latticeOnly = detrend.removesSlope() || taper != Taper.RECTANGULAR;
        lagBurg = new LagBurg(kernels, order, samples);
        lattice = new LatticeBurg(kernels, samples, taper);
        model = new ArModel(order);
        latticeModel = new ArModel(order);
        scratch = Tile.ofRows(samples + SlidingWindow.lagRows(order));
        sums = Tile.ofRows(SlidingWindow.sumRows(order));
    }

    /** A window for this fitter. Too few steps per window cost time, not accuracy. */
    public SlidingWindow newWindow(int stepsPerWindow) {
        return new SlidingWindow(kernels, samples, order, stepsPerWindow);
    }

    /**
     * Ends a step, and fits if the window is full.
     *
     * @param lanes how many of the tile's lanes hold a channel
     * @return whether {@link #model()} now holds the fit
     */
    public boolean fit(SlidingWindow window, int lanes) {
        window.endStep(scratch, sums);
        if (!window.isFull()) {
            return false;
        }
        boolean pivotIsFar = detrend == Detrend.MEAN && findMean();
        window.copyEdges(lagBurg.head, lagBurg.tail);
        kernels.subtract(lagBurg.head, 0, order, mean, lagBurg.head, 0);
        kernels.subtract(lagBurg.tail, 0, order, mean, lagBurg.tail, 0);
        lagBurg.fit(sums, mean, model);
        refitWhereInaccurate(window, lanes);
        if (pivotIsFar) {
            window.movePivot(pivotShift, scratch);
        }
        return true;
    }

    /** Does ahead of time what it can of the next fit. It changes no number, even if the rows turn out otherwise. */
    public void prepare(SlidingWindow window, int nextRows) {
        window.prepare(nextRows, scratch);
    }

    /** The last fit; the next one overwrites it. */
    public ArModel model() {
        return model;
    }

    /** How many fits of a channel have needed the lattice. */
    public long refits() {
        return refits;
    }

    /** Returns whether some lane's pivot should move. */
    private boolean findMean() {
        boolean anyFar = false;
        for (int lane = 0; lane < LANES; lane++) {
            mean[lane] = sums[lane] / samples;
            boolean far = mean[lane] * mean[lane] > MAX_OFFSET_SHARE * meanSquare(lane);
            pivotShift[lane] = far ? mean[lane] : 0;
            anyFar |= far;
        }
        return anyFar;
    }

    private void refitWhereInaccurate(SlidingWindow window, int lanes) {
        boolean latticeDone = false;
        for (int lane = 0; lane < lanes; lane++) {
            if (!latticeOnly && isAccurate(lane)) {
                continue;
            }
            if (!latticeDone) {
                window.copyWindow(lattice.window);
                lattice.fit(detrend, latticeModel);
                latticeDone = true;
            }
            model.copyLane(latticeModel, lane);
            refits++;
        }
    }

    /** False for NaN and for a residual power of 0, too. */
    private boolean isAccurate(int lane) {
        double magnitude = 0;
        for (int i = 0; i <= order; i++) {
            magnitude += Math.abs(model.coefficient(lane, i));
        }
        return EPSILON * meanSquare(lane) * magnitude * magnitude < MAX_ESTIMATED_ERROR * model.residualPower(lane);
    }

    private double meanSquare(int lane) {
        return sums[SlidingWindow.SQUARES_ROW * LANES + lane] / samples;
    }
}
