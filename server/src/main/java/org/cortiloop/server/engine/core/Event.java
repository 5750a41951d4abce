package org.cortiloop.server.engine.core;

import java.util.HashMap;
import java.util.Map;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.jspecify.annotations.Nullable;

/**
 * Something that happened, as {@code events.jsonl} holds it. Whatever can change a decision is one of these.
 *
 * @param sample the frame from which it applies
 * @param arrived how many frames had come when it became known; a late event takes effect there instead
 * @param details strings, numbers, booleans, and lists and maps of those
 */
public record Event(String type, Origin origin, long sample, long arrived, Map<String, Object> details) {
    public static final String MARKER = "marker";
    public static final String GAP = "gap";
    /** The connection to the amplifier has changed to a {@code state}. */
    public static final String AMPLIFIER = "amplifier";
    /** A run begins. */
    public static final String START = "start";
    /** A run is cut short. */
    public static final String STOP = "stop";
    /** A run is held: the trial in progress ends, and no other begins. */
    public static final String PAUSE = "pause";
    /** It goes on with its next trial. */
    public static final String RESUME = "resume";
    /** The protocol's keys under {@code settings} take new values, between runs. */
    public static final String CHANGE = "change";
    /** Holds an operator's {@code text}. */
    public static final String NOTE = "note";
    /** The patient's screen drew the change of step {@code seq} after {@code delayMs}. */
    public static final String SCREEN_DELAY = "screenDelay";
    /** The patient's screen drew the {@code flash} of this id at the event's sample, {@code lateSamples} after it was due. */
    public static final String FLASH_DRAWN = "flashDrawn";

    /** Frames are arriving too late to be acted on. */
    public static final String STALE = "stale";
    /** They no longer are. */
    public static final String FRESH = "fresh";
    /** Holds a {@code message} for the operator. */
    public static final String WARNING = "warning";
    /** The {@code cause} of a warning that a phase from markers has lasted too long. It disarms the stimulator. */
    public static final String CUE_OVERDUE = "cueOverdue";
    /** Holds the {@code trueRateHz} of the device so far, against the host's clock. */
    public static final String CLOCK = "clock";
    /** The last line of a complete session. */
    public static final String END = "end";

    /** Who brought an event about. A replay feeds in all but the loop's own, which come about again. */
    public enum Origin {
        AMPLIFIER,
        OPERATOR,
        SERVER,
        LOOP
    }

    /** An event of this moment, which {@link #arrivedAt} has yet to place. */
    public static Event now(String type, Origin origin, Map<String, Object> details) {
        return new Event(type, origin, 0, 0, details);
    }

    /** The marker's sample counts from the place of arrival. */
    public static Event of(Marker marker) {
        return new Event(
                MARKER,
                Origin.AMPLIFIER,
                marker.sample(),
                0,
                Map.of(
                        "markerType",
                        marker.type(),
                        "description",
                        marker.description(),
                        "durationSamples",
                        marker.durationSamples()));
    }

    public static Event gap(long lostSamples) {
        return now(GAP, Origin.AMPLIFIER, Map.of("lostSamples", lostSamples));
    }

    /** The gap before a stream that has begun anew. Its length is only reckoned from times of arrival. */
    public static Event restart(long lostSamples) {
        return now(GAP, Origin.AMPLIFIER, Map.of("lostSamples", lostSamples, "restart", true));
    }

    public static Event command(String type) {
        return now(type, Origin.OPERATOR, Map.of());
    }

    public static Event warning(Origin origin, String message) {
        return now(WARNING, origin, Map.of("message", message));
    }

    /** With the details {@code at}, {@code via} and {@code peer}, if there is a sender. */
    public Event from(@Nullable Sender sender) {
        if (sender == null) {
            return this;
        }
        Map<String, Object> all = new HashMap<>(details);
        all.put("at", sender.at());
        all.put("via", sender.via());
        if (!sender.peer().isEmpty()) {
            all.put("peer", sender.peer());
        }
        return new Event(type, origin, sample, arrived, all);
    }

    /** Places an event whose sample still counts from its arrival. */
    public Event arrivedAt(long frames) {
        return new Event(type, origin, Math.max(0, frames + sample), frames, details);
    }

    public boolean is(String otherType) {
        return type.equals(otherType);
    }

    public Marker toMarker() {
        return new Marker(sample, whole("durationSamples"), text("markerType"), text("description"));
    }

    public Gap toGap() {
        return new Gap(sample, whole("lostSamples"));
    }

    /** A detail, or the empty string if there is none. */
    public String text(String detail) {
        return String.valueOf(details.getOrDefault(detail, ""));
    }

    /** A detail, or 0 if there is none. */
    public long whole(String detail) {
        return details.get(detail) instanceof Number number ? number.longValue() : 0;
    }
}
