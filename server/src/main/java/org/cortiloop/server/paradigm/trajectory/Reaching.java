package org.cortiloop.server.paradigm.trajectory;

import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cortiloop.decoders.trajectory.BinnedFeatures;
import org.cortiloop.decoders.trajectory.Binning;
import org.cortiloop.decoders.trajectory.TrajectoryDecoder;
import org.cortiloop.decoders.trajectory.TrajectoryModel;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.paradigm.kit.DefectWarnings;
import org.jspecify.annotations.Nullable;

/** The {@code trajectory} paradigm: a step is one bin of the model, whose answers steer the cursor. */
final class Reaching implements Paradigm {
    private final double stepMs;
    private final DefectWarnings warnings;
    private final ReachingTask task;
    private final @Nullable Control control;
    /** Without a model the signal is only watched, and no one contact spoils it. */
    private final @Nullable QualityWatch watch;

    private boolean spoilt;
    private boolean hasRun;
    private long framesSeen;

    private record Control(BinnedFeatures features, TrajectoryDecoder decoder, CursorSteering steering) {}

    Reaching(TrajectorySettings settings, @Nullable TrajectoryModel model, ChannelLayout layout, long seed) {
        BitSet bad = settings.signal().bad(layout);
        QualityWatch.Limits limits = settings.signal().limits();
        if (model == null) {
            stepMs = Binning.USUAL_BIN_MS;
            if (stepMs * layout.rateHz() < 1000) {
                throw new InputException(
                        "A rate of " + Words.number(layout.rateHz()) + " Hz is too low; at least 10 Hz are needed.");
            }
            IntStream.range(0, layout.count())
                    .filter(c -> !layout.channels().get(c).isVoltage())
                    .forEach(bad::set);
            BitSet watched = (BitSet) bad.clone();
            watched.flip(0, layout.count());
            watch = new QualityWatch(layout, limits, new BitSet(), watched, bad);
            control = null;
        } else {
            stepMs = model.binning().stepMs(layout);
            watch = null;
            control = new Control(
                    new BinnedFeatures(model.binning(), layout, limits, bad),
                    new TrajectoryDecoder(model.main()),
                    new CursorSteering(model, settings.cursor(), stepMs));
        }
        warnings = new DefectWarnings(layout);
        task = new ReachingTask(
                settings.task(), control == null ? 0 : control.steering().dimensions(), stepMs, seed);
    }

    @Override
    public double stepMs() {
        return stepMs;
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
    public List<String> columns() {
        return ReachingColumn.NAMES;
    }

    @Override
    public void onEvent(Event event, long sample) {
        spoilt |= event.is(Event.GAP);
        if (control != null && event.is(Event.GAP)) {
            control.features().onGap();
        }
        if (event.is(Event.START) && !hasRun) {
            hasRun = true;
            task.beginsAt(sample - framesSeen);
        }
        task.onEvent(event);
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        framesSeen += frameCount;
        if (control != null) {
            control.features().onFrames(frames, offset, frameCount);
        } else if (watch != null) {
            spoilt |= watch.scan(frames, offset, frameCount) > 0;
        }
    }

    @Override
    public void endStep(Decision decision, Consumer<Event> events) {
        decision.valid &= !spoilt;
        spoilt = false;
        ReachingColumn.DECODED_X.set(decision, Double.NaN);
        ReachingColumn.DECODED_Y.set(decision, Double.NaN);
        if (control != null) {
            steer(control, decision);
            control.features().report(warnings);
        } else if (watch != null) {
            task.step(0, 0, decision);
            watch.report(warnings);
        }
        warnings.flush(events);
    }

    @Override
    public Tally newTally() {
        return new ReachingTally(stepMs / 1000);
    }

    @Override
    public void close() {}

    /** Frames that came late are sound: the decoder takes them, and only the cursor waits. */
    private void steer(Control control, Decision decision) {
        CursorSteering cursor = control.steering();
        double lastX = cursor.x;
        double lastY = cursor.y;
        if (control.features().endBin()) {
            double[] answers = control.decoder().step(control.features().values());
            cursor.record(answers, decision);
            decision.valid &= cursor.canFollow(answers);
            if (decision.valid) {
                cursor.follow(answers);
            }
        } else {
            decision.valid = false;
        }
        task.step(cursor.x, cursor.y, decision);
        double goalX = ReachingColumn.GOAL_X.in(decision);
        double goalY = ReachingColumn.GOAL_Y.in(decision);
        boolean hasGoal = !Double.isNaN(goalX);
        decision.score = hasGoal ? TargetLayout.length(goalX - cursor.x, goalY - cursor.y) : 0;
        decision.value =
                hasGoal ? (TargetLayout.length(goalX - lastX, goalY - lastY) - decision.score) * 1000 / stepMs : 0;
        decision.intent = decision.value > 0;
    }
}
