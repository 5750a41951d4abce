package org.cortiloop.server.paradigm.trajectory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.paradigm.kit.RunState;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The task and its tally, under cursors that are steered by hand. */
class ReachingTaskTest {
    private final ReachingTally tally = new ReachingTally(0.1);
    private final Decision step = new Decision();
    private final List<Event> events = new ArrayList<>();
    private final RunState run = new RunState();
    private ReachingTask task;

    private void start(String keys) {
        TrajectorySettings settings = (TrajectorySettings)
                Protocol.parse("{paradigm: trajectory, task: {" + keys + "}}").settings();
        step.columnNames = ReachingColumn.NAMES;
        task = new ReachingTask(run, settings.task(), 2, 100, 5);
        run.onEvent(Event.command(Event.START), 0);
    }

    private void step(double x, double y, boolean valid) {
        step.valid = valid;
        task.step(x, y, step);
        tally.add(step, events::add);
    }

    private void stepToGoal(boolean valid) {
        step(ReachingColumn.GOAL_X.in(step), ReachingColumn.GOAL_Y.in(step), valid);
    }

    private double result(String key) {
        return ((Number) tally.results().get(key)).doubleValue();
    }

    @Test
    void aPerfectCursorHitsEveryTargetAndThePValueIsTheProductOfTheChances() {
        start("trials: 4");
        do {
            stepToGoal(true);
        } while (step.run > 0);

        assertThat(result("hits")).isEqualTo(4);
        assertThat(result("timeToHitS")).isCloseTo(0.7, within(1e-9));
        assertThat(result("straightness")).isCloseTo(1, within(1e-9));
        // Whether the first selection begins on a square depends on where the last circle lay.
        assertThat(1 / result("chanceP")).isBetween(8 * 8 * 7 * 7 - 1e-6, 8 * 8 * 8 * 7 + 1e-6);
        assertThat(events).extracting(event -> event.whole("trial")).containsExactly(1L, 2L, 3L, 4L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"centre-out", "target-selection"})
    void aCursorThatTakesNoNoticeOfTheGoalHitsAsOftenAsTheTallyExpects(String kind) {
        start("trials: 3000, kind: " + kind);
        Random random = new Random(2);
        do {
            double x = 2 * random.nextDouble() - 1;
            double y = 2 * random.nextDouble() - 1;
            IntStream.range(0, 8).forEach(i -> step(x, y, true));
        } while (step.run > 0);

        assertThat(result("chanceHits")).isGreaterThan(250);
        assertThat(result("hits")).isCloseTo(result("chanceHits"), within(50.0));
        assertThat(result("chanceP")).isBetween(0.005, 0.995);
    }

    @Test
    void afterAChangeOfSettingsTrialsCountOnAndTargetsAreDealtAnew() {
        ChannelLayout layout = ChannelLayout.ofVoltages(List.of("Ch1"), 100);
        Protocol protocol = Protocol.parse("{paradigm: trajectory, seed: 3, task: {trials: 8, kind: centre-out}}");
        Loop.Output counter = new Loop.Output() {
            @Override
            public void onDecision(Decision decision) {
                tally.add(decision, events::add);
            }

            @Override
            public void onEvent(Event event) {}
        };

        try (Loop loop = new Loop(layout, protocol.createParadigm(layout), counter)) {
            Map<String, Object> change = Map.of("settings", Map.of("task.holdS", 0.4));
            loop.onEvent(Event.command(Event.START));
            loop.onEvent(Event.now(Event.CHANGE, Event.Origin.OPERATOR, change).arrivedAt(3503));
            loop.onEvent(Event.command(Event.START).arrivedAt(3600));
            loop.onFrames(Signals.noise(layout, 7000, 1), 0, 7000);
        }

        List<Long> targets = events.stream().map(event -> event.whole("target")).toList();
        assertThat(events).hasSize(16);
        assertThat(events.get(15).details()).containsAllEntriesOf(Map.of("run", 2, "trial", 16, "steps", 16));
        assertThat(targets.subList(8, 16)).doesNotHaveDuplicates().isNotEqualTo(targets.subList(0, 8));
    }

    @Test
    void invalidStepsNeitherSelectNorRunTheClockDown() {
        start("trials: 1");
        IntStream.range(0, 200).forEach(i -> stepToGoal(false));
        assertThat(step.phase).isEqualTo("move");
        assertThat(events).isEmpty();

        IntStream.range(0, 6).forEach(i -> stepToGoal(true));

        assertThat(result("hits")).isEqualTo(1);
    }

    @Test
    void aTrialThatAPauseBreaksOffIsMadeUpForAndAStillCursorRunsOutOfTime() {
        start("trials: 2, kind: centre-out");
        IntStream.range(0, 30).forEach(i -> step(0, 0, true));
        run.onEvent(Event.command(Event.PAUSE), 0);
        step(0, 0, true);
        assertThat(step.phase + step.run).isEqualTo("idle1");
        assertThat(ReachingColumn.GOAL_X.in(step)).isNaN();

        run.onEvent(Event.command(Event.RESUME), 0);
        while (step.run > 0) {
            step(0, 0, true);
        }

        assertThat(events)
                .extracting(event -> event.whole("trial") + ":" + event.whole("steps"))
                .containsExactly("2:60", "3:60");
        assertThat(result("timeouts")).isEqualTo(2);
    }
}
