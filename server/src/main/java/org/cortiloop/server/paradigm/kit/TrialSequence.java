package org.cortiloop.server.paradigm.kit;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.jspecify.annotations.Nullable;

/** Moves a run through its trials and their phases, to the sample: by a schedule, or by markers. */
public final class TrialSequence implements RunState.Listener {
    private static final long NEVER = Long.MAX_VALUE;

    /** @param secondsTo from the start of a lead-in to that of a phase, so that rounding does not add up */
    private record Timing(int trials, List<String> phases, IntToDoubleFunction secondsTo, boolean repeatsBrokenTrial) {}

    private final RunState run;
    private final Timing timing;
    private final @Nullable TrialSettings markers;
    private final double rateHz;
    private final Runnable onPhaseChange;

    private String phase = Decision.IDLE;
    private long phaseStart;
    private long nextChange = NEVER;
    private long leadInStart;
    private int phasesSinceLeadIn;
    private int trialsLeft;

    /** A trial that a pause breaks off is given again. */
    TrialSequence(RunState run, TrialSchedule schedule, double rateHz) {
        this(
                run,
                new Timing(schedule.trials(), schedule.phaseNames(), schedule::secondsTo, true),
                null,
                rateHz,
                () -> {});
    }

    /** Movement and rest in turn. A trial that a pause breaks off counts as given, and one that an outage does is not. */
    public TrialSequence(RunState run, TrialSettings settings, double rateHz, Runnable onPhaseChange) {
        this(
                run,
                new Timing(settings.count(), List.of(Decision.MOVE, Decision.REST), settings::secondsTo, false),
                settings.fromMarkers() ? settings : null,
                rateHz,
                onPhaseChange);
    }

    private TrialSequence(
            RunState run, Timing timing, @Nullable TrialSettings markers, double rateHz, Runnable onPhaseChange) {
        this.run = run;
        this.timing = timing;
        this.markers = markers;
        this.rateHz = rateHz;
        this.onPhaseChange = onPhaseChange;
        run.addListener(this);
    }

    public String phase() {
        return phase;
    }

    public long phaseStart() {
        return phaseStart;
    }

    public boolean givesCues() {
        return markers == null;
    }

    /** Takes each event before the run does, since that may have ended by then. */
    public void onEvent(Event event, long sample) {
        advanceTo(sample);
        if (markers != null && event.is(Event.MARKER) && run.isActive()) {
            onMarker(markers, event.toMarker(), sample);
        }
    }

    /** Fills in a decision's phase, run and trial. */
    public void endStep(Decision decision) {
        advanceTo(decision.sample);
        run.label(decision, phase);
    }

    @Override
    public void beginRun(long sample) {
        trialsLeft = timing.trials();
    }

    @Override
    public void leadIn(long sample) {
        leadInStart = sample;
        phasesSinceLeadIn = 0;
        nextChange = givesCues() ? scheduled() : NEVER;
    }

    @Override
    public void breakOff(long sample) {
        boolean lost = timing.repeatsBrokenTrial()
                ? !phase.equals(Decision.IDLE)
                : run.isInterrupted() && phase.equals(Decision.MOVE);
        trialsLeft += lost ? 1 : 0;
        enter(Decision.IDLE, sample, NEVER);
    }

    /** Makes the changes that fall on any of the first {@code sample} frames. */
    private void advanceTo(long sample) {
        while (nextChange < sample) {
            int place = phasesSinceLeadIn % timing.phases().size();
            if (markers != null) {
                endUnmarked(markers);
            } else if (place == 0 && trialsLeft == 0) {
                run.finish();
                enter(Decision.IDLE, nextChange, NEVER);
            } else {
                if (place == 0) {
                    trialsLeft--;
                    run.beginTrial();
                }
                phasesSinceLeadIn++;
                enter(timing.phases().get(place), nextChange, scheduled());
            }
        }
    }

    private void onMarker(TrialSettings cues, Marker marker, long sample) {
        if (cues.moveMarkers().stream().anyMatch(marker::matches)) {
            long end = cues.restMarkers().isEmpty()
                    ? sample + StepClock.samplesCovering(cues.moveS(), rateHz)
                    : limit(sample, cues.moveLimitS());
            run.beginTrial();
            enter(Decision.MOVE, sample, end);
        } else if (cues.restMarkers().stream().anyMatch(marker::matches)) {
            enter(Decision.REST, sample, limit(sample, cues.longestRestS()));
        }
    }

    /** The phase's time is up, and no marker has come. */
    private void endUnmarked(TrialSettings cues) {
        if (phase.equals(Decision.REST)) {
            // The patient rests on, but a policy that stimulates at rest must not.
            run.reportOverdue("rest", cues.longestRestS(), "trials.longestRestS");
            nextChange = NEVER;
        } else if (cues.restMarkers().isEmpty()) {
            enter(Decision.REST, nextChange, limit(nextChange, cues.longestRestS()));
        } else {
            run.reportOverdue("movement", cues.moveLimitS(), "trials.longestMoveS");
            run.breakTrial();
            enter(Decision.IDLE, nextChange, NEVER);
        }
    }

    private long limit(long from, double seconds) {
        return run.trustsAll() ? NEVER : from + StepClock.samplesCovering(seconds, rateHz);
    }

    private long scheduled() {
        return leadInStart + StepClock.samplesCovering(timing.secondsTo().applyAsDouble(phasesSinceLeadIn), rateHz);
    }

    private void enter(String next, long sample, long end) {
        phase = next;
        phaseStart = sample;
        nextChange = end;
        onPhaseChange.run();
    }
}
