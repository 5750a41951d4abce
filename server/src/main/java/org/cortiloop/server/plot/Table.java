package org.cortiloop.server.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cortiloop.drivers.parsing.Cells;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** Rows of text, numbers, flags and nulls, for a page or for a CSV file. */
public final class Table {
    private static final Pattern FIGURE = Pattern.compile("[-+<\u2013]? ?[\\d.]*( ?(%|s|ms|Hz))?( \u00B1 .*)?( \\*)?");

    private final List<String> columns;
    private final List<List<@Nullable Object>> rows = new ArrayList<>();

    public Table(String... columns) {
        this.columns = List.of(columns);
    }

    public Table row(@Nullable Object... cells) {
        if (cells.length != columns.size()) {
            throw new IllegalArgumentException(cells.length + " cells do not fit " + columns);
        }
        rows.add(Arrays.asList(cells));
        return this;
    }

    public boolean isEmpty() {
        return rows.isEmpty();
    }

    /** Numbers at full precision, flags as 1 and 0, and null as an empty cell. */
    public String csv() {
        StringBuilder text = new StringBuilder(csvLine(columns));
        rows.forEach(row -> text.append(csvLine(row)));
        return text.toString();
    }

    String html() {
        StringBuilder text =
                new StringBuilder("<div class=\"table\"><table>\n<thead>" + htmlLine("th", columns) + "</thead>\n");
        rows.forEach(row -> text.append(htmlLine("td", row)));
        return text + "</table></div>\n";
    }

    private String htmlLine(String tag, List<?> cells) {
        StringBuilder line = new StringBuilder("<tr>");
        for (int column = 0; column < cells.size(); column++) {
            line.append("<" + tag + (holdsFigures(column) ? " class=\"n\">" : ">")
                    + Markup.escape(shown(cells.get(column))) + "</" + tag + ">");
        }
        return line + "</tr>\n";
    }

    /** The first rows tell well enough. */
    private boolean holdsFigures(int column) {
        List<String> cells = rows.stream()
                .limit(20)
                .map(row -> shown(row.get(column)))
                .filter(cell -> !cell.isEmpty())
                .toList();
        return !cells.isEmpty() && cells.stream().allMatch(FIGURE.asMatchPredicate());
    }

    private static String shown(@Nullable Object cell) {
        return cell instanceof Double number ? Words.number(number) : Objects.toString(cell, Numerals.MISSING);
    }

    private static String csvLine(List<?> cells) {
        return cells.stream().map(Table::csvCell).collect(Collectors.joining(",", "", "\n"));
    }

    private static String csvCell(@Nullable Object cell) {
        if (cell instanceof Boolean flag) {
            return flag ? "1" : "0";
        }
        return cell == null || cell instanceof Number ? Objects.toString(cell, "") : Cells.quote(cell.toString());
    }
}
