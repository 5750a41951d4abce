package org.cortiloop.server.paradigm.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cortiloop.server.paradigm.kit.Played.marker;

import java.util.Arrays;
import java.util.List;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Alarm;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Outages, dead cue programs and ringing filters. Each case runs under release 1's rules too, which must stay as they were. */
class BrokenTrialsTest {
    private static final ChannelLayout LAYOUT =
            new ChannelLayout(List.of(Channel.voltage("C3"), Channel.voltage("C4")), 1000);
    private static final String BETA = "features: {channels: [C3], bandsHz: [[18, 22]]}\n";
    /** The second movement lasts from 11 to 15 s. */
    private static final String SCHEDULED = BETA + "trials: {count: 3}";

    private static final String MARKED = BETA + "trials: {moveMarkers: go, restMarkers: relax}";

    private final float[] frames = Signals.noise(LAYOUT, 50_000, 1);
    private Numerics numerics = Numerics.CURRENT;

    @Test
    void aMovementThatNoMarkerEndsIsEndedAndNotScored() {
        Event[] cues = {
            marker("go", 1000), marker("relax", 4000), marker("go", 9000), marker("go", 40_000), marker("relax", 44_000)
        };
        Played run = play(MARKED, cues);
        assertThat(run.at(29_000).phase).isEqualTo(Decision.MOVE);
        assertThat(run.steps)
                .filteredOn(step -> step.sample > 29_000 && step.sample <= 40_000)
                .allMatch(step -> step.phase.equals(Decision.IDLE) && !step.on);
        assertThat(run.warnings()).singleElement().asString().contains("20 s", "trials.longestMoveS");
        assertThat(run.scored()).containsExactly(false, false, true);
        assertThat(play(MARKED.replace("relax}", "relax, moveS: 30}"), cues).warnings())
                .isEmpty();
        numerics = Numerics.V1;
        assertThat(play(MARKED, cues).at(39_000).phase).isEqualTo(Decision.MOVE);
    }

    @Test
    void soIsOneOfTheLeftRightTaskAndOfTheCursor() {
        Played sides = play(
                "paradigm: left-right\ntrials: {leftMarkers: l, rightMarkers: r, restMarkers: x, longestMoveS: 5}",
                marker("l", 1000));
        Played cursor = play(
                "paradigm: cursor\n" + BETA
                        + "control: {y: {weights: {C3: 1}}}\ntrials: {fromMarkers: true, longestMoveS: 5}",
                marker("TargetCode=1", 1000),
                marker("Feedback=1", 1000));
        for (Played run : List.of(sides, cursor)) {
            assertThat(run.at(5900).phase).isNotEqualTo(Decision.IDLE);
            assertThat(run.steps)
                    .filteredOn(step -> step.sample > 6100)
                    .allMatch(step -> step.phase.equals(Decision.IDLE));
            assertThat(run.warnings()).singleElement().asString().contains("lasted 5 s");
        }
    }

    @Test
    void aGapDropsTheTrialAndTheRunLeadsInAndMakesUpForIt() {
        Event gap = Event.gap(3000).arrivedAt(14_000);
        Played run = play(SCHEDULED, gap);
        assertThat(run.scored()).containsExactly(false, false, true, true);
        assertThat(run.at(16_000).phase).isEqualTo(Decision.IDLE);
        assertThat(run.at(16_080).phase).isEqualTo(Decision.MOVE);
        numerics = Numerics.V1;
        assertThat(play(SCHEDULED, gap).scored()).containsExactly(false, true, true);
    }

    @Test
    void oneLostSampleOrAMomentOfLatenessCostsOnlyItsSteps() {
        Played run =
                play(SCHEDULED, Event.gap(1).arrivedAt(12_000), late(Event.STALE, 14_000), late(Event.FRESH, 14_100));
        assertThat(run.scored()).containsExactly(false, true, true);
    }

    @Test
    void theRunWaitsForLateDataToCatchUpAndStaysPausedIfItWasMeanwhile() {
        Played run = play(SCHEDULED, late(Event.STALE, 14_000), late(Event.FRESH, 20_000));
        assertThat(run.scored()).containsExactly(false, false, true, true);
        assertThat(run.at(22_000).phase).isEqualTo(Decision.IDLE);
        assertThat(run.at(22_080).phase).isEqualTo(Decision.MOVE);
        assertThat(play(SCHEDULED, late(Event.STALE, 14_000), late(Event.PAUSE, 16_000), late(Event.FRESH, 20_000))
                        .scored())
                .hasSize(2);
    }

    @Test
    void anAlarmDropsTheTrialAndNoCueComesUnderIt() {
        for (int t = 11_000; t < 18_000; t++) {
            frames[2 * t] *= 20;
        }
        Played run = play(SCHEDULED);
        assertThat(run.events).anyMatch(event -> event.is(Alarm.RAISED));
        assertThat(run.at(17_000).phase).isEqualTo(Decision.IDLE);
        assertThat(run.scored()).containsExactly(false, false, true, true);
    }

    @Test
    void cuesFromMarkersGoOnAndOnlyTheBrokenTrialIsNotScored() {
        Played run = play(
                MARKED,
                marker("go", 1000),
                marker("relax", 4000),
                marker("go", 9000),
                Event.restart(0).arrivedAt(10_000),
                marker("relax", 13_000),
                Event.gap(3000).arrivedAt(18_000),
                marker("go", 18_000),
                marker("relax", 22_000));
        assertThat(run.at(12_000).phase).isEqualTo(Decision.MOVE);
        assertThat(run.scored()).containsExactly(false, false, true);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "notchHz: 50",
                "notchHz: 50, highPassHz: 4",
                "notchHz: 50, decimateToHz: 250",
                "lowPassHz: 30",
                "decimateToHz: 70"
            })
    void noFilterRingsIntoAValidStepAfterAStartOrAGap(String filters) {
        for (int t = 0; t < frames.length / 2; t++) {
            frames[2 * t] += (float) (500 * Math.cos(2 * Math.PI * 50 * t / 1000));
        }
        String yaml = BETA + "watch: {enabled: false}\nsignal: {" + filters + "}";
        Played unbroken = play(yaml);
        double[] scores = unbroken.steps.stream()
                .filter(step -> step.sample > 5000)
                .mapToDouble(step -> step.score)
                .toArray();
        double mean = Arrays.stream(scores).average().orElseThrow();
        double sd = Math.sqrt(Arrays.stream(scores)
                .map(score -> (score - mean) * (score - mean))
                .average()
                .orElseThrow());
        // A gap that loses nothing, so that the same steps without it are the truth.
        Played run = play(yaml, Event.gap(0).arrivedAt(28_000));
        double worst = run.steps.stream()
                .filter(step -> step.valid)
                .mapToDouble(step -> Math.abs(step.score - unbroken.at(step.sample).score) / sd)
                .max()
                .orElseThrow();
        System.out.println(filters + ": " + worst + " SD");
        assertThat(worst).isLessThan(1);
        assertThat(run.at(30_000).valid).isTrue();
        assertThat(run.at(1000).valid).isEqualTo(run.at(29_000).valid);
    }

    private static Event late(String type, long sample) {
        return Event.command(type).arrivedAt(sample);
    }

    private Played play(String yaml, Event... events) {
        return new Played(Protocol.parse(yaml).under(numerics), LAYOUT, frames, List.of(events));
    }
}
