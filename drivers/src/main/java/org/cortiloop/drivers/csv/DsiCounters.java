package org.cortiloop.drivers.csv;

import java.util.ArrayList;
import java.util.List;
import org.cortiloop.drivers.parsing.FileLimits;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.Table;
import org.cortiloop.dsp.signal.Gap;
import org.jspecify.annotations.Nullable;

/** Finds lost samples in a DSI-Streamer export, from its time, its tick count and its 8-bit sequence number. */
final class DsiCounters {
    /** The only rate at which the tick count is known to rise by six. */
    private static final double TICKED_RATE_HZ = 300;

    private static final double TICKS_PER_SAMPLE = 6;

    private final List<Gap> gaps = new ArrayList<>();
    private final double rateHz;
    private final int time;
    private final int ticks;
    private final int sequence;
    private Table.@Nullable Row previous;

    DsiCounters(Columns columns, double rateHz) {
        this.rateHz = rateHz;
        time = columns.time();
        ticks = rateHz == TICKED_RATE_HZ ? columns.indexOf("timeoffset") : -1;
        sequence = columns.indexOf("adcsequence");
    }

    void add(Table.Row row, long sample) {
        if (previous != null) {
            double timeRise = rise(previous, row, time);
            long bySequence = Math.floorMod(Math.round(rise(previous, row, sequence)), 256);
            long advance = Math.max(
                    bySequence,
                    Math.max(Math.round(timeRise * rateHz), Math.round(rise(previous, row, ticks) / TICKS_PER_SAMPLE)));
            if (advance > 1 || timeRise < 0) {
                FileLimits.add(gaps, new Gap(sample, timeRise < 0 || advance > 1e15 ? 0 : advance - 1));
            }
        }
        previous = row;
    }

    List<Gap> gaps() {
        return gaps;
    }

    /** NaN, which rounds to 0, where the column is absent. */
    private static double rise(Table.Row before, Table.Row after, int column) {
        return Numbers.orNaN(after.cell(column)) - Numbers.orNaN(before.cell(column));
    }
}
