package org.cortiloop.server.motor;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.cortiloop.decoders.features.BandPowerFeatures;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.server.core.Event;
import org.cortiloop.server.core.StimulusEvents;
import org.cortiloop.server.protocol.StimulationSettings;
import org.jspecify.annotations.Nullable;

/** Keeps a stimulus's artefact out of the decisions: by a bridge where it is known to lie, and by a hold where that cannot hide it. */
final class ArtefactShield {
    /** More line than this in the window lowers its power enough to look like movement. */
    private static final double LARGEST_HARMLESS_SHARE = 0.1;

    private static final long NOT_AWAITED = Long.MIN_VALUE;

    private record Blank(long end, long samples) {}

    private final BandPowerFeatures features;
    private final @Nullable String marker;
    private final long markerBlankSamples;
    private final long markerPatienceSamples;
    private final long holdSamples;
    private final Deque<Blank> inWindow = new ArrayDeque<>();
    private long heldUntil;
    private long lastMarker = -1;
    /** Until a pulse's sync marker has come its artefact could be anywhere, so steps are held up to here. */
    private long awaitingMarkerUntil = NOT_AWAITED;

    private boolean warned;

    ArtefactShield(BandPowerFeatures features, @Nullable StimulationSettings settings, double windowMs, double rateHz) {
        this.features = features;
        marker = settings == null ? null : settings.blanking().marker();
        markerBlankSamples = settings == null
                ? 0
                : StepClock.samplesCovering(settings.blanking().ms() / 1000, rateHz);
        markerPatienceSamples = StepClock.samplesCovering(StimulationSettings.UNKNOWN_DELAY_MS / 1000, rateHz);
        holdSamples = settings == null ? 0 : StepClock.samplesCovering(settings.holdMs(windowMs) / 1000, rateHz);
    }

    void onEvent(Event event, long sample) {
        if (StimulusEvents.wasGiven(event) && marker == null) {
            blank(sample, event.whole("blankSamples"));
        } else if (StimulusEvents.wasGiven(event) && lastMarker < event.arrived()) {
            awaitingMarkerUntil =
                    sample + event.whole("blankSamples") + markerPatienceSamples + features.windowFrames();
        } else if (marker != null && event.is(Event.MARKER) && event.toMarker().matches(marker)) {
            lastMarker = sample;
            awaitingMarkerUntil = NOT_AWAITED;
            blank(sample, markerBlankSamples);
            if (event.sample() < sample) {
                // A marker that comes late has let some of its artefact in.
                heldUntil = Math.max(heldUntil, sample + markerBlankSamples + features.windowFrames());
            }
        }
    }

    /** Whether the step that ends here keeps the switches as they are, teaches nothing and starts no stimulus. */
    boolean holds(long sample) {
        return sample <= Math.max(heldUntil, awaitingMarkerUntil) || features.isBlanking();
    }

    void warnOfMissingMarker(long sample, Consumer<Event> events) {
        if (awaitingMarkerUntil != NOT_AWAITED && sample > awaitingMarkerUntil && !warned) {
            warned = true;
            events.accept(
                    Event.warning(
                            Event.Origin.LOOP,
                            "No marker '" + marker
                                    + "' followed a pulse, so decisions are held after each; check the sync cable and stimulation.blanking.marker."));
        }
    }

    private void blank(long sample, long samples) {
        features.blank(samples);
        long end = sample + samples;
        inWindow.removeIf(earlier -> earlier.end() <= end - features.windowFrames());
        inWindow.add(new Blank(end, samples));
        boolean harmless = (double) inWindow.stream().mapToLong(Blank::samples).sum()
                <= LARGEST_HARMLESS_SHARE * (double) features.windowFrames();
        heldUntil = Math.max(heldUntil, end + Math.max(holdSamples, harmless ? 0 : features.windowFrames()));
    }
}
