package org.cortiloop.drivers.csv;

import java.util.List;
import org.cortiloop.drivers.parsing.Cells;
import org.cortiloop.drivers.parsing.FileLimits;
import org.cortiloop.drivers.parsing.Heading;
import org.cortiloop.drivers.parsing.MarkerText;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.Table;
import org.cortiloop.drivers.parsing.Triggers;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Marker;

/** A column of labels or codes. Rows that repeat one make a single marker that lasts; blank and 0 mean none. */
final class MarkerColumn {
    private final int column;
    private final boolean triggers;
    private final boolean last;
    private final List<Marker> markers;
    private String label = "";
    private long sinceSample;

    MarkerColumn(int column, List<Heading> headings, List<Marker> markers) {
        last = column == headings.size() - 1;
        this.column = column;
        this.markers = markers;
        triggers = Triggers.isChannelName(headings.get(column).key());
    }

    void add(Table.Row row, long sample) {
        // The last column takes the rest of the row, for DSI-Streamer does not quote a comment that has commas.
        String cell = Cells.text(
                last && row.width() > column + 1
                        ? String.join(", ", row.cells().subList(column, row.width()))
                        : row.cell(column));
        double code = Numbers.orNaN(cell);
        change(code == 0 || Cells.isMissing(cell) ? "" : Double.isNaN(code) ? cell : Words.number(code), sample);
    }

    void finish(long sampleCount) {
        change("", sampleCount);
    }

    private void change(String next, long sample) {
        if (next.equals(label)) {
            return;
        }
        if (!label.isEmpty()) {
            Marker text = triggers ? new Marker(0, 0, MarkerText.TRIGGER, label) : MarkerText.parse(label);
            long rows = sample - sinceSample;
            FileLimits.add(markers, new Marker(sinceSample, rows > 1 ? rows : 0, text.type(), text.description()));
        }
        label = next;
        sinceSample = sample;
    }
}
