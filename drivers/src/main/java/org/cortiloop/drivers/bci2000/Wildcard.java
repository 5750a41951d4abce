package org.cortiloop.drivers.bci2000;

import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** BCI2000's patterns for names, in any letter case: {@code *} is any text, {@code ?} any character, {@code [1-4]} one of those. */
public final class Wildcard {
    private static final Pattern PIECE = Pattern.compile("\\*+|\\[!?[^\\]]++]|.", Pattern.DOTALL);

    private Wildcard() {}

    public static boolean isPattern(String text) {
        return text.chars().anyMatch(character -> "*?[".indexOf(character) >= 0);
    }

    public static Predicate<String> of(String pattern) {
        List<String> pieces = PIECE.matcher(pattern.toUpperCase(Locale.ROOT))
                .results()
                .map(MatchResult::group)
                .toList();
        return name -> matches(pieces, name.toUpperCase(Locale.ROOT));
    }

    /** Keeps, piece by piece, which beginnings of the name fit. Unlike a regular expression's, that time is bounded. */
    private static boolean matches(List<String> pieces, String name) {
        BitSet reached = new BitSet();
        reached.set(0);
        for (String piece : pieces) {
            BitSet next = new BitSet();
            for (int at = reached.nextSetBit(0); at >= 0; at = reached.nextSetBit(at + 1)) {
                if (piece.startsWith("*")) {
                    next.set(at, name.length() + 1);
                } else if (at < name.length() && fits(piece, name.charAt(at))) {
                    next.set(at + 1);
                }
            }
            reached = next;
        }
        return reached.get(name.length());
    }

    private static boolean fits(String piece, char character) {
        if (piece.length() == 1) {
            return piece.equals("?") || piece.charAt(0) == character;
        }
        boolean negated = piece.startsWith("[!");
        boolean listed = false;
        for (int at = negated ? 2 : 1; at < piece.length() - 1; at++) {
            char low = piece.charAt(at);
            at += at + 3 < piece.length() && piece.charAt(at + 1) == '-' ? 2 : 0;
            listed |= character >= low && character <= piece.charAt(at);
        }
        return listed != negated;
    }
}
