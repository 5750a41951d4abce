package org.cortiloop.drivers.bci2000;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.TextFile;
import org.cortiloop.dsp.input.TextDecoding;

/**
 * One parameter line: {@code section type name= [shape] values... [default low high] [// comment]}. Declared types mean
 * little in real files, so values stay text.
 *
 * @param rows one for a scalar; a list's entries are rows
 * @param values row by row, as many as the line holds; a nested parameter is one value, kept as it was written
 */
record Parameter(String name, Dimension rows, Dimension columns, List<String> values) {
    private static final Pattern ESCAPE = Pattern.compile("%(%|\\p{XDigit}{0,2})");

    /** @param labels empty where the line gives a count */
    record Dimension(int size, List<String> labels) {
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
        String name = nameIn(line);
        String[] parts = line.strip().split("\\s+", 4);
        String type = parts[1].toLowerCase(Locale.ROOT);
        Words words = new Words(parts.length > 3 ? parts[3] : "");
        Dimension rows = type.contains("list") || type.contains("matrix") ? dimension(words, name) : Dimension.ONE;
        Dimension columns = type.contains("matrix") ? dimension(words, name) : Dimension.ONE;
        List<String> values = new ArrayList<>();
        while (values.size() < (long) rows.size() * columns.size() && words.hasNext()) {
            values.add(words.atBracket() ? words.nextGroup() : unescape(words.next()));
        }
        return new Parameter(name, rows, columns, values);
    }

    /** The value, or an empty text where the line has none. */
    String value(int index) {
        return index < values.size() ? values.get(index) : "";
    }

    private static Dimension dimension(Words words, String name) {
        if (words.atBracket()) {
            Words inside = new Words(words.nextGroup().replaceAll("^.|[}\\]]$", ""));
            List<String> labels = new ArrayList<>();
            while (inside.hasNext()) {
                labels.add(unescape(inside.next()));
            }
            return new Dimension(labels.size(), labels);
        }
        long size = words.hasNext() ? Numbers.requireWhole(words.next(), "The size of the parameter " + name) : 0;
        return new Dimension((int) Math.max(0, Math.min(Integer.MAX_VALUE, size)), List.of());
    }

    private static String unescape(String word) {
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

        boolean hasNext() {
            while (at < text.length() && text.charAt(at) <= ' ') {
                at++;
            }
            return at < text.length();
        }

        boolean atBracket() {
            return hasNext() && "{[".indexOf(text.charAt(at)) >= 0;
        }

        String next() {
            int start = at;
            while (at < text.length() && text.charAt(at) > ' ') {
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
