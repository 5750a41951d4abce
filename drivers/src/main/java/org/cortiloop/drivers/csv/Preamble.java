package org.cortiloop.drivers.csv;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cortiloop.drivers.parsing.Cells;
import org.cortiloop.drivers.parsing.Heading;
import org.cortiloop.drivers.parsing.Table;
import org.cortiloop.dsp.input.InputException;
import org.jspecify.annotations.Nullable;

/**
 * What stands above a table's numbers.
 *
 * @param header null where the columns have no names
 * @param units a second header row with a unit under each name, or null
 * @param numeric for each column, whether it holds numbers
 * @param notes DSI-Streamer's comment lines: the key as {@link Heading#key()} has it, and the value
 */
record Preamble(
        Table.@Nullable Row header,
        Table.@Nullable Row units,
        Table.Row firstData,
        boolean[] numeric,
        Map<String, String> notes) {
    static Preamble of(List<Table.Row> rows) {
        List<Table.Row> plain = rows.stream().filter(row -> !row.isComment()).toList();
        boolean[] numeric = numericColumns(plain.subList(plain.size() / 2, plain.size()));
        Table.Row firstNumbers = plain.stream()
                .filter(row -> count(row, numeric, Preamble::isValue) > 0
                        && count(row, numeric, Preamble::isText) == 0
                        && !isNarrow(row, numeric))
                .findFirst()
                .orElseThrow(
                        () -> new InputException(
                                "The file is text of no known format, and has no row of numbers near the top; a recording needs a column for each channel and a row for each sample."));
        List<Table.Row> above = rows.subList(0, rows.indexOf(firstNumbers));
        Map<String, String> notes = new HashMap<>();
        above.stream()
                .filter(Table.Row::isComment)
                .forEach(row -> notes.put(new Heading(row.cell(0), "").key(), row.cell(1)));
        int header = headerIndex(above, numeric);
        if (header < 0) {
            above.stream()
                    .filter(row -> !row.isComment())
                    .reduce((first, last) -> last)
                    .ifPresent(row -> {
                        throw new InputException(
                                "Line " + row.line() + " has " + row.width() + " cells, and line " + firstNumbers.line()
                                        + " has " + firstNumbers.width()
                                        + "; give every column a name, and use semicolons between numbers that have a decimal comma.");
                    });
            return new Preamble(null, null, firstNumbers, numeric, notes);
        }
        Table.Row next = rows.get(header + 1);
        boolean hasUnits = Heading.isUnitRow(next);
        return new Preamble(
                uncommented(rows.get(header), numeric.length),
                hasUnits ? next : null,
                rows.get(header + (hasUnits ? 2 : 1)),
                numeric,
                notes);
    }

    private static Table.Row uncommented(Table.Row row, int columnCount) {
        List<String> cells = new ArrayList<>(row.cells());
        cells.set(0, cells.get(0).replaceFirst("^# *", ""));
        // Where blanks separate the cells, the comment sign is a cell of its own.
        if (row.isComment() && cells.get(0).isEmpty() && cells.size() > columnCount) {
            cells.remove(0);
        }
        return new Table.Row(cells, row.line(), row.position());
    }

    /** The last row of nothing but names; failing that the first that is wide enough, since channels may be numbered. */
    private static int headerIndex(List<Table.Row> above, boolean[] numeric) {
        int fallback = -1;
        for (int i = above.size() - 1; i >= 0; i--) {
            Table.Row row = above.get(i);
            // NumPy writes the names as a comment right above the numbers.
            boolean eligible =
                    !row.isComment() || (i == above.size() - 1 && above.stream().allMatch(Table.Row::isComment));
            if (eligible && !isNarrow(row, numeric) && !(i > 0 && Heading.isUnitRow(row))) {
                if (count(row, numeric, Preamble::isValue) == 0) {
                    return i;
                }
                fallback = i;
            }
        }
        return fallback;
    }

    private static boolean[] numericColumns(List<Table.Row> body) {
        boolean[] numeric = new boolean
                [body.stream().mapToInt(row -> row.cells().size()).max().orElse(0)];
        for (int c = 0; c < numeric.length; c++) {
            int balance = 0;
            for (Table.Row row : body) {
                balance += c >= row.cells().size() ? -2 : isValue(row.cell(c)) ? 2 : isText(row.cell(c)) ? -1 : 0;
            }
            numeric[c] = balance > 0;
        }
        return numeric;
    }

    /** Whether the row ends before the last column of numbers, as a title does. */
    private static boolean isNarrow(Table.Row row, boolean[] numeric) {
        boolean padded = row.cells().size() >= numeric.length && isValue(row.cell(0));
        return !padded && IntStream.range(row.width(), numeric.length).anyMatch(c -> numeric[c]);
    }

    private static long count(Table.Row row, boolean[] numeric, Predicate<String> test) {
        return IntStream.range(0, numeric.length)
                .filter(c -> numeric[c] && test.test(row.cell(c)))
                .count();
    }

    private static boolean isValue(String cell) {
        return Cells.looksLikeNumber(cell) || !Double.isNaN(ClockTime.seconds(cell));
    }

    static boolean isText(String cell) {
        return !isValue(cell) && !Cells.isMissing(cell);
    }
}
