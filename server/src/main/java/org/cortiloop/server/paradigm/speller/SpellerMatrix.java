package org.cortiloop.server.paradigm.speller;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/**
 * A speller's cells, counted from 0 in reading order, and its lines, counted from 0 with the rows first.
 *
 * @param labels what each cell shows
 * @param entries what each cell types, or a command
 */
public record SpellerMatrix(int columns, List<String> labels, List<String> entries) {
    static final int MAX_SIDE = 32;

    private static final String BACKSPACE = "<BS>", DELETE_WORD = "<DW>", END = "<END>";
    private static final String BACKSPACE_SIGN = "\u232B";

    private static final String CLASSIC_NAME = "classic";

    /** A to Z, 1 to 9 and a space. */
    static final SpellerMatrix CLASSIC = parse("ABCDEF/GHIJKL/MNOPQR/STUVWX/YZ1234/56789_");

    public SpellerMatrix {
        if (columns < 1 || columns > MAX_SIDE || labels.size() < 2 || labels.size() > columns * MAX_SIDE) {
            throw new InputException(
                    "A matrix needs at least two cells, and at most " + MAX_SIDE + " rows and columns.");
        }
        if (labels.size() % columns != 0 || entries.size() != labels.size()) {
            throw new InputException(labels.size() + " cells do not fill rows of " + columns + "; correct the matrix.");
        }
    }

    /**
     * Reads a matrix as users write it. A row of one item is split at its blanks, or else into characters.
     * The one word {@code classic} stands for that matrix.
     *
     * @param types what cells type in place of their labels, by label or by {@code #} and the cell's number from 1
     */
    public static SpellerMatrix of(List<List<String>> written, Map<String, String> types) {
        if (written.size() == 1
                && written.get(0).size() == 1
                && written.get(0).get(0).equalsIgnoreCase(CLASSIC_NAME)) {
            return of(CLASSIC.written(), types);
        }
        List<List<String>> rows = written.stream().map(SpellerMatrix::split).toList();
        int columns = rows.isEmpty() ? 0 : rows.get(0).size();
        for (int row = 1; row < rows.size(); row++) {
            if (rows.get(row).size() != columns) {
                throw new InputException("Row " + (row + 1) + " of the matrix has "
                        + rows.get(row).size() + " cells, and row 1 has " + columns + "; make all rows equally long.");
            }
        }
        List<String> cells = rows.stream().flatMap(List::stream).toList();
        Set<String> unused = new TreeSet<>(types.keySet());
        List<String> entries = new ArrayList<>();
        for (String label : cells) {
            String number = "#" + (entries.size() + 1);
            entries.add(types.getOrDefault(number, types.getOrDefault(label, usualEntry(label))));
            unused.removeAll(List.of(number, label));
        }
        if (!unused.isEmpty()) {
            throw InputException.forKey(
                    "speller.types", "speller.types names " + Words.list(unused) + ", which the matrix does not hold.");
        }
        return new SpellerMatrix(
                columns,
                cells.stream()
                        .map(label -> label.equalsIgnoreCase(BACKSPACE) ? BACKSPACE_SIGN : label)
                        .toList(),
                List.copyOf(entries));
    }

    /** Reads rows from one text, such as {@code ABC/DEF}. */
    public static SpellerMatrix parse(String rows) {
        return of(
                Arrays.stream(rows.split(rows.contains("/") ? "/" : ","))
                        .map(List::of)
                        .toList(),
                Map.of());
    }

    /** The labels as {@link #of} reads them. */
    public List<List<String>> written() {
        return IntStream.range(0, rows())
                .mapToObj(row -> columns == 1
                        ? List.of(labels.get(row) + " ")
                        : labels.subList(row * columns, (row + 1) * columns))
                .toList();
    }

    public int rows() {
        return labels.size() / columns;
    }

    public int lines() {
        return rows() + columns;
    }

