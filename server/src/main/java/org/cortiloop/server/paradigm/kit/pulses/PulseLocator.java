package org.cortiloop.server.paradigm.kit.pulses;

import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.jspecify.annotations.Nullable;

/** Tells from a session's events where each given pulse lies in the signal: at its sync marker, or else where it was expected. */
public final class PulseLocator {
    /** The answer to an event that locates no pulse. */
    public static final long NONE = -1;

    /** A sync marker belongs to a pulse if it follows the request within this time. */
    public static final double SYNC_WITHIN_S = 0.5;

    private final @Nullable String syncMarker;
    private final long syncWithinSamples;
    private long askedAt = NONE;
    private long syncAt = NONE;
    private double amplitudeMa;

    /** Without a marker's name, each pulse is taken to be where its event expects it. */
    public PulseLocator(@Nullable String syncMarker, double rateHz) {
        this.syncMarker = syncMarker;
        syncWithinSamples = StepClock.samplesCovering(SYNC_WITHIN_S, rateHz);
    }

    /** Returns the sample at which a pulse began, once that is known. Its event and its marker may come in either order. */
    public long onEvent(Event event) {
        if (StimulusEvents.wasGiven(event)) {
            amplitudeMa = StimulusEvents.askedMa(event);
            if (syncMarker == null) {
                return event.sample();
            }
            askedAt = event.arrived();
        } else if (syncMarker != null
                && event.is(Event.MARKER)
                && event.toMarker().matches(syncMarker)) {
            syncAt = event.sample();
        }
        if (askedAt == NONE || syncAt < askedAt || syncAt > askedAt + syncWithinSamples) {
            return NONE;
        }
        long onset = syncAt;
        askedAt = NONE;
        syncAt = NONE;
        return onset;
    }

    /** Of the latest pulse. */
    public double amplitudeMa() {
        return amplitudeMa;
    }
}
