package org.cortiloop.drivers.csv;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjLongConsumer;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.BlockedFrames;
import org.cortiloop.drivers.parsing.Cells;
import org.cortiloop.drivers.parsing.ChannelNames;
import org.cortiloop.drivers.parsing.FileLimits;
import org.cortiloop.drivers.parsing.FrameReader;
import org.cortiloop.drivers.parsing.Heading;
import org.cortiloop.drivers.parsing.LongList;
import org.cortiloop.drivers.parsing.MarkerText;
import org.cortiloop.drivers.parsing.Markers;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.Table;
import org.cortiloop.drivers.parsing.Triggers;
import org.cortiloop.drivers.recording.ReadOptions;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.StoredRecording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.jspecify.annotations.Nullable;

/** Checks every row of a table once and notes where each block starts; then reads blocks as they are asked for. */
final class CsvReader implements FrameReader {
    private final BinaryFile file;
    private final Table table;
    private final Cells cells;
    private final Preamble preamble;
    private final Columns columns;
    private final int blockFrames;
    private final LongList blockPositions = new LongList();
    private final LongList blockLines = new LongList();
    private final List<Marker> markers = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final ReadOptions options;

    CsvReader(BinaryFile file, ReadOptions options) throws IOException {
        this.file = file;
        this.options = options;
        table = new Table(file);
        cells = new Cells(table.separator());
        preamble = Preamble.of(table.firstRows());
        columns = new Columns(preamble, options, warnings);
        blockFrames = BlockedFrames.framesPerBlock(FileLimits.requireChannelCount(columns.signals.size()));
    }

    Recording open() throws IOException {
        double statedHz = Numbers.orNaN(preamble.notes().getOrDefault("samplefrequencyhz", ""));
        Double givenHz = options.rateHz();
        TimeColumn.Timing timing;
        long sampleCount;
        if (statedHz > 0) {
            DsiCounters counters = new DsiCounters(columns, statedHz);
            sampleCount = scan(counters::add);
            timing = new TimeColumn.Timing(statedHz, counters.gaps());
        } else if (columns.time() >= 0) {
            Heading heading = columns.headings.get(columns.time());
            double unitsPerSecond = heading.unitsPerSecond();
            TimeColumn times = new TimeColumn(heading, givenHz);
            sampleCount = scan((row, sample) -> times.add(seconds(row, heading, unitsPerSecond), row.line()));
            timing = times.finish(warnings);
        } else if (givenHz != null) {
            sampleCount = scan((row, sample) -> {});
            timing = new TimeColumn.Timing(givenHz, List.of());
        } else {
            throw new InputException(
                    "No column is called 'time', so the sampling rate is unknown; give it with --rate.");
        }
        List<Channel> channels = ChannelNames.distinct(
                columns.signals.stream().map(Columns.Signal::channel).toList(), warnings);
        return new StoredRecording(
                columns.dsiStreamer ? "DSI-Streamer CSV" : "Text table",
                new ChannelLayout(channels, timing.rateHz()),
                sampleCount,
                markers,
                MarkerText.gaps(timing.gaps(), markers, sampleCount),
                List.of(),
                warnings,
                new BlockedFrames(channels.size(), sampleCount, this),
                file);
    }

    private double seconds(Table.Row row, Heading heading, double unitsPerSecond) {
        String cell = row.cell(columns.time());
        double clock = cell.indexOf(':') < 0 ? Double.NaN : ClockTime.seconds(cell);
        double seconds =
                Double.isNaN(clock) ? cells.number(row, columns.time(), heading.name()) / unitsPerSecond : clock;
        if (Double.isNaN(seconds)) {
            throw new InputException("Line " + row.line() + " has no time; fill it in or remove the row.");
        }
        return seconds;
    }

    private long scan(ObjLongConsumer<Table.Row> clock) throws IOException {
        List<MarkerColumn> markerColumns = columns.markers.stream()
                .map(c -> new MarkerColumn(c, columns.headings, markers))
                .toList();
        Map<Integer, Triggers> triggers = new TreeMap<>();
        for (int c = 0; c < columns.signals.size(); c++) {
            if (Triggers.isChannelName(columns.signals.get(c).channel().name())) {
                triggers.put(c, new Triggers());
            }
        }
        float[] frame = new float[columns.signals.size()];
        long sample = 0;
        long firstHoleLine = 0;
        table.seek(preamble.firstData().position(), preamble.firstData().line());
        for (Table.Row row = nextRow(); row != null && isWhole(row); row = nextRow(), sample++) {
            if (sample % blockFrames == 0) {
                blockPositions.add(row.position());
                blockLines.add(row.line());
            }
            if (!parse(row, frame, 0) && firstHoleLine == 0) {
                firstHoleLine = row.line();
            }
            clock.accept(row, sample);
            for (MarkerColumn column : markerColumns) {
                column.add(row, sample);
            }
            for (Map.Entry<Integer, Triggers> channel : triggers.entrySet()) {
                channel.getValue().accept(sample, Math.round(frame[channel.getKey()]) & Triggers.LINES);
            }
        }
        cells.requireOneDecimalMark();
        table.warnOfCodePage(warnings);
        for (MarkerColumn column : markerColumns) {
            column.finish(sample);
        }
        for (Triggers channel : triggers.values()) {
            Markers.addNew(markers, channel.finish(sample));
        }
        if (firstHoleLine > 0) {
            warnings.add(
                    "Some values are missing, first in line " + firstHoleLine + "; they count as invalid, not as 0.");
        }
        return sample;
    }

    private Table.@Nullable Row nextRow() throws IOException {
        Table.Row row = table.next();
        while (row != null && row.isComment()) {
            row = table.next();
        }
        return row;
    }

    private boolean isWhole(Table.Row row) {
        int width = columns.headings.size();
        boolean tooShort = row.cells().size() < columns.neededCells();
        if (tooShort && table.lastRowUnended()) {
            warnings.add("The file is cut short in line " + row.line() + ", which was left out.");
            return false;
        }
        // DSI-Streamer ends a row with the operator's comment, which may hold commas.
        if (tooShort || (row.width() > width && !(columns.dsiStreamer && columns.markers.contains(width - 1)))) {
            throw new InputException("Line " + row.line() + " has " + row.width() + " cells for " + width + " columns; "
                    + (tooShort
                            ? "complete the row or remove it."
                            : "name every column, and use semicolons between numbers that have a decimal comma."));
        }
        return true;
    }

    /** Returns whether no value was missing. */
    private boolean parse(Table.Row row, float[] frames, int offset) {
        boolean complete = true;
        for (int c = 0; c < columns.signals.size(); c++) {
            Columns.Signal signal = columns.signals.get(c);
            frames[offset + c] =
                    (float) (cells.number(row, signal.column(), signal.channel().name()) * signal.gain());
            complete &= !Float.isNaN(frames[offset + c]);
        }
        return complete;
    }

    @Override
    public void read(long firstFrame, int frameCount, float[] frames) throws IOException {
        int block = (int) (firstFrame / blockFrames);
        table.seek(blockPositions.get(block), blockLines.get(block));
        for (int frame = 0; frame < frameCount; frame++) {
            Table.Row row = nextRow();
            if (row == null) {
                throw new EOFException("the table changed while it was read");
            }
            parse(row, frames, frame * columns.signals.size());
        }
    }
}
