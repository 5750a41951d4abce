package org.cortiloop.server.paradigm.speller;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.paradigm.kit.DecisionColumn;

/** The speller's further columns. Cells and flashes count from 1, and flashes have the rows first. */
enum SpellerColumn implements DecisionColumn {
    /** A drawn flash whose epoch has just ended, and where it was drawn. */
    FLASH,
    FLASH_SAMPLE,
    /** The cell that the patient is to spell, where that is known. */
    WANTED,
    /** These four stand in the step that ends a letter. The cell is 0 if none was chosen. */
    SELECTED,
    COUNTED_FLASHES,
    LOST_FLASHES,
    COPYING;

    public static final List<String> NAMES = Arrays.stream(values())
            .map(column -> column.name().toLowerCase(Locale.ROOT))
            .toList();

    static void clear(Decision decision) {
        Arrays.fill(decision.columns, 0, NAMES.size(), Double.NaN);
    }

    /** The column's number, or -1 if it is empty. */
    long of(Decision decision) {
        double value = in(decision);
        return Double.isNaN(value) ? -1 : (long) value;
    }
}
