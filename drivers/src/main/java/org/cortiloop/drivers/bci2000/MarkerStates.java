package org.cortiloop.drivers.bci2000;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.cortiloop.drivers.parsing.MarkerText;
import org.cortiloop.dsp.signal.Marker;

/**
 * Markers as the states of a .dat file. Those like {@code TargetCode=1} are states of that name. Any other is a number in
 * the state {@code MarkerCode} while it lasts, and the parameter {@code MarkerLabels} lists their texts from 1. Markers
 * that overlap go into {@code Marker2Code} and so on.
 */
final class MarkerStates {
    static final String LABELS = "MarkerLabels";
    static final int MAX_LANES = 16;

    private static final Pattern LANE = Pattern.compile("(?i)Marker\\d*Code");
    private static final Pattern RESERVED = Pattern.compile("(?i)SourceTime|StimulusTime|Marker\\d*Code");
    private static final int MAX_NAMED_STATES = 256;

    /** For each state, the value that it takes from each of some samples on. */
    final Map<String, NavigableMap<Long, Long>> changes = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    private final Map<String, Long> codes = new LinkedHashMap<>();
    private int leftOut;

    /** Takes markers in their order. */
    MarkerStates(List<Marker> markers, long sampleCount) {
        Set<String> noStates = namesThatRepeat(markers);
        for (Marker marker : markers) {
            StateValue state = StateValue.in(marker).orElse(null);
            if (marker.sample() >= sampleCount) {
                leftOut++;
            } else if (state != null
                    && !noStates.contains(state.name())
                    && !RESERVED.matcher(state.name()).matches()
                    && (changes.size() < MAX_NAMED_STATES || changes.containsKey(state.name()))) {
                changesOf(state.name()).put(marker.sample(), state.value());
            } else if (!place(marker)) {
                leftOut++;
            }
        }
    }

    /** Turns the runs of such states back into the markers that they stand for. */
    static List<Marker> restored(List<Marker> runs, Parameters header, long sampleCount) {
        if (header.originOf(LABELS).isEmpty()) {
            return runs;
        }
        List<String> labels = header.get(LABELS).values();
        List<Marker> markers = new ArrayList<>();
        for (Marker run : runs) {
            StateValue state = StateValue.in(run).orElse(null);
            if (state == null || !LANE.matcher(state.name()).matches() || state.value() > labels.size()) {
                markers.add(run);
            } else if (state.value() > 0) {
                Marker text = MarkerText.parse(labels.get((int) state.value() - 1));
                markers.add(new Marker(run.sample(), run.durationSamples(), text.type(), text.description()));
            }
        }
        // Every file has this state, whatever its markers.
        markers.remove(new Marker(0, sampleCount, "", "Running=1"));
        return markers;
    }

    List<String> labels() {
        return List.copyOf(codes.keySet());
    }

    /** How many markers found no place. */
    int leftOut() {
        return leftOut;
    }

    /** A state cannot show that it takes the same value again, or two at one sample. */
    private static Set<String> namesThatRepeat(List<Marker> markers) {
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        Map<String, Marker> latest = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (Marker marker : markers) {
            StateValue.in(marker).ifPresent(state -> {
                Marker before = latest.put(state.name(), marker);
                if (before != null && (before.sample() == marker.sample() || before.matches(marker.label()))) {
                    names.add(state.name());
                }
            });
        }
        return names;
    }

    private boolean place(Marker marker) {
        long code = codes.computeIfAbsent(MarkerText.of(marker), text -> codes.size() + 1L);
        for (int number = 1; number <= MAX_LANES; number++) {
            NavigableMap<Long, Long> lane = changesOf("Marker" + (number == 1 ? "" : number) + "Code");
            long freeFrom = lane.isEmpty() ? -1 : lane.lastKey();
            // Two alike with nothing between them would read as one.
            if (freeFrom < marker.sample()
                    || (freeFrom == marker.sample() && lane.lowerEntry(freeFrom).getValue() != code)) {
                lane.put(marker.sample(), code);
                lane.put(marker.sample() + Math.max(1, marker.durationSamples()), 0L);
                return true;
            }
        }
        return false;
    }

    private NavigableMap<Long, Long> changesOf(String state) {
        return changes.computeIfAbsent(state, name -> new TreeMap<>());
    }
}
