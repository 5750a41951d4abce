package org.cortiloop.drivers.bci2000;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.TextFile;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.TextDecoding;
import org.cortiloop.dsp.signal.ChannelLayout;

/**
 * One parameter line: {@code section type name= [shape] values... [default low high] [// comment]}. Declared types mean
 * little in real files, so values stay text.
 *
 * @param rows one for a scalar; a list's entries are rows
 * @param written the values row by row with their escapes, as many as the line holds; a nested parameter is one of them
 */
public record Parameter(String name, Dimension rows, Dimension columns, List<String> written) {
    private static final Pattern ESCAPE = Pattern.compile("%(%|\\p{XDigit}{0,2})");
    private static final int MAX_VALUES = 1 << 22;
    private static final int MAX_MISSING_VALUES = ChannelLayout.MAX_CHANNELS;

    /**
     * The rows or the columns.
     *
     * @param labels empty where the line gives a count
     */
    public record Dimension(int size, List<String> labels) {
        static final Dimension ONE = new Dimension(1, List.of());
    }

    /** The name that a line defines, or an empty text if it is no parameter line. */
    static String nameIn(String line) {
        String[] words = line.strip().split("\\s+", 4);
        return words.length >= 3 && words[2].endsWith("=")
                ? unescape(words[2].substring(0, words[2].length() - 1))
                : "";
    }

    /** @param line one for which {@link #nameIn} finds a name, with each byte as one character */
    static Parameter parse(String line) {
        String[] parts = line.strip().split("\\s+", 4);
        return parse(nameIn(line), parts[1], new Words(parts.length > 3 ? parts[3] : ""));
    }

    static Parameter absent(String name) {
        return new Parameter(name, new Dimension(0, List.of()), Dimension.ONE, List.of());
    }

    private static Parameter parse(String name, String declaredType, Words words) {
        String type = declaredType.toLowerCase(Locale.ROOT);
        Dimension rows = type.contains("list") || type.contains("matrix") ? dimension(words, name) : Dimension.ONE;
        Dimension columns = type.contains("matrix") ? dimension(words, name) : Dimension.ONE;
        if ((long) rows.size() * Math.max(1, columns.size()) > MAX_VALUES) {
            throw new InputException("The parameter " + name + " announces more than the limit of " + MAX_VALUES
                    + " values; correct its size.");
        }
        List<String> values = new ArrayList<>();
        while (values.size() < rows.size() * columns.size() && words.hasNext()) {
            values.add(words.atBracket() ? words.nextGroup() : words.next(""));
        }
        if ((long) rows.size() * Math.max(1, columns.size()) - values.size() > MAX_MISSING_VALUES) {
            throw new InputException("The parameter " + name + " announces far more values than its " + values.size()
                    + "; correct its size.");
        }
        return new Parameter(name, rows, columns, values);
    }

    /** The value, or an empty text where the line has none. */
    public String value(int index) {
        return index >= written.size() ? "" : isNested(index) ? written.get(index) : unescape(written.get(index));
    }

    /** The value in a row and column, both counted from 0. */
    public String value(int row, int column) {
        return column < columns.size() ? value(row * columns.size() + column) : "";
    }

    /** As many values as the shape announces, row by row. */
    public List<String> values() {
        return IntStream.range(0, rows.size() * columns.size())
                .mapToObj(this::value)
                .toList();
    }

    /** Whether the value is a parameter of its own: {@code { type [shape] values... }}. */
    public boolean isNested(int index) {
        return index < written.size() && new Words(written.get(index)).atBracket();
    }

    /** A value that {@link #isNested}, under this parameter's name. */
    public Parameter nested(int index) {
        Words inside = Words.within(written.get(index));
        return parse(name, inside.hasNext() ? inside.next("{[") : "", inside);
    }

    /** A text as one word of a parameter line. */
    static String escape(String text) {
        StringBuilder word = new StringBuilder();
        for (byte unit : text.getBytes(StandardCharsets.UTF_8)) {
            boolean plain = unit > ' ' && unit < 0x7F && "%{}[]/".indexOf(unit) < 0;
            word.append(
                    plain ? String.valueOf((char) unit) : "%" + HexFormat.of().toHexDigits(unit));
        }
        return text.isEmpty() ? "%" : word.toString();
    }

    private static Dimension dimension(Words words, String name) {
        if (words.atBracket()) {
            Words inside = Words.within(words.nextGroup());
            List<String> labels = new ArrayList<>();
            while (inside.hasNext()) {
                labels.add(unescape(inside.next("")));
            }
            return new Dimension(labels.size(), labels);
        }
        long size = words.hasNext() ? Numbers.requireWhole(words.next("{["), "The size of the parameter " + name) : 0;
        return new Dimension((int) Math.max(0, Math.min(Integer.MAX_VALUE, size)), List.of());
    }

    static String unescape(String word) {
        String bytes = ESCAPE.matcher(word).replaceAll(escape -> {
            String code = escape.group(1);
            int value = code.equals("%") ? '%' : code.isEmpty() ? 0 : Integer.parseInt(code, 16);
            return value == 0 ? "" : Matcher.quoteReplacement(String.valueOf((char) value));
        });
        return TextFile.decode(bytes.getBytes(StandardCharsets.ISO_8859_1), TextDecoding.WINDOWS_1252);
    }

    /** Walks over blank-separated words, and over brackets, which need no blanks around them. */
    private static final class Words {
        private final String text;
        private int at;

        Words(String text) {
            this.text = text;
        }

        static Words within(String group) {
            return new Words(group.replaceAll("^.|[}\\]]$", ""));
        }

        boolean hasNext() {
            while (at < text.length() && text.charAt(at) <= ' ') {
                at++;
            }
            return at < text.length();
        }

        boolean atBracket() {
            return hasNext() && "{[".indexOf(text.charAt(at)) >= 0;
        }

        /** Up to a blank, or to one of these characters. */
        String next(String stops) {
            int start = at;
            while (at < text.length() && text.charAt(at) > ' ' && stops.indexOf(text.charAt(at)) < 0) {
                at++;
            }
            return text.substring(start, at);
        }

        /** From an opening bracket to the one that closes it, both included. */
        String nextGroup() {
            int start = at;
            int depth = 0;
            do {
                char next = text.charAt(at++);
                depth += next == '{' || next == '[' ? 1 : next == '}' || next == ']' ? -1 : 0;
            } while (depth > 0 && at < text.length());
            return text.substring(start, at);
        }
    }
}