    /** Whether a flash of this line lights this cell; never for a negative cell. */
    boolean lights(int line, int cell) {
        return cell >= 0 && (line == cell / columns || line == rows() + cell % columns);
    }

    /**
     * Adds what a cell types to a text, without allocating.
     *
     * @param obey whether a command is carried out; otherwise its label is typed
     */
    public void type(int cell, boolean obey, StringBuilder text) {
        String entry = entries.get(cell);
        if (!isCommand(entry) || !obey) {
            text.append(isCommand(entry) ? labels.get(cell) : entry);
        } else if (entry.equalsIgnoreCase(BACKSPACE) && !text.isEmpty()) {
            text.setLength(text.length() - Character.charCount(text.codePointBefore(text.length())));
        } else if (entry.equalsIgnoreCase(DELETE_WORD)) {
            int end = text.length();
            while (end > 0 && text.charAt(end - 1) == ' ') {
                end--;
            }
            while (end > 0 && text.charAt(end - 1) != ' ') {
                end--;
            }
            text.setLength(end);
        }
    }

    boolean ends(int cell) {
        return entries.get(cell).equalsIgnoreCase(END);
    }

    /** The cell with this label, or -1. */
    int cellOf(String label) {
        int exact = labels.indexOf(label);
        return exact >= 0 ? exact : first(cell -> labels.get(cell).equalsIgnoreCase(label));
    }

    /** The cell that deletes a character, or -1. */
    int backspace() {
        return first(cell -> entries.get(cell).equalsIgnoreCase(BACKSPACE));
    }

    /** The cells that type a text, in any letter case. Throws {@link InputException} that names the key if none do. */
    int[] spell(String text, String key) {
        // A cell such as I must not be taken where only IN leads on to the text's end.
        boolean[] leadsOn = new boolean[text.length() + 1];
        leadsOn[text.length()] = true;
        for (int at = text.length() - 1; at >= 0; at--) {
            int from = at;
            leadsOn[at] = fitting(text, at)
                    .anyMatch(one -> leadsOn[from + entries.get(one).length()]);
        }
        IntStream.Builder cells = IntStream.builder();
        for (int at = 0; at < text.length(); ) {
            int from = at;
            int cell = fitting(text, at)
                    .boxed()
                    .min(Comparator.<Integer, Boolean>comparing(
                                    one -> !leadsOn[from + entries.get(one).length()])
                            .thenComparingInt(one -> entries.get(one).length())
                            .thenComparing(one -> !text.startsWith(entries.get(one), from)))
                    .orElseThrow(() -> InputException.forKey(
                            key,
                            key + " holds '" + Character.toString(text.codePointAt(from))
                                    + "', which no cell of speller.matrix types; change one of them."
                                    + (Character.isDigit(text.charAt(from))
                                            ? " 'matrix: classic' has the digits 1 to 9."
                                            : "")));
            cells.add(cell);
            at += entries.get(cell).length();
        }
        return cells.build().toArray();
    }

    private IntStream fitting(String text, int from) {
        return IntStream.range(0, entries.size()).filter(cell -> {
            String entry = entries.get(cell);
            return !entry.isEmpty() && text.regionMatches(true, from, entry, 0, entry.length()) && !isCommand(entry);
        });
    }

    private int first(IntPredicate fits) {
        return IntStream.range(0, labels.size()).filter(fits).findFirst().orElse(-1);
    }

    private static boolean isCommand(String entry) {
        return entry.equalsIgnoreCase(BACKSPACE) || entry.equalsIgnoreCase(DELETE_WORD) || entry.equalsIgnoreCase(END);
    }

    private static String usualEntry(String label) {
        return switch (label) {
            case "_" -> " ";
            case BACKSPACE_SIGN -> BACKSPACE;
            default -> label;
        };
    }

    private static List<String> split(List<String> row) {
        if (row.size() != 1) {
            return row;
        }
        String text = row.get(0);
        return text.contains(" ")
                ? List.of(text.strip().split(" +", -1))
                : text.codePoints().mapToObj(Character::toString).toList();
    }
}
