package org.cortiloop.server.engine.core;

/**
 * A loss of signal that costs the trial in which it falls: an alarm, or a gap or late data of some length. A shorter loss
 * costs only the steps that it makes invalid, or else a wireless amplifier that drops a packet now and then would end no run.
 */
public final class Outage {
    public static final double SHORTEST_S = 0.25;

    private Outage() {}

    /** A gap of unknown length, as between the segments of a file, is none. */
    public static boolean isGap(Event event, double rateHz) {
        return event.is(Event.GAP)
                && (event.details().containsKey("restart") || isLongEnough(event.whole("lostSamples"), rateHz));
    }

    public static boolean isLongEnough(long samples, double rateHz) {
        return (double) samples >= SHORTEST_S * rateHz;
    }
}
