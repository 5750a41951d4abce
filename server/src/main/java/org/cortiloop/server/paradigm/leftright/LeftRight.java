package org.cortiloop.server.paradigm.leftright;

import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.classify.Scorer;
import org.cortiloop.decoders.control.Switch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.ArrowScene;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.paradigm.kit.DefectWarnings;
import org.cortiloop.server.paradigm.kit.ShieldedScorer;
import org.cortiloop.server.paradigm.kit.SignalWatch;
import org.cortiloop.server.paradigm.kit.TrialSequence;
import org.jspecify.annotations.Nullable;

/** Cues a side in each trial. With a classifier, the bar shows how sure that is of either side; without, nothing is decoded. */
final class LeftRight implements Paradigm {
    static final String LEFT = "left";
    static final String RIGHT = "right";

    private final LeftRightSettings.Trials settings;
    private final @Nullable Classifier classifier;
    private final double rateHz;
    private final Scorer scorer;
    private final ShieldedScorer shield;
    private final TrialSequence trials;
    private final DefectWarnings warnings;
    private final Switch towardsRight;
    private final Switch towardsArrow;
    private final ArrowScene scene = new ArrowScene();
    private final long seed;
    private final double countFromS;

    /** Sides are dealt in fours, so that they stay balanced and yet cannot be foreseen by alternation. */
    private final int[] hand = {-1, -1, 1, 1};

    private SplittableRandom random;
    private long framesSeen;
    private int dealt;
    private int markedSide;

    LeftRight(CommonSettings common, LeftRightSettings all, @Nullable Classifier classifier, ChannelLayout layout) {
        this.classifier = classifier;
        settings = all.trials();
        rateHz = layout.rateHz();
        scorer = classifier == null ? new SignalWatch(layout, all.signal()) : classifier.bind(layout, all.signal());
        shield = new ShieldedScorer(scorer, null, rateHz);
        trials = new TrialSequence(settings.asMovements(), rateHz, this::onPhaseChange);
        warnings = new DefectWarnings(layout);
        towardsRight = new Switch(common.feedback().consecutive());
        towardsArrow = new Switch(common.feedback().consecutive());
        seed = common.seed();
        random = new SplittableRandom(seed);
        countFromS = classifier == null ? 0 : Math.min(classifier.labelling().fromS(), settings.moveS() / 2);
    }

    @Override
    public double stepMs() {
        return scorer.stepMs();
    }

    @Override
    public long firstWindowFrames() {
        return scorer.windowFrames();
    }

    @Override
    public boolean givesCues() {
        return settings.leftMarkers().isEmpty();
    }

    @Override
    public Map<String, Object> fixedSettings() {
        return Map.of("A trials.moveS below twice the model's --from-s", countFromS);
    }

    @Override
    public void onEvent(Event event, long sample) {
        if (event.is(Event.MARKER)) {
            markedSide = settings.leftMarkers().stream().anyMatch(event.toMarker()::matches) ? -1 : 1;
        }
        if (event.is(Event.START) && framesSeen < sample) {
            // This paradigm came with a change of settings, and must not deal the first run's sides again.
            random = new SplittableRandom(seed + sample);
        }
        trials.onEvent(event, sample);
        shield.onEvent(event, sample);
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        framesSeen += frameCount;
        scorer.append(frames, offset, frameCount);
    }

    @Override
    public void endStep(Decision decision, Consumer<Event> events) {
        trials.advanceTo(decision.sample);
        decision.phase = scene.side == 0 ? trials.phase() : scene.side < 0 ? LEFT : RIGHT;
        decision.run = trials.run();
        decision.trial = trials.trial();
        decision.scored = classifier != null;
        double score = shield.endStep(decision);
        decision.valid &= !Double.isNaN(score) && !shield.holds(decision.sample);
        if (!decision.valid) {
            towardsRight.turnOff();
            towardsArrow.turnOff();
        }
        decision.score = decision.valid ? score : 0;
        decision.value = 2 * Classifier.probability(decision.score) - 1;
        decision.intent = towardsRight.update(decision.score > 0);
        decision.on = towardsArrow.update(decision.score * scene.side > 0);
        scene.bar = classifier != null && decision.valid && scene.side != 0 ? decision.value : Double.NaN;
        decision.scene = scene;
        scorer.reportDefects(warnings);
        warnings.flush(events);
    }

    @Override
    public void prepareStep(int frameCount) {
        scorer.prepare(frameCount);
    }

    @Override
    public long refits() {
        return scorer.refits();
    }

    @Override
    public Tally newTally() {
        return new SideTally(stepMs() / 1000, countFromS, settings.moveS());
    }

    @Override
    public void close() {
        scorer.close();
    }

    private void onPhaseChange() {
        towardsArrow.turnOff();
        scene.side = !trials.phase().equals(Decision.MOVE) ? 0 : givesCues() ? deal() : markedSide;
    }

    private int deal() {
        int drawn = random.nextInt(dealt, hand.length);
        int side = hand[drawn];
        hand[drawn] = hand[dealt];
        hand[dealt] = side;
        dealt = (dealt + 1) % hand.length;
        return side;
    }
}
