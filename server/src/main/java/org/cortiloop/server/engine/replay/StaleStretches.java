package org.cortiloop.server.engine.replay;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.session.Session;

/**
 * Where a session's frames came too late to be acted on. The samples there are sound, but what the screen showed at each of
 * them is in doubt.
 */
public final class StaleStretches {
    /** The end of each, by its first sample. */
    private final TreeMap<Long, Long> ends = new TreeMap<>();

    /** Any other recording than a session has none. */
    public StaleStretches(Recording recording) {
        long from = -1;
        for (Event event : recording instanceof Session session ? session.events() : List.<Event>of()) {
            long sample = Math.max(event.sample(), event.arrived());
            if (event.is(Event.STALE) && from < 0) {
                from = sample;
                ends.put(from, Long.MAX_VALUE);
            } else if (event.is(Event.FRESH) && from >= 0) {
                ends.put(from, sample);
                from = -1;
            }
        }
    }

    /** Whether any sample from the first up to the end came late. */
    public boolean touch(long first, long end) {
        Map.Entry<Long, Long> last = ends.lowerEntry(end);
        return last != null && last.getValue() > first;
    }
}
