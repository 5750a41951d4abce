package org.cortiloop.drivers.bci2000;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.dsp.signal.Marker;

/** A state that takes a value, which a marker such as {@code TargetCode=1} stands for. */
public record StateValue(String name, long value) {
    public static final long MAX_VALUE = 0xFFFF_FFFFL;

    private static final Pattern LABEL = Pattern.compile("([A-Za-z_]\\w{0,63})=(\\d{1,10})");

    /** Empty for any other kind of marker. */
    public static Optional<StateValue> in(Marker marker) {
        Matcher parts = LABEL.matcher(marker.label());
        return parts.matches() && Long.parseLong(parts.group(2)) <= MAX_VALUE
                ? Optional.of(new StateValue(parts.group(1), Long.parseLong(parts.group(2))))
                : Optional.empty();
    }

    /** The names of the states that these markers set; it finds them in any letter case. */
    public static Set<String> namesIn(List<Marker> markers) {
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        markers.forEach(marker -> in(marker).ifPresent(state -> names.add(state.name())));
        return names;
    }

    public String label() {
        return name + "=" + value;
    }
}
