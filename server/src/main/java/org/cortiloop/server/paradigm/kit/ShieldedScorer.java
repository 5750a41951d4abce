package org.cortiloop.server.paradigm.kit;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.cortiloop.decoders.classify.Scorer;
import org.cortiloop.dsp.filter.FrameDelay;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Numerics;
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

    /** Stimuli that the loop did not ask for may prolong a hold for this long. After that it is no pause but a loss of signal. */
    private static final double LONGEST_FOREIGN_HOLD_S = 1;

    /** @param added those of its samples that no earlier blank covers */
    private record Blank(long end, long samples, long added) {}

    private final Scorer scorer;
    private final FrameDelay lead;
    private final boolean trustsHolds;
    private final long longestForeignHoldSamples;
    private final @Nullable String marker;
    private final long markerBlankSamples;
    private final long responseSamples;
    private final long markerPatienceSamples;
    private final long holdSamples;

    /** Until an artefact that was not bridged has left the filters and the window. */
    private final long memorySamples;

    private final Deque<Blank> inWindow = new ArrayDeque<>();
    private long heldUntil;
    private long lastMarker = -1;
    /** Until a pulse's sync marker has come its artefact could be anywhere, so steps are held up to here. */
    private long awaitingMarkerUntil = NOT_AWAITED;

    private long blankedUntil;
    private long heldSince;
    /** Up to here a marker belongs to a stimulus that the loop asked for, whose hold has an end. */
    private long ownUntil = -1;

    /** Whether the present hold hides so much that its steps are invalid. */
    private boolean smothered;

    private boolean toldOfSmothering;
    private boolean lastValid;
    private boolean warned;
    private boolean begun;

    public ShieldedScorer(
            Scorer scorer, @Nullable StimulationSettings settings, ChannelLayout layout, Numerics numerics) {
        double rateHz = layout.rateHz();
        this.scorer = scorer;
        trustsHolds = numerics == Numerics.V1;
        lead = new FrameDelay(
                layout.count(),
                settings == null || trustsHolds ? 0 : settings.blanking().leadSamples(rateHz),
                scorer::append);
        longestForeignHoldSamples = StepClock.samplesCovering(LONGEST_FOREIGN_HOLD_S, rateHz);
        marker = settings == null ? null : settings.blanking().marker();
        markerBlankSamples = settings == null
                ? 0
                : StepClock.samplesCovering(settings.blanking().ms() / 1000, rateHz);
        responseSamples = settings == null || trustsHolds
                ? 0
                : StepClock.samplesCovering(settings.blanking().responseMs() / 1000, rateHz);
        markerPatienceSamples = StepClock.samplesCovering(StimulationSettings.UNKNOWN_DELAY_MS / 1000, rateHz);
        memorySamples = scorer.windowFrames() + StepClock.samplesCovering(scorer.ringingMs() / 1000, rateHz);
        holdSamples = settings == null
                ? 0
                : StepClock.samplesCovering(
                        settings.holdMs(scorer.windowMs() + scorer.ringingMs(), numerics) / 1000, rateHz);
    }

    public double stepMs() {
        return scorer.stepMs();
    }

    public long windowFrames() {
        return scorer.windowFrames();
    }

    public void append(float[] frames, int offset, int frameCount) {
        lead.append(frames, offset, frameCount);
    }

    public void restart() {
        lead.flush();
        scorer.restart();
    }

    /**
     * Takes a decision whose phase is filled in, and returns its score, or NaN. Nothing adapts to a step that is late or
     * held, nor to a pause after a run, which would move the next run's scores towards movement.
     */
    public double endStep(Decision decision) {
        boolean idle = decision.phase.equals(Decision.IDLE);
        begun |= !idle;
        boolean held = holds(decision.sample);
        // The last frames have yet to reach the scorer, and a pulse must not go out as a lead fails.
        boolean failing = lead.waitingFrames() > 0
                && !scorer.isBlanking()
                && scorer.quality().foreseesDefect(lead.waiting(), lead.waitingFrames());
        double score = scorer.endStep(decision.valid && !held && !failing && !(begun && idle));
        smothered &= held;
        // After an invalid step there is nothing to hold.
        boolean hidden = failing || (held && !trustsHolds && (smothered || !lastValid));
        lastValid = decision.valid && !hidden && !Double.isNaN(score);
        return hidden ? Double.NaN : score;
    }

    @Override
    public void close() {
        scorer.close();
    }

    public void onEvent(Event event, long sample) {
        if (event.is(Event.GAP)) {
            restart();
        }
        followStimuli(event, sample);
    }

    /** As {@link #onEvent}, for an owner of the scorer that restarts it at a gap itself. */
    public void followStimuli(Event event, long sample) {
        if (StimulusEvents.wasGiven(event) && StimulusEvents.answersRequest(event)) {
            ownUntil = sample + event.whole("blankSamples") + markerPatienceSamples;
        }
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

    /** Tells of a sync marker that does not come, and of stimuli that leave no signal. */
    public void warn(long sample, Consumer<Event> events) {
        if (smothered && !toldOfSmothering) {
            events.accept(
                    Event.warning(
                            Event.Origin.LOOP,
                            "Stimuli come so fast that blanking and its hold hide most of the signal, so feedback is off meanwhile; lower their rate, or stimulation.blanking.ms and holdMs."));
        }
        toldOfSmothering = smothered;
        if (awaitingMarkerUntil != NOT_AWAITED && sample > awaitingMarkerUntil && !warned) {
            warned = true;
            events.accept(
                    Event.warning(
                            Event.Origin.LOOP,
                            "No marker '" + marker
                                    + "' followed a pulse, so decisions are held after each; check the sync cable and stimulation.blanking.marker."));
        }
    }

    private void blank(long sample, long artefactSamples) {
        long samples = artefactSamples == 0 ? 0 : artefactSamples + responseSamples;
        heldSince = holds(sample) ? heldSince : sample;
        long length = samples == 0 ? 0 : lead.waitingFrames() + samples;
        scorer.blank(length);
        long end = sample + samples;
        inWindow.removeIf(earlier -> earlier.end() <= end - scorer.windowFrames());
        inWindow.add(new Blank(end, length, Math.max(0, Math.min(length, end - blankedUntil))));
        blankedUntil = Math.max(blankedUntil, end);
        boolean mostlyBlank = 2 * inWindow.stream().mapToLong(Blank::added).sum() > scorer.windowFrames();
        smothered |=
                !trustsHolds && sample > ownUntil && (mostlyBlank || sample - heldSince > longestForeignHoldSamples);
        boolean harmless = (double) inWindow.stream().mapToLong(Blank::samples).sum()
                <= LARGEST_HARMLESS_SHARE * (double) scorer.windowFrames();
        heldUntil = Math.max(
                heldUntil, end + lead.waitingFrames() + Math.max(holdSamples, harmless ? 0 : scorer.windowFrames()));
    }
}
