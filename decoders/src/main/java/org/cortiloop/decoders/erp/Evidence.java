package org.cortiloop.decoders.erp;

/**
 * What the flashes of one letter say about each cell: its row's score plus its column's. Lines are numbered from 0, rows
 * first, and cells from 0 in reading order. It allocates nothing once built.
 */
public final class Evidence {
    public static final int NO_CELL = -1;

    private final int rows;
    private final int columns;
    private final int epochsToAverage;
    private final double[] sums;
    private final double[] carried;
    private final int[] counts;
    private int counted;

    /**
     * Either way, a line gains nothing from having had more flashes counted than another.
     *
     * @param epochsToAverage a line's score is the mean of this many first flashes; or 0 to add all up, for scores that
     *     are logarithms of likelihood ratios
     */
    public Evidence(int rows, int columns, int epochsToAverage) {
        this.rows = rows;
        this.columns = columns;
        this.epochsToAverage = epochsToAverage;
        sums = new double[rows + columns];
        carried = new double[rows + columns];
        counts = new int[rows + columns];
    }

    public void add(int line, double score) {
        sums[line] += epochsToAverage == 0 || counts[line] < epochsToAverage ? score : 0;
        counts[line]++;
        counted++;
    }

    /** Begins another round of flashes, with the scores so far or without. */
    public void restart(boolean carry) {
        for (int line = 0; line < sums.length; line++) {
            carried[line] = carry ? scoreOf(line) : 0;
            sums[line] = 0;
            counts[line] = 0;
        }
        counted = 0;
    }

    /** The flashes counted for the line that has had the fewest. */
    public int repetitions() {
        int least = Integer.MAX_VALUE;
        for (int count : counts) {
            least = Math.min(least, count);
        }
        return least;
    }

    /** Whether every line has been counted, and at least half of this many flashes. */
    public boolean sufficesFor(int flashes) {
        return repetitions() > 0 && 2 * counted >= flashes;
    }

    public int counted() {
        return counted;
    }

    /** The cell with the most evidence, or {@link #NO_CELL} if none has more than all others. */
    public int best() {
        return lead() > 0 ? bestOf(0, rows) * columns + bestOf(rows, rows + columns) - rows : NO_CELL;
    }

    /** How far the best cell is ahead of the next. */
    public double lead() {
        return Math.min(leadOf(0, rows), leadOf(rows, rows + columns));
    }

    /** The probability of the best cell, if scores are logarithms of likelihood ratios and one cell was attended. */
    public double confidence() {
        return shareOfBest(0, rows) * shareOfBest(rows, rows + columns);
    }

    private double scoreOf(int line) {
        int divisor = Math.max(1, Math.min(counts[line], epochsToAverage));
        return carried[line] + sums[line] / divisor;
    }

    private int bestOf(int from, int to) {
        int best = from;
        for (int line = from + 1; line < to; line++) {
            best = scoreOf(line) > scoreOf(best) ? line : best;
        }
        return best;
    }

    private double leadOf(int from, int to) {
        int best = bestOf(from, to);
        double lead = Double.POSITIVE_INFINITY;
        for (int line = from; line < to; line++) {
            lead = line == best ? lead : Math.min(lead, scoreOf(best) - scoreOf(line));
        }
        return lead;
    }

    private double shareOfBest(int from, int to) {
        double top = scoreOf(bestOf(from, to));
        double sum = 0;
        for (int line = from; line < to; line++) {
            sum += StrictMath.exp(scoreOf(line) - top);
        }
        return 1 / sum;
    }
}
