package org.cortiloop.drivers.parsing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cortiloop.dsp.signal.Marker;

/** Joins the markers of several sources. */
public final class Markers {
    private Markers() {}

    /** Adds the markers that are not there yet, for files often tell of one event in two places. */
    public static void addNew(List<Marker> markers, List<Marker> more) {
        Map<Long, List<Marker>> bySample = new HashMap<>();
        if (!more.isEmpty()) {
            markers.forEach(marker -> bySample.computeIfAbsent(marker.sample(), sample -> new ArrayList<>(1))
                    .add(marker));
        }
        for (Marker marker : more) {
            if (bySample.getOrDefault(marker.sample(), List.of()).stream()
                    .noneMatch(known -> known.matches(marker.label()))) {
                FileLimits.add(markers, marker);
            }
        }
    }

    /** Tells the user of events that were dropped, if there were any. */
    public static void warnOfEarly(long count, List<String> warnings) {
        if (count > 0) {
            warnings.add("Markers that lie before the first sample were left out: " + count + ".");
        }
    }
}
