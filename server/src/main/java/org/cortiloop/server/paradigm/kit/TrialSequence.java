package org.cortiloop.server.paradigm.kit;

import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;

/** Moves through runs, trials and phases, by the schedule or by markers. */
public final class TrialSequence {
    private static final long NEVER = Long.MAX_VALUE;

    private final TrialSettings settings;
    private final double rateHz;
    private final Runnable onPhaseChange;
    private String phase = Decision.IDLE;
    private long phaseStart;
    private long nextChange = NEVER;
    /** Where the run began, or last went on after a pause. */
    private long runStart;

    private int trialsInRun;
    private int trialsBeforeStart;
    private boolean running;
    private boolean paused;
    private int runs;
    private int trial;

    public TrialSequence(TrialSettings settings, double rateHz, Runnable onPhaseChange) {
        this.settings = settings;
        this.rateHz = rateHz;
        this.onPhaseChange = onPhaseChange;
    }

    public String phase() {
        return phase;
    }

    public long phaseStart() {
        return phaseStart;
    }

    public int run() {
        return running ? runs : 0;
    }

    public int trial() {
        return trial;
    }

    public void onEvent(Event event, long sample) {
        advanceTo(sample);
        if (event.is(Event.START) && !running) {
            running = true;
            runs++;
            trialsInRun = 0;
            proceed(sample);
        } else if (event.is(Event.STOP) && running) {
            endRun(sample);
        } else if (event.is(Event.PAUSE) && running && !paused) {
            paused = true;
            enter(Decision.IDLE, sample, NEVER);
        } else if (event.is(Event.RESUME) && running && paused) {
            proceed(sample);
        } else if (event.is(Event.MARKER) && running && !paused) {
            onMarker(event.toMarker(), sample);
        }
    }

    /** Makes the changes that fall on any of the first {@code sample} frames. */
    public void advanceTo(long sample) {
        while (nextChange < sample) {
            long at = nextChange;
            if (phase.equals(Decision.MOVE)) {
                enter(Decision.REST, at, settings.fromMarkers() ? NEVER : scheduled(0));
            } else if (trialsInRun == settings.count()) {
                endRun(at);
            } else {
                beginTrial(at, scheduled(settings.moveS()));
            }
        }
    }

    private void proceed(long sample) {
        paused = false;
        runStart = sample;
        trialsBeforeStart = trialsInRun;
        nextChange = settings.fromMarkers() ? NEVER : scheduled(0);
    }

    private void onMarker(Marker marker, long sample) {
        if (settings.moveMarkers().stream().anyMatch(marker::matches)) {
            beginTrial(
                    sample,
                    settings.restMarkers().isEmpty()
                            ? sample + StepClock.samplesCovering(settings.moveS(), rateHz)
                            : NEVER);
        } else if (settings.restMarkers().stream().anyMatch(marker::matches)) {
            enter(Decision.REST, sample, NEVER);
        }
    }

    /** From the run's start, so that rounding does not add up. */
    private long scheduled(double secondsIntoNextTrial) {
        double seconds = settings.leadInS()
                + (trialsInRun - trialsBeforeStart) * (settings.moveS() + settings.restS())
                + secondsIntoNextTrial;
        return runStart + StepClock.samplesCovering(seconds, rateHz);
    }

    private void beginTrial(long sample, long end) {
        trial++;
        trialsInRun++;
        enter(Decision.MOVE, sample, end);
    }

    private void endRun(long sample) {
        running = false;
        enter(Decision.IDLE, sample, NEVER);
    }

    private void enter(String next, long sample, long end) {
        phase = next;
        phaseStart = sample;
        nextChange = end;
        onPhaseChange.run();
    }
}
