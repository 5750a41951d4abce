package org.cortiloop.drivers.csv;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cortiloop.drivers.parsing.Heading;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.Table;
import org.cortiloop.drivers.parsing.Triggers;
import org.cortiloop.drivers.parsing.Unit;
import org.cortiloop.drivers.recording.ReadOptions;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Channel;

/** Which column of a table holds what. */
final class Columns {
    /** A column of samples. */
    record Signal(int column, Channel channel, double gain) {}

    final List<Heading> headings;
    final List<Signal> signals = new ArrayList<>();
    final List<Integer> markers = new ArrayList<>();
    final boolean dsiStreamer;
    private int time = -1;
    private int neededCells;

    Columns(Preamble preamble, ReadOptions options, List<String> warnings) {
        Table.Row header = preamble.header();
        Table.Row units = preamble.units();
        int width = header == null ? preamble.firstData().width() : header.width();
        List<Heading> named = IntStream.range(0, width)
                .mapToObj(c -> Heading.of(header == null ? "Ch" + (c + 1) : header.cell(c)))
                .toList();
        headings = units == null ? named : Heading.withUnits(named, units);
        if (header == null) {
            warnings.add("The columns have no names, so every one is taken for a channel.");
        }
        dsiStreamer = indexOf("adcsequence") >= 0 || preamble.notes().containsKey("samplefrequencyhz");
        String statedUnit = preamble.notes().getOrDefault("sensordataunits", "");
        Unit usual = !statedUnit.isEmpty()
                ? Unit.of(statedUnit)
                : new Unit(Channel.MICROVOLTS, Objects.requireNonNullElse(options.scaleUv(), 1.0));
        for (int c = 0; c < width; c++) {
            boolean numeric = c < preamble.numeric().length && preamble.numeric()[c];
            assign(c, numeric || !Preamble.isText(preamble.firstData().cell(c)), usual, warnings);
        }
        if (signals.isEmpty()) {
            throw new InputException("No column holds a channel; a recording needs a column of numbers for each.");
        }
    }

    private void assign(int column, boolean numeric, Unit usual, List<String> warnings) {
        Heading heading = headings.get(column);
        String key = heading.key();
        // A unit of its own makes any column a channel, so that a channel may be called Event.
        boolean bare = heading.unit().isEmpty();
        if (time < 0 && Heading.TIMES.contains(key) && !Unit.of(heading.unit()).isVoltage()) {
            time = column;
            neededCells = column + 1;
        } else if (bare
                && (Heading.COUNTERS.contains(key)
                        || Heading.TIMES.contains(key)
                        || heading.name().isEmpty()
                        || (dsiStreamer && Heading.DSI_BOOKKEEPING.contains(key)))) {
            if (heading.name().isEmpty() && column > 0) {
                warnings.add("Column " + (column + 1) + " has no name, and was left out.");
            }
        } else if (bare
                && (Heading.MARKERS.contains(key) || (Triggers.isChannelName(key) && (dsiStreamer || !numeric)))) {
            markers.add(column);
        } else if (numeric) {
            Unit unit = !bare ? Unit.of(heading.unit()) : Triggers.isChannelName(key) ? Unit.NONE : usual;
            signals.add(new Signal(column, unit.channel(heading.name(), 0), unit.factor()));
            neededCells = column + 1;
        } else {
            warnings.add("The column " + Numbers.quote(heading.name())
                    + " holds text, and was left out; call it 'marker' if it holds markers.");
        }
    }

    /** The column of times, or -1. */
    int time() {
        return time;
    }

    /** A row with fewer cells lacks a sample. */
    int neededCells() {
        return neededCells;
    }

    int indexOf(String key) {
        return headings.stream().map(Heading::key).toList().indexOf(key);
    }
}
