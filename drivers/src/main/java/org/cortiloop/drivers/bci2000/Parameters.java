package org.cortiloop.drivers.bci2000;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Parameter lines by name, without regard to case or section. A line is parsed only when it is asked for. */
final class Parameters {
    private final Map<String, String> lines = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** A later line replaces an earlier one of the same name. */
    void add(String line) {
        String name = Parameter.nameIn(line);
        if (!name.isEmpty()) {
            lines.put(name, line);
        }
    }

    /** The parameter; one without values where there is none of that name. */
    Parameter get(String name) {
        String line = lines.getOrDefault(name, lines.get("/" + name));
        return line == null
                ? new Parameter(name, Parameter.Dimension.ONE, Parameter.Dimension.ONE, List.of())
                : Parameter.parse(line);
    }
}
