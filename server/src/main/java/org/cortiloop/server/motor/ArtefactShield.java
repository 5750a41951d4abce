package org.cortiloop.server.motor;

import org.cortiloop.decoders.features.BandPowerFeatures;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.server.core.Event;
import org.cortiloop.server.core.StimulusEvents;
import org.cortiloop.server.protocol.StimulationSettings;
import org.jspecify.annotations.Nullable;

/** Keeps a stimulus's artefact out of the decisions: by a bridge where it is known to lie, and by a hold where that cannot hide it. */
final class ArtefactShield {
    /** A longer line in the window lowers its power enough to look like movement. */
    private static final double LONGEST_HARMLESS_SHARE = 0.1;

    private final BandPowerFeatures features;
    private final @Nullable String marker;
    private final long markerBlankSamples;
    private final long holdSamples;
    private long heldUntil;

    ArtefactShield(BandPowerFeatures features, @Nullable StimulationSettings settings, double windowMs, double rateHz) {
        this.features = features;
        marker = settings == null ? null : settings.blanking().marker();
        markerBlankSamples = settings == null
                ? 0
                : StepClock.samplesCovering(settings.blanking().ms() / 1000, rateHz);
        holdSamples = settings == null ? 0 : StepClock.samplesCovering(settings.holdMs(windowMs) / 1000, rateHz);
    }

    void onEvent(Event event, long sample) {
        if (StimulusEvents.wasGiven(event)) {
            long blankSamples = event.whole("blankSamples");
            features.blank(marker == null ? blankSamples : 0);
            holdAfter(sample, blankSamples);
        } else if (marker != null && event.is(Event.MARKER) && event.toMarker().matches(marker)) {
            features.blank(markerBlankSamples);
            // A marker that comes late has let some of its artefact in.
            holdAfter(sample, event.sample() < sample ? features.windowFrames() : markerBlankSamples);
        }
    }

    /** Whether the step that ends here keeps the switches as they are, teaches nothing and starts no stimulus. */
    boolean holds(long sample) {
        return sample <= heldUntil || features.isBlanking();
    }

    private void holdAfter(long sample, long blankSamples) {
        boolean harmless = (double) blankSamples <= LONGEST_HARMLESS_SHARE * (double) features.windowFrames();
        heldUntil = Math.max(
                heldUntil, sample + blankSamples + Math.max(holdSamples, harmless ? 0 : features.windowFrames()));
    }
}
