package org.cortiloop.server.paradigm.kit;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.cortiloop.decoders.classify.Scorer;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.jspecify.annotations.Nullable;

/**
 * A scorer among the loop's events. It restarts at a gap, and keeps a stimulus's artefact out of the decisions: by a bridge
 * where that is known to lie, and by a hold where a bridge cannot hide it.
 */
public final class ShieldedScorer implements AutoCloseable {
    /** More line than this in the window lowers its power enough to look like movement. */
    private static final double LARGEST_HARMLESS_SHARE = 0.1;

    private static final long NOT_AWAITED = Long.MIN_VALUE;

    private record Blank(long end, long samples) {}

    private final Scorer scorer;
    private final @Nullable String marker;
    private final long markerBlankSamples;
    private final long markerPatienceSamples;
    private final long holdSamples;

    /** Until an artefact that was not bridged has left the filters and the window. */
    private final long memorySamples;

    private final Deque<Blank> inWindow = new ArrayDeque<>();
    private long heldUntil;
    private long lastMarker = -1;
    /** Until a pulse's sync marker has come its artefact could be anywhere, so steps are held up to here. */
    private long awaitingMarkerUntil = NOT_AWAITED;

    private boolean warned;
    private boolean begun;

    public ShieldedScorer(Scorer scorer, @Nullable StimulationSettings settings, double rateHz) {
        this.scorer = scorer;
        marker = settings == null ? null : settings.blanking().marker();
        markerBlankSamples = settings == null
                ? 0
                : StepClock.samplesCovering(settings.blanking().ms() / 1000, rateHz);
        markerPatienceSamples = StepClock.samplesCovering(StimulationSettings.UNKNOWN_DELAY_MS / 1000, rateHz);
        memorySamples = scorer.windowFrames() + StepClock.samplesCovering(scorer.ringingMs() / 1000, rateHz);
        holdSamples = settings == null
                ? 0
                : StepClock.samplesCovering(settings.holdMs(scorer.windowMs() + scorer.ringingMs()) / 1000, rateHz);
    }

    public double stepMs() {
        return scorer.stepMs();
    }

    public long windowFrames() {
        return scorer.windowFrames();
    }

    public void append(float[] frames, int offset, int frameCount) {
        scorer.append(frames, offset, frameCount);
    }

    /**
     * Takes a decision whose phase is filled in, and returns its score, or NaN. Nothing adapts to a step that is late or
     * held, nor to a pause after a run, which would move the next run's scores towards movement.
     */
    public double endStep(Decision decision) {
        boolean idle = decision.phase.equals(Decision.IDLE);
        begun |= !idle;
        return scorer.endStep(decision.valid && !holds(decision.sample) && !(begun && idle));
    }

    @Override
    public void close() {
        scorer.close();
    }

    public void onEvent(Event event, long sample) {
        if (event.is(Event.GAP)) {
            scorer.restart();
        }
        followStimuli(event, sample);
    }

    /** As {@link #onEvent}, for an owner of the scorer that restarts it at a gap itself. */
    public void followStimuli(Event event, long sample) {
        if (StimulusEvents.wasGiven(event) && marker == null) {
            blank(sample, event.whole("blankSamples"));
        } else if (StimulusEvents.wasGiven(event) && lastMarker < event.arrived()) {
            awaitingMarkerUntil = sample + event.whole("blankSamples") + markerPatienceSamples + memorySamples;
        } else if (marker != null && event.is(Event.MARKER) && event.toMarker().matches(marker)) {
            lastMarker = sample;
            awaitingMarkerUntil = NOT_AWAITED;
            blank(sample, markerBlankSamples);
            if (event.sample() < sample) {
                // A marker that comes late has let some of its artefact in.
                heldUntil = Math.max(heldUntil, sample + markerBlankSamples + memorySamples);
            }
        }
    }

    /** Whether the step that ends here keeps the switches as they are, teaches nothing and starts no stimulus. */
    public boolean holds(long sample) {
        return sample <= Math.max(heldUntil, awaitingMarkerUntil) || scorer.isBlanking();
    }

    public void warnOfMissingMarker(long sample, Consumer<Event> events) {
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
        scorer.blank(samples);
        long end = sample + samples;
        inWindow.removeIf(earlier -> earlier.end() <= end - scorer.windowFrames());
        inWindow.add(new Blank(end, samples));
        boolean harmless = (double) inWindow.stream().mapToLong(Blank::samples).sum()
                <= LARGEST_HARMLESS_SHARE * (double) scorer.windowFrames();
        heldUntil = Math.max(heldUntil, end + Math.max(holdSamples, harmless ? 0 : scorer.windowFrames()));
    }
}
