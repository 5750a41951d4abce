package org.cortiloop.server.paradigm.leftright;

import java.util.BitSet;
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
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.paradigm.kit.DefectScan;
import org.cortiloop.server.paradigm.kit.ShieldedScorer;
import org.cortiloop.server.paradigm.kit.TrialParadigm;
import org.cortiloop.server.paradigm.kit.TrialSequence;
import org.jspecify.annotations.Nullable;

/** Cues a side in each trial. With a classifier, the bar shows how sure that is of either side; without, nothing is decoded. */
final class LeftRight extends TrialParadigm<Scorer> {
    static final String LEFT = "left";
    static final String RIGHT = "right";

    private final LeftRightSettings.Trials settings;
    private final @Nullable Classifier classifier;
    private final ShieldedScorer shield;
    private final TrialSequence trials;
    private final Switch towardsRight;
    private final Switch towardsArrow;
    private final ArrowScene scene = new ArrowScene();
    private final long seed;
    private final double countFromS;

    /** Sides are dealt in fours, so that they stay balanced and yet cannot be foreseen by alternation. */
    private final int[] hand = {-1, -1, 1, 1};

    private SplittableRandom random;
    private int dealt;
    private int markedSide;

    LeftRight(
            CommonSettings common,
            LeftRightSettings all,
            @Nullable Classifier classifier,
            ChannelLayout layout,
            Numerics numerics) {
        super(
                classifier == null
                        ? new DefectScan(layout, all.signal(), new BitSet())
                        : classifier.bind(layout, all.signal()),
                layout);
        under(numerics);
        this.classifier = classifier;
        settings = all.trials();
        shield = new ShieldedScorer(scorer, null, layout, numerics);
        trials = new TrialSequence(run, settings.asMovements(), rateHz, this::onPhaseChange);
        towardsRight = new Switch(common.feedback().consecutive());
        towardsArrow = new Switch(common.feedback().consecutive());
        seed = common.seed();
        random = new SplittableRandom(seed);
        countFromS = classifier == null ? 0 : Math.min(classifier.labelling().fromS(), settings.moveS() / 2);
    }

    @Override
    public boolean givesCues() {
        return trials.givesCues();
    }

    @Override
    public Map<String, Object> fixedSettings() {
        return Map.of("A trials.moveS below twice the model's --from-s", countFromS);
    }

    @Override
    protected void follow(Event event, long sample) {
        if (event.is(Event.MARKER)) {
            markedSide = settings.leftMarkers().stream().anyMatch(event.toMarker()::matches) ? -1 : 1;
        }
        if (event.is(Event.START) && firstSample() > 0) {
            // This paradigm came with a change of settings, and must not deal the first run's sides again.
            random = new SplittableRandom(seed + sample);
        }
        trials.onEvent(event, sample);
        shield.followStimuli(event, sample);
    }

    @Override
    protected void decide(Decision decision, Consumer<Event> events) {
        trials.endStep(decision);
        decision.phase = scene.side == 0 ? trials.phase() : scene.side < 0 ? LEFT : RIGHT;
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
    }

    @Override
    public Tally newTally() {
        return new SideTally(stepMs() / 1000, countFromS, settings.moveS());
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
