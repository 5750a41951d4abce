package org.cortiloop.drivers.recording;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.Cells;
import org.cortiloop.drivers.parsing.FileLimits;
import org.cortiloop.drivers.parsing.Heading;
import org.cortiloop.drivers.parsing.MarkerText;
import org.cortiloop.drivers.parsing.Markers;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.Siblings;
import org.cortiloop.drivers.parsing.Table;
import org.cortiloop.drivers.parsing.Timeline;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Marker;
import org.jspecify.annotations.Nullable;

/** A table of markers: BIDS events, or onset, duration and label as a spreadsheet saves them. */
final class EventTable {
    private static final List<String> ONSETS =
            List.of("onset", "onsets", "onsettime", "start", "starttime", "time", "beginn", "zeit");
    private static final List<String> DURATIONS = List.of("duration", "durations", "dur", "length", "dauer");
    private static final List<String> LABELS = List.of(
            "trialtype",
            "label",
            "description",
            "marker",
            "event",
            "eventtype",
            "condition",
            "annotation",
            "name",
            "value",
            "type",
            "code",
            "task");
    private static final List<String> ENDS = List.of("end", "endtime", "stop", "stoptime", "ende");
    private static final List<String> SETTINGS = List.of("stimulation", "stimulationsetting", "setting", "dbs");

    private List<Heading> headings;
    private final int onset;
    private final int duration;
    private final int end;
    private final int setting;
    private final int sample;
    private final List<Integer> labels;
    private final Cells cells;

    private EventTable(List<String> names, char separator) {
        headings = names.stream().map(Heading::of).toList();
        onset = columns(ONSETS).findFirst().orElse(-1);
        duration = columns(DURATIONS).findFirst().orElse(-1);
        end = duration >= 0 ? -1 : columns(ENDS).findFirst().orElse(-1);
        sample = columns(List.of("sample")).findFirst().orElse(-1);
        List<Integer> named = columns(LABELS).toList();
        setting = named.isEmpty() ? -1 : columns(SETTINGS).findFirst().orElse(-1);
        labels = !named.isEmpty()
                ? named
                : IntStream.range(0, names.size())
                        .filter(c -> c != onset
                                && c != duration
                                && c != end
                                && c != sample
                                && !names.get(c).isEmpty())
                        .boxed()
                        .toList();
        cells = new Cells(separator);
    }

    /** The table that belongs to a recording by its name, or null. */
    static @Nullable Path beside(Path recording) throws IOException {
        if (Files.isDirectory(recording)) {
            return null;
        }
        String stem = Siblings.stem(recording);
        return Siblings.find(
                recording,
                Stream.of(stem, stem.replaceFirst("(?i)_i?eeg$", ""))
                        .flatMap(base -> Stream.of("_events.tsv", "_events.csv", ".events.tsv", ".events.csv")
                                .map(base::concat))
                        .toList());
    }

    /** The recording with the table's markers added, but for those that it has already. */
    static Recording addTo(Recording recording, Path path) throws IOException {
        List<String> warnings = new ArrayList<>(recording.warnings());
        List<Marker> markers = new ArrayList<>(recording.markers());
        try (BinaryFile file = new BinaryFile(path)) {
            Markers.addNew(markers, read(new Table(file), recording, warnings));
        }
        if (markers.size() == recording.markers().size() && recording.warnings().containsAll(warnings)) {
            // It stays the object that its format made; a session has already applied the table to its signal.
            return recording;
        }
        markers.sort(Comparator.comparingLong(Marker::sample));
        return new WithEvents(
                recording,
                path,
                List.copyOf(markers),
                MarkerText.gaps(recording.gaps(), markers, recording.sampleCount()),
                List.copyOf(warnings));
    }

