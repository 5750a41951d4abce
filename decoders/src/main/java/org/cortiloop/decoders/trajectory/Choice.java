package org.cortiloop.decoders.trajectory;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** A value for each {@link Knob}. */
record Choice(Map<Knob, Double> values) {
    static Choice firstOf(Map<Knob, List<Double>> candidates) {
        return new Choice(candidates.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> entry.getValue().get(0))));
    }

    double get(Knob knob) {
        return Objects.requireNonNull(values.get(knob));
    }

    Choice with(Knob knob, double value) {
        Map<Knob, Double> changed = new HashMap<>(values);
        changed.put(knob, value);
        return new Choice(changed);
    }

    Transform transform() {
        return Transform.values()[(int) get(Knob.TRANSFORM)];
    }

    boolean removesCommon() {
        return get(Knob.COMMON) != 0;
    }
}
