package org.cortiloop.drivers.parsing;

import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;

/** The rows of a text table as a spreadsheet saves it, whatever its separator. Blank rows are passed over. */
public final class Table {
    private static final String SEPARATORS = "\t;,|";
    private static final int SAMPLED_LINES = 200;
    private static final int SAMPLED_BYTES = 4 << 20;
    private static final int MAX_CELLS = 2 * ChannelLayout.MAX_CHANNELS;
    private static final int MAX_LINES_IN_CELL = 100;
    /** Such as #DIV/0! or #NV, which would otherwise pass for a comment and lose its row. */
    private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#[\\p{Lu}/0]+[!?]|#N/A|#NV");

    private static final Pattern WORD_GAP = Pattern.compile(" +");

    /**
     * A row, with the blanks around its cells removed.
     *
     * @param line counted from 1
     * @param position where {@link #seek} finds it again
     */
    public record Row(List<String> cells, long line, long position) {
        /** The cell, or an empty text where the row is shorter. */
        public String cell(int column) {
            return column >= 0 && column < cells.size() ? cells.get(column) : "";
        }

        public boolean isComment() {
            return (cell(0).startsWith("#") || cell(0).startsWith("%"))
                    && !SPREADSHEET_ERROR.matcher(cell(0)).matches();
        }

        /** The number of cells up to the last that holds something. */
        public int width() {
            int width = cells.size();
            while (width > 0 && cells.get(width - 1).isEmpty()) {
                width--;
            }
            return width;
        }
    }

    private final TextFile text;
    private final char separator;
    private long line;

    public Table(BinaryFile file) throws IOException {
        text = new TextFile(file);
        long start = text.position();
        List<String> lines = new ArrayList<>();
        while (lines.size() < SAMPLED_LINES && text.position() < SAMPLED_BYTES && !text.atEnd()) {
            String next = Objects.requireNonNullElse(text.readLine(), "").strip();
            if (!next.isEmpty() && !next.startsWith("#")) {
                lines.add(next);
            }
        }
        separator = separatorOf(lines);
        text.seek(start);
    }

    /** A tab or semicolon goes before a comma, which may be a decimal mark. The later lines decide: titles come first. */
    private static char separatorOf(List<String> lines) {
        List<String> body = lines.subList(lines.size() / 2, lines.size()).stream()
                .map(row -> row.replaceAll("\"[^\"]*+\"", "x"))
                .toList();
        for (char candidate : (SEPARATORS + " ").toCharArray()) {
            if (2 * body.stream().filter(row -> row.indexOf(candidate) >= 0).count() > body.size()) {
                return candidate;
            }
        }
        return ',';
    }

    public char separator() {
        return separator;
    }

    /** The first rows, for finding the header. Reading goes on after them. */
    public List<Row> firstRows() throws IOException {
        List<Row> rows = new ArrayList<>();
        while (rows.size() < SAMPLED_LINES && text.position() < SAMPLED_BYTES) {
            Row row = next();
            if (row == null) {
                break;
            }
            rows.add(row);
        }
        return rows;
    }

    /** Makes the row at this position the next. */
    public void seek(long position, long itsLine) {
        text.seek(position);
        line = itsLine - 1;
    }

    /** Whether the last row ran into the end of the file, so that it may be cut short. */
    public boolean lastRowUnended() {
        return !text.lineEnded();
    }

    /** Tells the user if the text read so far seems to be in a code page that cannot be told. */
    public void warnOfCodePage(List<String> warnings) {
        if (text.looksGarbled()) {
            warnings.add(
                    "A table is not UTF-8 and was read as Windows-1252; if its text looks garbled, save it as UTF-8.");
        }
    }

    /** The next row that holds anything, or null. */
    public @Nullable Row next() throws IOException {
        while (!text.atEnd()) {
            long position = text.position();
            long first = ++line;
            // macOS writes an accent as a character of its own, which nobody could type.
            String content = Normalizer.normalize(Objects.requireNonNullElse(text.readLine(), ""), Normalizer.Form.NFC);
            Row row = new Row(
                    split(separator == ' ' ? WORD_GAP.matcher(content.strip()).replaceAll(" ") : content),
                    first,
                    position);
            if (row.width() > 0) {
                return row;
            }
        }
        return null;
    }

    private List<String> split(String firstLine) throws IOException {
        List<String> cells = new ArrayList<>();
        String content = firstLine;
        long startLine = line;
        for (int at = 0; at <= content.length(); ) {
            while (at < content.length() && content.charAt(at) == ' ') {
                at++;
            }
            String quoted = "";
            if (content.startsWith("\"", at)) {
                int close = closingQuote(content, at + 1);
                while (close < 0) {
                    String more = text.readLine();
                    if (more == null
                            || ++line - startLine > MAX_LINES_IN_CELL
                            || content.length() > FileLimits.HEADER_BYTES) {
                        throw new InputException(
                                "A quotation mark in line " + startLine + " is never closed; remove or double it.");
                    }
                    content += " " + more;
                    close = closingQuote(content, at + 1);
                }
                quoted = content.substring(at + 1, close).replace("\"\"", "\"");
                at = close + 1;
            }
            int end = content.indexOf(separator, at);
            end = end < 0 ? content.length() : end;
            String rest = content.substring(at, end);
            cells.add((quoted.isEmpty() ? rest : quoted + rest)
                    .replace('\u00A0', ' ')
                    .trim()
                    .strip());
            if (cells.size() > MAX_CELLS) {
                throw new InputException("Line " + startLine + " has more than " + MAX_CELLS
                        + " cells; put each channel in a column, not in a row.");
            }
            at = end + 1;
        }
        return cells;
    }

    private static int closingQuote(String content, int from) {
        int at = content.indexOf('"', from);
        while (at >= 0 && content.startsWith("\"", at + 1)) {
            at = content.indexOf('"', at + 2);
        }
        return at;
    }
}
