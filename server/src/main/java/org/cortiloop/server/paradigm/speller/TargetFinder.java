package org.cortiloop.server.paradigm.speller;

/** Works out a letter's cell from its flashes that are marked as targets, or else from its name. */
final class TargetFinder {
    private static final int NONE = -1, SEVERAL = -2;

    private final SpellerMatrix matrix;
    private int named = NONE;
    private int row = NONE;
    private int column = NONE;

    TargetFinder(SpellerMatrix matrix) {
        this.matrix = matrix;
    }

    void begin(int namedCell) {
        named = namedCell;
        row = NONE;
        column = NONE;
    }

    void addTarget(int line) {
        if (line < matrix.rows()) {
            row = row == NONE || row == line ? line : SEVERAL;
        } else {
            column = column == NONE || column == line - matrix.rows() ? line - matrix.rows() : SEVERAL;
        }
    }

    /** -1 if it is not known. */
    int cell() {
        if (isContradicted()) {
            return NONE;
        }
        return isMarked() ? row * matrix.columns() + column : named;
    }

    boolean isContradicted() {
        return row == SEVERAL || column == SEVERAL;
    }

    /** Whether the targets and the name both tell a cell, and the same. */
    boolean agrees() {
        return isMarked() && cell() == named;
    }

    /** Whether they tell different cells. */
    boolean disagrees() {
        return isMarked() && named >= 0 && cell() != named;
    }

    private boolean isMarked() {
        return row >= 0 && column >= 0;
    }
}
