package org.cortiloop.server.paradigm.speller;

/** How a recording numbers its flashes, from 1: rows from the top and columns from the left. */
public enum FlashNumbering {
    ROWS_FIRST,
    COLUMNS_FIRST;

    /** As users write it. */
    public String spelling() {
        return this == ROWS_FIRST ? "rows-first" : "columns-first";
    }

    int lineOf(int code, SpellerMatrix matrix) {
        return this == ROWS_FIRST ? code - 1 : (code - 1 + matrix.rows()) % matrix.lines();
    }
}
