package org.cortiloop.server.paradigm.cursor;

import java.util.List;
import java.util.function.Consumer;
import org.cortiloop.decoders.features.BandPowerFeatures;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.paradigm.kit.DefectWarnings;

/** Band powers become a speed along each axis, and steer a cursor to the target that is shown. */
final class CursorTask implements Paradigm {
    static final List<String> COLUMNS =
            List.of("cursor_x", "cursor_y", "cursor_z", "control_x", "control_y", "control_z", "target", "result");
    static final int CURSOR_COLUMN = 0, CONTROL_COLUMN = 3, TARGET_COLUMN = 6, RESULT_COLUMN = 7;
    private static final List<Decision.NamedState> BCI2000_STATES = List.of(
            new Decision.NamedState("TargetCode", TARGET_COLUMN),
            new Decision.NamedState("ResultCode", RESULT_COLUMN),
            new Decision.NamedState("CursorPosX", CURSOR_COLUMN),
            new Decision.NamedState("CursorPosY", CURSOR_COLUMN + 1),
            new Decision.NamedState("CursorPosZ", CURSOR_COLUMN + 2),
            new Decision.NamedState("Signal(0,0)", CONTROL_COLUMN),
            new Decision.NamedState("Signal(1,0)", CONTROL_COLUMN + 1),
            new Decision.NamedState("Signal(2,0)", CONTROL_COLUMN + 2));

    private final CursorSettings settings;
    private final CursorStates states;
    private final ControlSignals control;
    private final CursorTrials trials;
    private final CursorField field;
    private final DefectWarnings warnings;
    private final BandPowerFeatures features;
    private boolean inStep;
    private int lastMovedTrial;
    private boolean scored;

    CursorTask(CommonSettings common, CursorSettings settings, ChannelLayout layout) {
        this.settings = settings;
        states = new CursorStates(settings.control().states());
        control = new ControlSignals(settings, states);
        trials = new CursorTrials(settings, common.seed());
        field = new CursorField(settings);
        warnings = new DefectWarnings(layout);
        // Last, since it may start threads that a failure would leave behind.
        features = new BandPowerFeatures(
                layout, settings.signal(), settings.features(), common.loop().threads());
    }

    @Override
    public double stepMs() {
        return settings.features().stepMs();
    }

    @Override
    public long firstWindowFrames() {
        return settings.bci2000StartUp() ? 0 : features.windowFrames();
    }

    @Override
    public boolean givesCues() {
        return !settings.trials().fromMarkers();
    }

    @Override
    public List<String> columns() {
        return COLUMNS;
    }

    @Override
    public void onEvent(Event event, long sample) {
        if (event.is(Event.GAP)) {
            features.restart();
        } else if (event.is(Event.MARKER)) {
            states.onMarker(event.toMarker());
        } else if (trials.onCommand(event)) {
            control.beginRun();
            if (settings.bci2000StartUp()) {
                features.restartFromZero();
            }
        }
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        if (!inStep) {
            states.beginStep();
            inStep = true;
        }
        features.append(frames, offset, frameCount);
    }

    @Override
    public void endStep(Decision decision, Consumer<Event> events) {
        inStep = false;
        settleStates();
        boolean sound = features.endStep() && decision.valid;
        decision.valid = control.step(sound ? features.values() : null, trials.isActive());
        boolean held = !trials.isActive() || states.values[CursorStates.PAUSED] != 0;
        boolean moving = !held && trials.phase().equals(Decision.MOVE);
        if (moving) {
            beginMoveIfNew();
            field.move(control.values);
        }
        describe(decision, moving);
        if (!held && givesCues()) {
            trials.advance(moving && decision.valid ? field.hit(trials.target()) : 0);
        }
        decision.scene = field.scene;
        field.show(trials, lastMovedTrial == trials.trial());
        features.reportDefects(warnings);
        warnings.flush(events);
    }

    @Override
    public void prepareStep(int frameCount) {
        features.prepare(frameCount);
    }

    @Override
    public long refits() {
        return features.refits();
    }

    @Override
    public Tally newTally() {
        return new CursorTally(stepMs() / 1000, givesCues());
    }

    @Override
    public void close() {
        features.close();
    }

    private void settleStates() {
        double[] values = states.values;
        if (!givesCues() && trials.isActive()) {
            trials.follow((int) values[CursorStates.TARGET], values[CursorStates.FEEDBACK] != 0, (int)
                    values[CursorStates.RESULT]);
        } else {
            values[CursorStates.TARGET] = trials.target();
            values[CursorStates.FEEDBACK] = trials.phase().equals(Decision.MOVE) ? 1 : 0;
            values[CursorStates.RESULT] = trials.result();
        }
        values[CursorStates.RUNNING] = trials.run() > 0 ? 1 : 0;
        for (int axis = 0; axis < CursorSettings.AXES; axis++) {
            values[CursorStates.CURSOR + axis] = field.countOn(axis);
        }
    }

    private void beginMoveIfNew() {
        if (lastMovedTrial != trials.trial()) {
            lastMovedTrial = trials.trial();
            scored = control.isCalibrated();
            field.returnToStart();
        }
    }

    private void describe(Decision decision, boolean moving) {
        decision.namedStates = BCI2000_STATES;
        decision.phase = trials.phase();
        decision.run = trials.run();
        decision.trial = trials.trial();
        decision.scored = scored;
        decision.score = decision.valid ? control.scores[control.firstAxis()] : 0;
        decision.value = control.values[control.firstAxis()];
        decision.intent = decision.value > 0;
        decision.on = moving && decision.valid && scored;
        for (int axis = 0; axis < CursorSettings.AXES; axis++) {
            decision.columns[CURSOR_COLUMN + axis] = field.countOn(axis);
            decision.columns[CONTROL_COLUMN + axis] = control.values[axis];
        }
        decision.columns[TARGET_COLUMN] = trials.target();
        decision.columns[RESULT_COLUMN] = trials.result();
    }
}
