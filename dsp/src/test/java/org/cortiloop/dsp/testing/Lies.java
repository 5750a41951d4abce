package org.cortiloop.dsp.testing;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Copies of text in which one value is extreme, missing or of the wrong size. A fuzzer that changes bytes seldom gets past
 * the syntax to these, so it starts with them.
 */
final class Lies {
    private static final int CONTEXT_CHARACTERS = 40;
    private static final Pattern LAST_WORDS = Pattern.compile("(?:[A-Za-z]+[^A-Za-z]*){0,2}$");

    /** In a lie, {@code $1} and {@code $2} are groups of the pattern. */
    private record Kind(Pattern value, List<String> lies) {
        Kind(String value, String... lies) {
            this(Pattern.compile(value), List.of(lies));
        }
    }

    private static final List<Kind> KINDS = List.of(
            new Kind(
                    "(?<![\\w.+-])-?\\d++(?:\\.\\d++)?(?:[eE]-?\\d++)?(?=[ -~\\s])",
                    "-1",
                    "0",
                    "1",
                    "1e-290",
                    "0.001",
                    "999",
                    "999999",
                    "2147483647",
                    "9223372036854775807",
                    "1e38",
                    "1e308",
                    "-1e308",
                    "1e999",
                    "null"),
            new Kind("\"[ !#-~]{1,200}+\"(?=[,\\]}\\s])", "\"\"", "\"NaN\"", "null"),
            new Kind("\\[([^\\[\\]{},]++)(,[^\\[\\]]*+)?]", "[]", "null", "[$1]", "[$1,$1$2]", "[null$2]"),
            new Kind("\\[(\\[[^\\[\\]]*+]|\\{[^{}]*+}),", "[", "[$1,$1,", "[null,"),
            new Kind("\\{[^{}]++}", "{}", "null"),
            new Kind(", ?-?\\d[\\d.]*+]", ",-1]", ",0]", ",999999]", ",2147483647]", ",1e38]"),
            new Kind("\\b(?:true|false)\\b", "true", "false"));

    private Lies() {}

    /** Of values that follow the same two words, such as the items of a list, only the first is changed. */
    static List<byte[]> toldIn(List<byte[]> seeds) {
        List<byte[]> copies = new ArrayList<>();
        for (Kind kind : KINDS) {
            Set<String> seen = new HashSet<>();
            for (byte[] seed : seeds) {
                String text = Parts.text(seed);
                for (Matcher value = kind.value().matcher(text); value.find(); ) {
                    if (isNew(text, value.start(), seen)) {
                        for (String lie : kind.lies()) {
                            copies.add(Parts.bytes(replaced(text, value, lie)));
                        }
                    }
                }
            }
        }
        return copies;
    }

    private static boolean isNew(String text, int at, Set<String> seen) {
        Matcher words = LAST_WORDS.matcher(
                text.substring(Math.max(0, at - CONTEXT_CHARACTERS), at).replaceAll("\\d[eE]", ""));
        return words.find() && seen.add(words.group().replaceAll("[^A-Za-z]", ""));
    }

    /** Blanks after the value give way, so that a field of fixed width keeps it. */
    private static String replaced(String text, Matcher value, String lie) {
        String told =
                value.pattern().matcher(value.group() + " ").replaceFirst(lie).stripTrailing();
        int end = value.end();
        if (!text.startsWith("  ", end)) {
            return text.substring(0, value.start()) + told + text.substring(end);
        }
        while (end - value.start() < told.length() && text.startsWith(" ", end)) {
            end++;
        }
        return text.substring(0, value.start())
                + told
                + " ".repeat(Math.max(0, end - value.start() - told.length()))
                + text.substring(end);
    }
}