    private static List<Marker> read(Table table, Recording recording, List<String> warnings) throws IOException {
        for (Table.Row row : table.firstRows()) {
            EventTable columns = new EventTable(row.cells(), table.separator());
            boolean headed = columns.onset >= 0 && !columns.labels.isEmpty() && !Cells.looksLikeNumber(row.cell(0));
            if (headed && row.cells().stream().noneMatch(Cells::looksLikeNumber)) {
                table.seek(row.position(), row.line());
                table.next();
                return columns.markers(table, row.cells().size(), recording, warnings);
            }
            if (row.position() <= 3 && (row.width() == 2 || row.width() == 3) && Cells.looksLikeNumber(row.cell(0))) {
                table.seek(row.position(), row.line());
                List<String> names =
                        row.width() == 2 ? List.of("onset", "label") : List.of("onset", "duration", "label");
                return new EventTable(names, table.separator()).markers(table, names.size(), recording, warnings);
            }
        }
        throw new InputException(
                "No row names the columns; head them onset, duration and label, with times in seconds.");
    }

    private Stream<Integer> columns(List<String> wanted) {
        List<String> keys = headings.stream().map(Heading::key).toList();
        return wanted.stream().map(keys::indexOf).filter(column -> column >= 0);
    }

    private List<Marker> markers(Table table, int width, Recording recording, List<String> warnings)
            throws IOException {
        double rateHz = recording.layout().rateHz();
        Timeline throughGaps = Timeline.of(rateHz, recording.gaps());
        Timeline stored = new Timeline(rateHz, 0);
        List<Marker> markers = new ArrayList<>();
        long early = 0;
        for (Table.Row row = table.next(); row != null; row = table.next()) {
            if (row.isComment()) {
                continue;
            }
            if (markers.isEmpty() && Heading.isUnitRow(row)) {
                headings = Heading.withUnits(headings, row);
                continue;
            }
            if (row.width() > width) {
                throw new InputException("Line " + row.line() + " has " + row.width() + " cells for " + width
                        + " columns; put text or numbers that hold the separator in quotation marks.");
            }
            double onsetS = seconds(row, onset);
            double durationS = duration >= 0 ? seconds(row, duration) : end >= 0 ? seconds(row, end) - onsetS : 0;
            if (Double.isNaN(onsetS) || durationS < 0) {
                throw new InputException("Line " + row.line() + " has "
                        + (durationS < 0 ? "a negative duration" : "no onset") + "; correct it or remove the row.");
            }
            // An onset that agrees with its sample number leaves the gaps out, as BIDS does.
            boolean countsSamples = Math.abs(Numbers.orNaN(row.cell(sample)) - onsetS * rateHz) < 1.5;
            Marker marker = (countsSamples ? stored : throughGaps)
                    .place(onsetS, Double.isNaN(durationS) ? 0 : durationS, MarkerText.parse(label(row)));
            if (marker == null) {
                early++;
            } else {
                FileLimits.add(markers, marker);
                if (!row.cell(setting).isEmpty() && !row.cell(setting).equalsIgnoreCase("n/a")) {
                    FileLimits.add(markers, SettingLabel.beside(marker, Cells.text(row.cell(setting))));
                }
            }
        }
        cells.requireOneDecimalMark();
        table.warnOfCodePage(warnings);
        if (markers.isEmpty() && early == 0) {
            warnings.add("The table of events has no rows.");
        }
        Markers.warnOfEarly(early, warnings);
        long late = markers.stream()
                .filter(marker -> marker.sample() > recording.sampleCount())
                .count();
        if (late > 0 && late == markers.size()) {
            throw new InputException(
                    "Every onset lies past the recording's end at " + Words.number(recording.sampleCount() / rateHz)
                            + " s; count them in seconds from the first sample, or head the column 'onset (ms)'.");
        }
        if (late > 0) {
            warnings.add("Of the " + markers.size() + " events in the table, " + late
                    + " lie past the recording's end; are the onsets in seconds?");
        }
        return markers;
    }

    private double seconds(Table.Row row, int column) {
        return cells.number(row, column, headings.get(column).name())
                / headings.get(column).unitsPerSecond();
    }

    private String label(Table.Row row) {
        return labels.stream()
                .map(row::cell)
                .filter(cell -> !cell.isEmpty() && !cell.equalsIgnoreCase("n/a"))
                .findFirst()
                .map(Cells::text)
                .orElse("n/a");
    }
}
