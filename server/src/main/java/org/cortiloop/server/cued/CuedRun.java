package org.cortiloop.server.cued;

import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.filter.Montage;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.core.Event;
import org.cortiloop.server.core.Paradigm;
import org.cortiloop.server.core.Tally;
import org.cortiloop.server.motor.DefectWarnings;

/** Follows a schedule and watches the signal. It decodes nothing, so every step has value 0 and is off. */
final class CuedRun implements Paradigm {
    private static final double STEP_MS = 40;
    private static final long NEVER = Long.MAX_VALUE;

    private final Schedule schedule;
    private final double rateHz;
    private final QualityWatch quality;
    private final DefectWarnings warnings;
    private String phase = Decision.IDLE;
    private long nextChange = NEVER;
    private long scheduleStart;
    private int phasesBegun;
    private int trialsLeft;
    private boolean running;
    private boolean paused;
    private boolean spoilt;
    private int runs;
    private int trial;

    CuedRun(Schedule schedule, SignalSettings signal, ChannelLayout layout) {
        this.schedule = schedule;
        rateHz = layout.rateHz();
        if (STEP_MS * rateHz < 1000) {
            throw new InputException(
                    "A rate of " + Words.number(rateHz) + " Hz is too low; at least 25 Hz are needed.");
        }
        Montage montage = signal.montage(layout, List.of("all"));
        BitSet ignored = montage.essentialChannels();
        ignored.flip(0, layout.count());
        quality = new QualityWatch(layout, signal.qualityLimits(), new BitSet(), montage.essentialChannels(), ignored);
        warnings = new DefectWarnings(layout);
    }

    @Override
    public double stepMs() {
        return STEP_MS;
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
        spoilt |= event.is(Event.GAP);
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
        spoilt |= quality.scan(frames, offset, frameCount) > 0;
    }

    @Override
    public void endStep(Decision decision, Consumer<Event> events) {
        advanceTo(decision.sample);
        decision.phase = phase;
        decision.run = running ? runs : 0;
        decision.trial = trial;
        decision.valid &= !spoilt;
        spoilt = false;
        quality.report(warnings);
        warnings.flush(events);
    }

    @Override
    public Tally newTally() {
        return new CuedTally(STEP_MS / 1000);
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
