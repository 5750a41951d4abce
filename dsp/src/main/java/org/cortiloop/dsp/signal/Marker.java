package org.cortiloop.dsp.signal;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/**
 * A labelled moment of a signal.
 *
 * @param sample the frame that it belongs to, counted from 0
 * @param durationSamples 0 for an instant
 * @param type BrainVision's kind, such as {@code Stimulus}; empty where the source has none
 */
public record Marker(long sample, long durationSamples, String type, String description) {
    public Marker at(long otherSample) {
        return new Marker(otherSample, durationSamples, type, description);
    }

    /** The description, or the type where there is none. */
    public String label() {
        return description.isBlank() ? type : description;
    }

    /** Whether a user who typed this means this marker: {@code S1}, {@code s  1} and {@code Stimulus/S  1} all do. */
    public boolean matches(String typed) {
        return sameIgnoringBlanks(typed, label())
                || (typed.indexOf('/') >= 0 && sameIgnoringBlanks(typed, type + "/" + description));
    }

    /**
     * Checks that every name fits at least one marker.
     *
     * @throws InputException if one does not, listing the markers that exist
     */
    public static void requireAll(Collection<String> typed, List<Marker> markers) {
        for (String name : typed) {
            if (markers.stream().noneMatch(marker -> marker.matches(name))) {
                Set<String> labels = markers.stream().map(Marker::label).collect(Collectors.toCollection(TreeSet::new));
                throw InputException.forValue(
                        name,
                        "There is no marker '" + name + "'; "
                                + (labels.isEmpty()
                                        ? "the recording has none."
                                        : "the markers are " + Words.list(labels) + "."));
            }
        }
    }

    private static boolean sameIgnoringBlanks(String first, String second) {
        int i = skipBlanks(first, 0);
        int j = skipBlanks(second, 0);
        while (i < first.length() && first.regionMatches(true, i, second, j, 1)) {
            i = skipBlanks(first, i + 1);
            j = skipBlanks(second, j + 1);
        }
        return i == first.length() && j == second.length();
    }

    private static int skipBlanks(String text, int from) {
        int at = from;
        while (at < text.length()
                && (Character.isWhitespace(text.charAt(at)) || Character.isSpaceChar(text.charAt(at)))) {
            at++;
        }
        return at;
    }
}
