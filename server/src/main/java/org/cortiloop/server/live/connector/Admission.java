package org.cortiloop.server.live.connector;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.drivers.bci2000.StateValue;
import org.cortiloop.drivers.bci2000.Wildcard;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.protocol.ConnectorSettings;

/** Turns the lines of datagrams into events, if the settings allow them. No line can become a command. */
final class Admission {
    /** The type of the events that only the record gets to see. */
    static final String RECORDED_ONLY = "connector";

    static final int MAX_EVENTS_PER_S = 200;

    private static final int MAX_STATES = 256;
    private static final long SECOND_NS = 1_000_000_000;
    private static final Pattern LINE = Pattern.compile("([A-Za-z_]\\w{0,63})(?:[ \\t]+(\\S+))?");

    private final List<Predicate<String>> states;
    private final List<Predicate<String>> markers;
    private final boolean recordOnly;
    private final Consumer<Event> events;
    private final Map<String, Long> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Set<String> warnedOf = new HashSet<>();
    private long secondStartNs;
    private int eventsInSecond;

    Admission(ConnectorSettings settings, boolean recordOnly, Consumer<Event> events) {
        states = settings.states().stream().map(Wildcard::of).toList();
        markers = settings.markers().stream().map(Wildcard::of).toList();
        this.recordOnly = recordOnly;
        this.events = events;
    }

    void onDatagram(String text, long nowNs) {
        if (eventsInSecond == 0 || nowNs - secondStartNs >= SECOND_NS) {
            secondStartNs = nowNs;
            eventsInSecond = 0;
        }
        text.lines().map(String::strip).filter(line -> !line.isEmpty()).forEach(this::onLine);
    }

    private void onLine(String line) {
        Matcher parts = LINE.matcher(line);
        if (!parts.matches()) {
            warnOnce(
                    line.startsWith("Signal(") ? "it cannot set a control signal" : "that is no name and number", line);
            return;
        }
        String name = parts.group(1);
        if (markers.stream().anyMatch(allowed -> allowed.test(name))) {
            emit(name);
        } else if (states.stream().noneMatch(allowed -> allowed.test(name))) {
            warnOnce("the name is not in connector.states or connector.markers", line);
        } else {
            onState(name, Numbers.orNaN(Objects.requireNonNullElse(parts.group(2), "")), line);
        }
    }

    private void onState(String name, double number, String line) {
        if (!(number >= 0 && number < StateValue.MAX_VALUE + 1.0)) {
            warnOnce("a state needs a number from 0 to " + StateValue.MAX_VALUE, line);
        } else if (!values.containsKey(name) && values.size() == MAX_STATES) {
            warnOnce("it takes at most " + MAX_STATES + " states", line);
        } else if (values.getOrDefault(name, -1L) != (long) number
                && emit(new StateValue(name, (long) number).label())) {
            values.put(name, (long) number);
        }
    }

    private boolean emit(String label) {
        if (eventsInSecond == MAX_EVENTS_PER_S) {
            warnOnce("it takes at most " + MAX_EVENTS_PER_S + " changes a second", label);
            return false;
        }
        eventsInSecond++;
        Map<String, Object> details =
                Event.of(new Marker(0, 1, "Connector", label)).details();
        events.accept(Event.now(recordOnly ? RECORDED_ONLY : Event.MARKER, Event.Origin.SERVER, details));
        return true;
    }

    private void warnOnce(String reason, String line) {
        if (warnedOf.add(reason)) {
            events.accept(Event.warning(
                    Event.Origin.SERVER,
                    "The connector passed over " + Numbers.quote(line) + ", since " + reason
                            + ". This is said only once."));
        }
    }
}
