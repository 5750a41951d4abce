package org.cortiloop.server.paradigm.cursor;

import java.util.List;
import java.util.function.Consumer;
import org.cortiloop.decoders.classify.BandPowerScorer;
import org.cortiloop.decoders.classify.Scorer;
import org.cortiloop.decoders.features.BandPowerFeatures;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.paradigm.kit.TrialParadigm;

/** Band powers become a speed along each axis, and steer a cursor to the target that is shown. */
final class CursorTask extends TrialParadigm<Scorer> {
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
    private final BandPowerFeatures features;
    private boolean inStep;
    private int lastMovedTrial;
    private boolean scored;

    CursorTask(CommonSettings common, CursorSettings settings, ChannelLayout layout) {
        // The features come last, since they may start threads that a failure would leave behind.
        this(
                settings,
                common.seed(),
                layout,
                new ControlSignals(settings),
                new BandPowerFeatures(
                        layout,
                        settings.signal(),
                        settings.features(),
                        common.loop().threads()));
    }

    private CursorTask(
            CursorSettings settings,
            long seed,
            ChannelLayout layout,
            ControlSignals control,
            BandPowerFeatures features) {
        // Each axis weighs the features itself, so a score only says that they are valid.
        super(new BandPowerScorer(features, settings.features(), any -> 0), layout);
        this.settings = settings;
        this.control = control;
        this.features = features;
        states = control.states;
        trials = new CursorTrials(run, settings, seed);
        field = new CursorField(settings);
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
    public void beginRun(long sample) {
        control.beginRun();
        if (settings.bci2000StartUp()) {
            features.restartFromZero();
        }
    }

    @Override
    protected void follow(Event event, long sample) {
        if (event.is(Event.MARKER)) {
            states.onMarker(event.toMarker());
        }
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        if (!inStep) {
            states.beginStep();
            inStep = true;
        }
        super.onFrames(frames, offset, frameCount);
    }

    @Override
    protected void decide(Decision decision, Consumer<Event> events) {
        inStep = false;
        settleStates();
        checkSignal(decision);
        decision.valid = control.step(decision.valid ? features.values() : null, run.isActive());
        boolean held = !run.isActive() || states.values[CursorStates.PAUSED] != 0;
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
        field.show(trials, lastMovedTrial == run.trial());
    }

    @Override
    public Tally newTally() {
        return new CursorTally(stepMs() / 1000, givesCues());
    }

    private void settleStates() {
        double[] values = states.values;
        if (!givesCues() && run.isActive()) {
            trials.follow((int) values[CursorStates.TARGET], values[CursorStates.FEEDBACK] != 0, (int)
                    values[CursorStates.RESULT]);
        } else {
            values[CursorStates.TARGET] = trials.target();
            values[CursorStates.FEEDBACK] = trials.phase().equals(Decision.MOVE) ? 1 : 0;
            values[CursorStates.RESULT] = trials.result();
        }
        values[CursorStates.RUNNING] = run.number() > 0 ? 1 : 0;
        for (int axis = 0; axis < CursorSettings.AXES; axis++) {
            values[CursorStates.CURSOR + axis] = field.countOn(axis);
        }
    }

    private void beginMoveIfNew() {
        if (lastMovedTrial != run.trial()) {
            lastMovedTrial = run.trial();
            scored = control.isCalibrated();
            field.returnToStart();
        }
    }

    private void describe(Decision decision, boolean moving) {
        decision.namedStates = BCI2000_STATES;
        run.label(decision, trials.phase());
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
