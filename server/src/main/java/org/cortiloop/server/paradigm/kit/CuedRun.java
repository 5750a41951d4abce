package org.cortiloop.server.paradigm.kit;

import java.util.function.Consumer;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.Tally;

/** Follows a schedule and watches the signal. It decodes nothing, so every step has value 0 and is off. */
public final class CuedRun implements Paradigm {
    private static final long NEVER = Long.MAX_VALUE;

    private final TrialSchedule schedule;
    private final double rateHz;
    private final SignalWatch watch;
    private final DefectWarnings warnings;
    private String phase = Decision.IDLE;
    private long nextChange = NEVER;
    private long scheduleStart;
    private int phasesBegun;
    private int trialsLeft;
    private boolean running;
    private boolean paused;
    private int runs;
    private int trial;

    public CuedRun(TrialSchedule schedule, SignalSettings signal, ChannelLayout layout) {
        this.schedule = schedule;
        rateHz = layout.rateHz();
        watch = new SignalWatch(layout, signal);
        warnings = new DefectWarnings(layout);
    }

    @Override
    public double stepMs() {
        return watch.stepMs();
    }

    @Override
    public long firstWindowFrames() {
        return 0;
    }

    @Override
    public boolean givesCues() {
        return true;
    }

    @Override
    public void onEvent(Event event, long sample) {
        advanceTo(sample);
        if (event.is(Event.GAP)) {
            watch.restart();
        }
        if (event.is(Event.START) && !running) {
            running = true;
            runs++;
            trialsLeft = schedule.trials();
            beginSchedule(sample);
        } else if (event.is(Event.STOP)) {
            running = false;
            halt();
        } else if (event.is(Event.PAUSE) && running) {
            // The trial that this breaks off is given again.
            paused = true;
            halt();
        } else if (event.is(Event.RESUME) && running && paused) {
            beginSchedule(sample);
        }
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        watch.append(frames, offset, frameCount);
    }

    @Override
    public void endStep(Decision decision, Consumer<Event> events) {
        advanceTo(decision.sample);
        decision.phase = phase;
        decision.run = running ? runs : 0;
        decision.trial = trial;
        decision.valid &= !Double.isNaN(watch.endStep(false));
        watch.reportDefects(warnings);
        warnings.flush(events);
    }

    @Override
    public Tally newTally() {
        return new CuedTally(watch.stepMs() / 1000);
    }

    @Override
    public void close() {}

    private void beginSchedule(long sample) {
        paused = false;
        scheduleStart = sample;
        phasesBegun = 0;
        nextChange = scheduled();
    }

    private void advanceTo(long sample) {
        while (nextChange < sample) {
            int place = phasesBegun % schedule.phases().size();
            trialsLeft -= place == 0 && phasesBegun > 0 ? 1 : 0;
            if (trialsLeft == 0) {
                running = false;
                halt();
            } else {
                trial += place == 0 ? 1 : 0;
                phase = schedule.phases().get(place).name();
                phasesBegun++;
                nextChange = scheduled();
            }
        }
    }

    private long scheduled() {
        return scheduleStart + StepClock.samplesCovering(schedule.secondsTo(phasesBegun), rateHz);
    }

    private void halt() {
        phase = Decision.IDLE;
        nextChange = NEVER;
    }
}
