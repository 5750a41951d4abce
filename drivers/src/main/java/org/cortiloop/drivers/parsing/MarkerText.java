package org.cortiloop.drivers.parsing;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;

/** Markers and gaps as one piece of text, for the formats that have no more than that. */
public final class MarkerText {
    /** The type of marker that stands at the first sample after a break. */
    public static final String NEW_SEGMENT = "New Segment";

    public static final String COMMENT = "Comment";

    /** The type of the markers that a trigger channel gives. */
    public static final String TRIGGER = "Trigger";

    /** Marks what only fills the last record of an EDF file. MNE writes and knows the same text. */
    public static final String PADDING = "BAD_ACQ_SKIP";

    /** Only these are taken for a type when they stand before a slash: other text may well contain one. */
    private static final Set<String> TYPES =
            Set.of("Stimulus", "Response", COMMENT, NEW_SEGMENT, TRIGGER, "SyncStatus", "Event", "Optic", "Time 0");

    private static final Pattern LOST = Pattern.compile("(\\d{1,15}) samples lost");

    private static final long MOST_LOST = 1_000_000_000_000_000L;

    private MarkerText() {}

    /** {@code Stimulus/S  1} as MNE writes it, or just the label where the type adds nothing. */
    public static String of(Marker marker) {
        boolean typed = TYPES.contains(marker.type()) && !marker.type().equals(COMMENT);
        return typed && !marker.description().isBlank() ? marker.type() + "/" + marker.description() : marker.label();
    }

    /** A marker at sample 0 with this text. */
    public static Marker parse(String text) {
        int slash = text.indexOf('/');
        String type = slash < 0 ? text : text.substring(0, slash);
        if (TYPES.contains(type)) {
            return new Marker(0, 0, type, slash < 0 ? "" : text.substring(slash + 1));
        }
        return new Marker(0, 0, "", text);
    }

    public static boolean isSegmentStart(Marker marker) {
        return marker.type().equalsIgnoreCase(NEW_SEGMENT);
    }

    /** The markers in order, with one for each gap in place of those that only say that it is there. */
    public static List<Marker> withGaps(List<Marker> markers, List<Gap> gaps) {
        Set<Long> gapSamples = gaps.stream().map(Gap::sample).collect(Collectors.toSet());
        Stream<Marker> ofGaps = gaps.stream()
                .map(gap -> new Marker(
                        gap.sample(),
                        0,
                        NEW_SEGMENT,
                        gap.lostSamples() > 0 ? gap.lostSamples() + " samples lost" : ""));
        return Stream.concat(
                        ofGaps,
                        markers.stream()
                                .filter(marker -> !isSegmentStart(marker) || !gapSamples.contains(marker.sample())))
                .sorted(Comparator.comparingLong(Marker::sample))
                .toList();
    }

    /** The known gaps, and those that only a marker tells of, in order. */
    public static List<Gap> gaps(List<Gap> known, List<Marker> markers, long sampleCount) {
        Map<Long, Gap> bySample = new TreeMap<>();
        for (Gap gap : known) {
            bySample.merge(
                    gap.sample(),
                    gap,
                    (first, second) ->
                            new Gap(first.sample(), Math.min(MOST_LOST, first.lostSamples() + second.lostSamples())));
        }
        for (Marker marker : markers) {
            if (isSegmentStart(marker) && marker.sample() > 0 && marker.sample() < sampleCount) {
                Matcher lost = LOST.matcher(marker.description());
                bySample.putIfAbsent(
                        marker.sample(), new Gap(marker.sample(), lost.matches() ? Long.parseLong(lost.group(1)) : 0));
            }
        }
        return List.copyOf(bySample.values());
    }
}
