package org.cortiloop.drivers.parsing;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.InputException;

/**
 * A column's heading, split into name and unit: {@code C3 (mV)}, {@code Temp [K]}, {@code time_ms}.
 *
 * @param unit empty where it names none
 */
public record Heading(String name, String unit) {
    // The keys of columns that are no channels.
    public static final Set<String> TIMES = Set.of(
            "time",
            "times",
            "t",
            "timestamp",
            "timestamps",
            "seconds",
            "sec",
            "zeit",
            "datetime",
            "lsltimestamp",
            "elapsedtime");
    public static final Set<String> COUNTERS =
            Set.of("sample", "samples", "index", "sampleindex", "samplenumber", "unnamed0");
    public static final Set<String> MARKERS = Set.of(
            "marker",
            "markers",
            "event",
            "events",
            "label",
            "annotation",
            "annotations",
            "stim",
            "condition",
            "comment",
            "comments");
    public static final Set<String> DSI_BOOKKEEPING = Set.of("timeoffset", "adcstatus", "adcsequence", "event");

    /** Round brackets and underscores hold all sorts of things, so only these count as units there. */
    private static final String KNOWN =
            "(?:[num\u00B5\u03BC]|micro|milli)? ?v(?:olts?)?|[num\u00B5\u03BC]?s|m?sec|(?:milli)?seconds|\u00B0?C|%|a\\.?u\\.?|N|g|mm|Hz|bpm|mmHg|k?ohm";

    private static final Pattern SQUARE = Pattern.compile("(.*)\\[([^\\[\\]]*)]");
    private static final Pattern ROUND = Pattern.compile("(?iu)(.*)\\((" + KNOWN + ")\\)");
    private static final Pattern SUFFIX = Pattern.compile(
            "(?iu)(.+)[_ /]([num\u00B5\u03BC]v|[num\u00B5]s|m?sec|seconds|(?<=time.|onset.|duration.|stamp.)s)");
    private static final int MAX_LENGTH = 200;

    public static Heading of(String cell) {
        String text = Cells.text(cell).replace('\uFF08', '(').replace('\uFF09', ')');
        for (Pattern form : List.of(SQUARE, ROUND, SUFFIX)) {
            Matcher parts = form.matcher(text);
            if (text.length() <= MAX_LENGTH
                    && parts.matches()
                    && !parts.group(2).matches("\\d*")) {
                return new Heading(parts.group(1).strip(), parts.group(2).strip());
            }
        }
        return new Heading(text, "");
    }

    /** Whether a row holds nothing but units, as one under the headings may. */
    public static boolean isUnitRow(Table.Row row) {
        return row.cells().stream().allMatch(cell -> cell.isEmpty() || cell.equals("-") || isUnit(cell));
    }

    public static List<Heading> withUnits(List<Heading> headings, Table.Row units) {
        return IntStream.range(0, headings.size())
                .mapToObj(c -> isUnit(units.cell(c))
                        ? new Heading(headings.get(c).name(), units.cell(c).replaceAll("[()\\[\\]]", ""))
                        : headings.get(c))
                .toList();
    }

    public static boolean isUnit(String cell) {
        return cell.matches("(?iu)[(\\[]?(" + KNOWN + ")[)\\]]?");
    }

    /** The name as it is compared: lower case, letters and digits only. */
    public String key() {
        return name.replace('\u0130', 'i')
                .replace('\u0131', 'i')
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\p{N}]", "");
    }

    /** Whether, without a unit, a column of this name is taken for something else than a voltage. */
    public boolean isReserved() {
        return Triggers.isChannelName(key())
                || Stream.of(TIMES, COUNTERS, MARKERS, DSI_BOOKKEEPING).anyMatch(keys -> keys.contains(key()));
    }

    /** For a column of times, how many of its units make a second. One without a unit is in seconds. */
    public double unitsPerSecond() {
        return switch (unit.toLowerCase(Locale.ROOT)) {
            case "", "s", "sec", "seconds" -> 1;
            case "ms", "msec", "milliseconds" -> 1e3;
            case "us", "\u00B5s", "\u03BCs" -> 1e6;
            case "ns" -> 1e9;
            default ->
                throw new InputException("The column " + Numbers.quote(name) + " is in " + Numbers.quote(unit)
                        + "; give its times in s, ms or us.");
        };
    }
}
