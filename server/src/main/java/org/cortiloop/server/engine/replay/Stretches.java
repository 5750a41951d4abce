package org.cortiloop.server.engine.replay;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.trials.SelfPaced;

/** Stretches of a recording's samples. Those that overlap become one. */
public final class Stretches {
    /** The end of each, by its first sample. */
    private final TreeMap<Long, Long> ends = new TreeMap<>();

    /**
     * Where a session's frames came too late to be acted on. The samples there are sound, but what the screen showed at each
     * of them is in doubt. Any other recording has none.
     */
    public static Stretches staleIn(Recording recording) {
        Stretches stale = new Stretches();
        long from = Long.MAX_VALUE;
        for (Event event : SelfPaced.sessionOf(recording).map(Session::events).orElse(List.of())) {
            long sample = Math.max(event.sample(), event.arrived());
            if (event.is(Event.STALE)) {
                from = Math.min(from, sample);
            } else if (event.is(Event.FRESH)) {
                stale.add(from, sample);
                from = Long.MAX_VALUE;
            }
        }
        stale.add(from, Long.MAX_VALUE);
        return stale;
    }

    /** Whether any sample from the first up to the end lies in one. */
    public boolean touch(long first, long end) {
        Map.Entry<Long, Long> last = ends.lowerEntry(end);
        return last != null && last.getValue() > first;
    }

    long samplesBefore(long end) {
        return ends.headMap(end).entrySet().stream()
                .mapToLong(stretch -> Math.min(end, stretch.getValue()) - stretch.getKey())
                .sum();
    }

    void add(long first, long end) {
        long from = first;
        long to = end;
        while (from < to && touch(from, to)) {
            long other = Objects.requireNonNull(ends.lowerKey(to));
            from = Math.min(from, other);
            to = Math.max(to, Objects.requireNonNull(ends.remove(other)));
        }
        if (from < to) {
            ends.put(from, to);
        }
    }
}
