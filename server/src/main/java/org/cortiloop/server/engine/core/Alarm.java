package org.cortiloop.server.engine.core;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.watch.SignalTrouble;

/**
 * Trouble that the watch has found, as its events tell it. While one lasts, steps are invalid and no stimulator is armed.
 *
 * @param channels those that show it now, by name
 */
public record Alarm(SignalTrouble kind, List<String> channels) {
    /** An alarm has begun. */
    public static final String RAISED = "alarm";

    /** It has spread to other channels, or left some. */
    public static final String CHANGED = "alarmChanged";

    public static final String ENDED = "alarmEnded";

    /** The operator has looked at the patient, and has the watch take the present signal for good. */
    public static final String RELEARN = "relearn";

    private static final int MAX_NAMED = 8;

    /** Brings the alarms that last, by their kinds, up to date with any event. Each is the event that told of it last. */
    public static void follow(Event event, Map<String, Event> lasting) {
        if (event.is(RAISED) || event.is(CHANGED)) {
            lasting.put(event.text("kind"), event);
        } else if (event.is(ENDED)) {
            lasting.remove(event.text("kind"));
        }
    }

    /** The one that an event of the three types tells of. Throws {@link InputException} if it is damaged. */
    public static Alarm of(Event event) {
        SignalTrouble kind = Arrays.stream(SignalTrouble.values())
                .filter(one -> one.name().equalsIgnoreCase(event.text("kind")))
                .findFirst()
                .orElseThrow(() -> new InputException("There is no kind of alarm '" + event.text("kind")
                        + "'; restore the session from a copy, or upgrade Cortiloop."));
        return new Alarm(
                kind,
                event.details().get("channels") instanceof List<?> names
                        ? names.stream().map(String::valueOf).toList()
                        : List.of());
    }

    /** Of one of the three types. */
    public Event toEvent(String type) {
        String message = type.equals(ENDED)
                ? "The watch no longer sees " + finding() + "."
                : "The watch sees " + finding() + ". " + advice();
        return Event.now(
                type,
                Event.Origin.LOOP,
                Map.of("kind", kind.name().toLowerCase(Locale.ROOT), "channels", channels, "message", message));
    }

    /** What is seen and where, such as "mains hum on C3". */
    public String finding() {
        String what = switch (kind) {
            case SURGE -> "a lasting surge of activity";
            case MUSCLE -> "a surge of fast activity";
            case COLLAPSE -> "a collapse of the background";
            case SILENCE -> "next to no signal";
            case UNRECOVERED -> "a change that lasted through the rest";
            case HUM -> "swamping mains hum";
            case HELD -> "samples that stand still";
            case REPEATED -> "samples that repeat";
            case SCALE -> "voltages that no brain gives";
        };
        int more = channels.size() - MAX_NAMED;
        return what + " on "
                + (more > 1
                        ? String.join(", ", channels.subList(0, MAX_NAMED)) + " and " + more + " more channels"
                        : String.join(", ", channels));
    }

    /** What the operator should do about it. */
    public String advice() {
        return switch (kind) {
            case SURGE -> "Look at the patient: this may be a seizure, after-discharges or a loose lead.";
            case COLLAPSE, UNRECOVERED -> "Look at the patient: a seizure can begin like this.";
            case SILENCE -> "Look at the patient, and check the lead.";
            case MUSCLE -> "Look at the patient: this may be chewing, talking or a seizure.";
            case HUM -> "Check the lead, the reference and the ground.";
            case HELD, REPEATED -> "Check the lead, the amplifier and its software.";
            case SCALE -> "Check the unit and the gain.";
        };
    }
}
