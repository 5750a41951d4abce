package org.cortiloop.server.paradigm.trajectory;

import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cortiloop.decoders.classify.Scorer;
import org.cortiloop.decoders.trajectory.Binning;
import org.cortiloop.decoders.trajectory.TrajectoryModel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.paradigm.kit.DefectScan;
import org.cortiloop.server.paradigm.kit.TrialParadigm;
import org.jspecify.annotations.Nullable;

/** The {@code trajectory} paradigm: a step is one bin of the model, whose answers steer the cursor. */
final class Reaching extends TrialParadigm<Scorer> {
    private final ReachingTask task;
    private final @Nullable CursorSteering cursor;

    Reaching(TrajectorySettings settings, @Nullable TrajectoryModel model, ChannelLayout layout, long seed) {
        super(model == null ? watchOf(settings.signal(), layout) : new CursorSteering(model, settings, layout), layout);
        cursor = scorer instanceof CursorSteering steering ? steering : null;
        task = new ReachingTask(run, settings.task(), cursor == null ? 0 : cursor.dimensions(), stepMs(), seed);
    }

    @Override
    public List<String> columns() {
        return ReachingColumn.NAMES;
    }

    @Override
    public void beginRun(long sample) {
        if (run.number() == 1) {
            task.beginsAt(firstSample());
        }
    }

    @Override
    protected void decide(Decision decision, Consumer<Event> events) {
        if (cursor == null) {
            checkSignal(decision);
            task.step(0, 0, decision);
        } else {
            steer(cursor, decision);
        }
        ReachingColumn.DECODED_X.set(decision, cursor == null ? Double.NaN : cursor.decodedX);
        ReachingColumn.DECODED_Y.set(decision, cursor == null ? Double.NaN : cursor.decodedY);
    }

    @Override
    public Tally newTally() {
        return new ReachingTally(stepMs() / 1000);
    }

    /** Without a model the signal is only watched, and no one contact spoils it. */
    private static Scorer watchOf(TrajectorySettings.Signal signal, ChannelLayout layout) {
        BitSet watched = new BitSet();
        IntStream.range(0, layout.count())
                .filter(c -> layout.channels().get(c).isGoodBrain())
                .forEach(watched::set);
        watched.andNot(signal.bad(layout));
        return new DefectScan(layout, Binning.USUAL_BIN_MS, signal.limits(), watched, new BitSet());
    }

    private void steer(CursorSteering cursor, Decision decision) {
        double lastX = cursor.x;
        double lastY = cursor.y;
        checkSignal(decision);
        task.step(cursor.x, cursor.y, decision);
        double goalX = ReachingColumn.GOAL_X.in(decision);
        double goalY = ReachingColumn.GOAL_Y.in(decision);
        boolean hasGoal = !Double.isNaN(goalX);
        decision.score = hasGoal ? TargetLayout.length(goalX - cursor.x, goalY - cursor.y) : 0;
        decision.value =
                hasGoal ? (TargetLayout.length(goalX - lastX, goalY - lastY) - decision.score) * 1000 / stepMs() : 0;
        decision.intent = decision.value > 0;
    }
}
