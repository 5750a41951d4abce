package org.cortiloop.server.engine.protocol;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.cortiloop.feedback.player.SceneScript;
import org.cortiloop.feedback.udp.Decision;
import org.jspecify.annotations.Nullable;

/**
 * How a paradigm shows in the console, on the patient's screen and in reports. They know a paradigm by this alone.
 *
 * @param phases all that its decisions can have; {@link Phase#IDLE} is added
 * @param report the name of a {@code ReportKind}
 * @param firstSections the sections of its protocol that a clinician changes most, which forms show first
 */
public record Appearance(
        String title,
        List<Phase> phases,
        Picture picture,
        Set<Panel> panels,
        String report,
        List<String> firstSections,
        List<Preset> presets) {

    /**
     * A part of a run.
     *
     * @param name in decisions and datagrams, of up to 20 ASCII letters
     * @param code stands for it in the API's binary steps: from 0 to 255, and different for each phase of one paradigm
     * @param title for the operator
     */
    public record Phase(String name, int code, String title) {
        public static final Phase IDLE = new Phase(Decision.IDLE, 0, "Starting");
        public static final Phase MOVE = new Phase(Decision.MOVE, 1, "Move");
        public static final Phase REST = new Phase(Decision.REST, 2, "Relax");
        public static final Phase RESULT = new Phase("result", 10, "Result");

        public Phase {
            if (!name.matches("[a-zA-Z]{1,20}") || code < 0 || code > 255) {
                throw new IllegalArgumentException(
                        "The phase '" + name + "' needs a name of 1 to 20 letters and a code from 0 to 255");
            }
        }
    }

    /** What the patient looks at: something that the screen draws itself, or a scene with its script. */
    public record Picture(String name, @Nullable SceneScript script) {
        /** The patient needs no screen. */
        public static final Picture NONE = new Picture("none", null);

        public static final Picture HAND = new Picture("hand", null);
        public static final Picture CROSS = new Picture("cross", null);

        public static Picture of(SceneScript script) {
            return new Picture(script.kind(), script);
        }
    }

    /** What the console shows during a run. */
    public enum Panel {
        /** The control value against its threshold, the measures of control, and whether a trial only calibrates. */
        CONTROL,
        /** The mean response to single pulses. */
        EVOKED,
        /** What the paradigm's tally says. */
        RESULTS,
        /** The number of the trial. */
        TRIALS
    }

    /** A protocol to start from. Its text leaves the paradigm out. */
    public record Preset(String name, String title, String description, String yaml) {}

    public Appearance {
        phases =
                Stream.concat(Stream.of(Phase.IDLE), phases.stream()).distinct().toList();
        if (phases.stream().map(Phase::code).distinct().count() < phases.size()) {
            throw new IllegalArgumentException("Two phases of " + title + " have the same code");
        }
    }

    /** Allocates nothing. Throws {@link IllegalStateException} for a phase that was not declared. */
    public Phase phaseNamed(String name) {
        for (int i = 0; i < phases.size(); i++) {
            if (phases.get(i).name().equals(name)) {
                return phases.get(i);
            }
        }
        throw new IllegalStateException(title + " has not declared its phase '" + name + "'");
    }

    /** Those of all installed paradigms. */
    public static List<SceneScript> sceneScripts() {
        return ParadigmType.all().values().stream()
                .flatMap(type -> Stream.ofNullable(type.appearance().picture().script()))
                .distinct()
                .toList();
    }
}
