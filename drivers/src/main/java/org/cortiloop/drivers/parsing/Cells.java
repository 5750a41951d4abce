package org.cortiloop.drivers.parsing;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.cortiloop.dsp.input.InputException;

/** Reads the numbers of one table, and sees to it that a comma or point means the same throughout. */
public final class Cells {
    private static final Set<String> MISSING =
            Set.of("", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "inf", "-inf", "infinity", "-infinity");
    private static final Pattern COULD_BE_GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");
    private static final Pattern GROUPED = Pattern.compile("[-+]?\\d{1,3}([.,' \u202F\u2019]\\d{3}){1,6}([.,]\\d+)?");
    private static final Pattern FORMULA = Pattern.compile("(?s)'*+[-+=@\\t\\r].*");

    private final char separator;
    private long pointLine;
    private long commaLine;
    private boolean commaIsDecimal;

    public Cells(char separator) {
        this.separator = separator;
    }

    public static boolean isMissing(String cell) {
        return MISSING.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** Also true for a number with thousands separators, which {@link #number} refuses by name. */
    public static boolean looksLikeNumber(String cell) {
        return !Double.isNaN(Numbers.orNaN(cell)) || GROUPED.matcher(cell).matches();
    }

    /** The cell's number, or NaN where it says that there is none. */
    public double number(Table.Row row, int column, String columnName) {
        String cell = row.cell(column);
        double value = Numbers.orNaN(cell);
        if (Double.isNaN(value) && !isMissing(cell)) {
            throw new InputException(
                    "Line " + row.line() + " has " + Numbers.quote(cell) + " in the column " + Numbers.quote(columnName)
                            + (GROUPED.matcher(cell).matches()
                                    ? "; save the table without thousands separators."
                                    : ", which is no number; correct the cell or remove the row."));
        }
        if (pointLine == 0 && cell.indexOf('.') >= 0) {
            pointLine = row.line();
        }
        if (!commaIsDecimal && cell.indexOf(',') >= 0) {
            commaLine = commaLine == 0 ? row.line() : commaLine;
            commaIsDecimal = separator == ';' || !COULD_BE_GROUPED.matcher(cell).matches();
        }
        return value;
    }

    /** To be called after the last number. */
    public void requireOneDecimalMark() {
        if (commaLine > 0 && pointLine > 0) {
            throw new InputException("Numbers have a comma in line " + commaLine + " and a point in line " + pointLine
                    + ", so one may mark thousands; save the table with one decimal mark and no thousands separators.");
        }
        if (commaLine > 0 && !commaIsDecimal) {
            throw new InputException(
                    "The comma in the numbers from line " + commaLine
                            + " on could mark thousands or decimals; save the table with decimal points and no thousands separators.");
        }
    }

    /** As {@link #quote}, on one line and without padding. */
    public static String write(String text) {
        return quote(text.replaceAll("\\p{Cc}", " ").strip());
    }

    /** Text as a CSV cell that a spreadsheet will not take for a formula. */
    public static String quote(String text) {
        String guarded = FORMULA.matcher(text).matches() ? "'" + text : text;
        return guarded.matches("[^,;|\"\\r\\n]*") ? guarded : '"' + guarded.replace("\"", "\"\"") + '"';
    }

    /** The text of a cell, without the apostrophe that {@link #write} may have put before it. */
    public static String text(String cell) {
        return cell.startsWith("'") && FORMULA.matcher(cell).matches() ? cell.substring(1) : cell;
    }
}
