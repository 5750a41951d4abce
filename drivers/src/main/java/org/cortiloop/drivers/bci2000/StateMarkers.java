package org.cortiloop.drivers.bci2000;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.FileLimits;
import org.cortiloop.drivers.parsing.LongList;
import org.cortiloop.dsp.signal.Marker;

/**
 * Makes a marker such as {@code TargetCode=1} of each run of one value of a state, 0 included. States that are clocks
 * or measurements rather than events are left out: they would bury the rest.
 */
final class StateMarkers {
    private static final Pattern CLOCK_OR_FILLER = Pattern.compile("(?i).*Time|__pad\\d*");
    private static final Pattern SURELY_EVENTS = Pattern.compile("(?i).*Code|Stimulus.*|Selected.*");
    private static final Pattern SURELY_MEASURED = Pattern.compile("(?i)CursorPos.|Eyetracker.*|Presentation.*");
    private static final int MAX_VALUES = 256;
    private static final int MAX_CHANGES_PER_S = 20;
    private static final int MAX_CHANGES = 100_000;

    private static final class Runs {
        final State state;
        final boolean surelyEvents;
        final LongList starts = new LongList();
        final LongList values = new LongList();
        final Set<Long> distinct = new HashSet<>();
        long value = -1;

        Runs(State state) {
            this.state = state;
            surelyEvents = SURELY_EVENTS.matcher(state.name()).matches();
        }
    }

    private final List<Marker> markers = new ArrayList<>();
    private final List<String> leftOut = new ArrayList<>();

    StateMarkers(BinaryFile file, DatHeader header, long sampleCount, double rateHz) throws IOException {
        List<Runs> followed = new ArrayList<>();
        for (State state : header.states()) {
            if (SURELY_MEASURED.matcher(state.name()).matches()) {
                leftOut.add(state.name());
            } else if (!CLOCK_OR_FILLER.matcher(state.name()).matches()) {
                followed.add(new Runs(state));
            }
        }
        double allowedChanges = Math.min(MAX_CHANGES, MAX_VALUES + MAX_CHANGES_PER_S * (sampleCount / rateHz));
        int held = 0;
        for (long sample = 0; sample < sampleCount && !followed.isEmpty(); sample++) {
            ByteBuffer vector = header.statesAt(file, sample);
            for (int i = followed.size() - 1; i >= 0; i--) {
                Runs runs = followed.get(i);
                long value = runs.state.valueIn(vector);
                if (value != runs.value) {
                    FileLimits.requireRoom(held++, FileLimits.MARKERS, "changes of state");
                    runs.value = value;
                    runs.starts.add(sample);
                    runs.values.add(value);
                    if (!runs.surelyEvents
                            && ((runs.distinct.add(value) && runs.distinct.size() > MAX_VALUES)
                                    || runs.starts.size() > allowedChanges)) {
                        held -= runs.starts.size();
                        leftOut.add(followed.remove(i).state.name());
                    }
                }
            }
        }
        followed.forEach(runs -> addMarkers(runs, sampleCount));
    }

    private void addMarkers(Runs runs, long sampleCount) {
        int count = runs.starts.size();
        if (count == 1 && runs.value == 0) {
            return;
        }
        for (int i = 0; i < count; i++) {
            long start = runs.starts.get(i);
            long end = i + 1 < count ? runs.starts.get(i + 1) : sampleCount;
            FileLimits.add(markers, new Marker(start, end - start, "", runs.state.name() + "=" + runs.values.get(i)));
        }
    }

    List<Marker> markers() {
        return markers;
    }

    /** The states that were taken for measurements. */
    List<String> leftOut() {
        return leftOut;
    }
}
