package org.cortiloop.server.paradigm.speller;

import java.util.Arrays;

/** What the patient is to spell in a run, and what has been typed. It allocates nothing once built. */
final class SpellingAssignment {
    /** Stands for each letter of a calibration, which types none. */
    private static final char DONE = '\u2022';

    private final SpellerMatrix matrix;
    private final boolean copies;
    private final int[] cells;
    private final int backspace;
    private final StringBuilder typed;
    private final String whole;

    /** How long the text is before each of its cells. */
    private final int[] starts;

    private int copied;
    private boolean ended;

    SpellingAssignment(SpellingSettings settings, StringBuilder typed) {
        this.typed = typed;
        matrix = settings.toMatrix();
        copies = settings.copies();
        cells = settings.cellsToSpell();
        backspace = matrix.backspace();
        starts = new int[cells.length];
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < cells.length; i++) {
            starts[i] = text.length();
            matrix.type(cells[i], false, text);
        }
        whole = text.toString();
    }

    /** Empty in free spelling. */
    String toCopy() {
        return copies ? whole : "";
    }

    void restart() {
        typed.setLength(0);
        copied = 0;
        ended = false;
    }

    boolean isOver() {
        return ended || (copies ? copied == cells.length : cells.length > 0 && whole.contentEquals(typed));
    }

    /** The next cell, or -1 if only the patient knows. Copying moves on after an error, and free spelling corrects it. */
    int wanted() {
        if (copies || cells.length == 0) {
            return copies ? cells[copied] : -1;
        }
        for (int i = 0; i < typed.length(); i++) {
            if (i == whole.length() || typed.charAt(i) != whole.charAt(i)) {
                return backspace;
            }
        }
        int place = Arrays.binarySearch(starts, typed.length());
        return place >= 0 ? cells[place] : backspace;
    }

    void type(int cell) {
        matrix.type(cell, !copies, typed);
        ended = !copies && matrix.ends(cell);
        copied++;
    }

    void skip() {
        typed.append(DONE);
        copied++;
    }
}
