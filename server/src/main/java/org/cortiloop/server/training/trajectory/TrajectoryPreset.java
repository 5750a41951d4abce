package org.cortiloop.server.training.trajectory;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cortiloop.decoders.trajectory.Family;
import org.cortiloop.decoders.trajectory.Knob;
import org.cortiloop.decoders.trajectory.Transform;
import org.cortiloop.server.training.FlagChecks;

/** A starting point for the flags of training. */
enum TrajectoryPreset {
    /** Validation chooses all that it can. */
    AUTO,
    /** The textbook models on standardised logarithms. */
    PLAIN,
    PAPER,
    PAPER_LEAKY;

    static TrajectoryPreset parse(String word) {
        return values()[FlagChecks.oneOf("--preset", word, "auto", "plain", "paper", "paper-leaky")];
    }

    boolean isPapers() {
        return this == PAPER || this == PAPER_LEAKY;
    }

    /** The first of each knob's values is the one that serves if no other does clearly better. */
    Map<Knob, List<Double>> candidates(Family family) {
        Map<Knob, List<Double>> values = new EnumMap<>(Knob.class);
        boolean auto = this == AUTO;
        boolean network = family != Family.WIENER;
        Stream<Transform> transforms =
                auto ? Stream.of(Transform.values()) : Stream.of(this == PLAIN ? Transform.LOG : Transform.NONE);
        values.put(
                Knob.TRANSFORM,
                transforms.map(transform -> (double) transform.ordinal()).toList());
        values.put(Knob.COMMON, auto ? List.of(0.0, 1.0) : List.of(0.0));
        values.put(Knob.RELEVANCE, auto ? List.of(2.0, 0.0, 1.0, 3.0) : List.of(0.0));
        values.put(Knob.LEAK, family == Family.LEAKY ? List.of(0.2, 0.05, 0.1, 0.4, 0.8) : List.of(1.0));
        values.put(Knob.INPUT_SCALE, network && !isPapers() ? List.of(0.5, 0.2, 1.0) : List.of(1.0));
        values.put(Knob.BIAS, network && auto ? List.of(0.7, 0.0, 1.4) : List.of(0.0));
        values.put(Knob.DECAY, family == Family.LEAKY && isPapers() ? List.of(1.0, 1.25, 2.0) : List.of(1.0));
        values.put(Knob.BEND, network && auto ? List.of(0.0, 1.0) : List.of(0.0));
        return values;
    }

    int units(Family family) {
        return family == Family.LEAKY && isPapers() ? 200 : 500;
    }
}
