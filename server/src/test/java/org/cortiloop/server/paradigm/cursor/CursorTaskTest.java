package org.cortiloop.server.paradigm.cursor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.practice.Practice;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.session.Summary;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CursorTaskTest {
    private static final CursorType TYPE = new CursorType();
    private static final Protocol DEMO = Protocol.parse("paradigm: cursor\n" + TYPE.demoProtocol());
    private static final Protocol ADAPTIVE =
            DEMO.with("control.x", "{weights: {C3: [-1, 0], C4: [1, 0]}}").with("control.y", "{weights: {Cz: [0, 1]}}");
    private static final ChannelLayout LAYOUT = patient(0).layout();
    private static final int STEP_FRAMES = 10;

    @TempDir
    Path folder;

    private static PatientSettings patient(double skill) {
        return TYPE.demoPatient(PatientSettings.of(64, skill, 1));
    }

    private static double result(Summary summary, String key) {
        return ((Number) summary.results().get(key)).doubleValue();
    }

    @Test
    void aSkilledPatientHitsAndOneWithoutSkillDoesNot() throws IOException {
        assertThat(result(Practice.run(DEMO, patient(0.8), 600, null), "hitRate"))
                .isGreaterThan(0.9);
        assertThat(result(Practice.run(DEMO, patient(0), 600, null), "hitRate")).isLessThan(0.2);
    }

    @Test
    void withNoOffsetsTheFirstRoundCalibratesAndTheSessionReplaysEvenFromAnExport() throws IOException {
        Path session = folder.resolve("live");
        Summary summary = Practice.run(ADAPTIVE.withValue("trials.count", 12), patient(0.8), 600, session);
        assertThat(result(summary, "scoredTrials")).isEqualTo(8);
        assertThat(summary.toJson()).containsEntry("twv", null).containsKeys("vpt", "cvmS");
        assertThat(result(summary, "hits")).isGreaterThanOrEqualTo(7);
        assertThat(Cli.json("verify", session).get("identical").asBoolean()).isTrue();
        List<Long> targets;
        try (Session opened = Session.open(session)) {
            targets = opened.events().stream()
                    .filter(event -> event.is("cursorTrial"))
                    .map(event -> event.whole("target"))
                    .toList();
        }
        for (int first = 0; first < 12; first += 4) {
            assertThat(targets.subList(first, first + 4)).containsExactlyInAnyOrder(1L, 2L, 3L, 4L);
        }

        Path dat = folder.resolve("run.dat");
        Path otherSeed = Files.writeString(
                folder.resolve("p.yaml"), ADAPTIVE.withValue("seed", 7).toYaml(null));
        Cli.json("export", session, "--to", "bci2000", "--out", dat);
        for (Path recording : List.of(dat, session)) {
            Path again = folder.resolve("again-" + recording.getFileName());
            assertThat(Cli.json("replay", recording, "--protocol", otherSeed, "--out", again)
                            .get("simulated")
                            .asBoolean())
                    .isTrue();
            assertThat(moves(again)).isNotEmpty().isEqualTo(moves(session));
        }
    }

    @Test
    void badInputHoldsTheCursorAndTeachesNothing() {
        Protocol protocol = DEMO.with("control.x", "{weights: {C3: 1}, offset: 0, gain: 0.01, buffers: [Feedback]}")
                .with("trials", "{leadInS: 0, targetS: 1, maxMoveS: 6, sequence: [2]}");
        float[] frames = Signals.noise(LAYOUT, 300 * STEP_FRAMES, 1);
        for (int frame = 500; frame < 750; frame++) {
            frames[frame * LAYOUT.count()] = frame < 600 ? Float.NaN : 1e6f;
        }
        List<Decision> steps = play(protocol.withValue("signal.saturatedUv", 1000), frames, Event.command(Event.START));
        int invalid = 0;
        for (int i = 1; i < steps.size(); i++) {
            Decision step = steps.get(i);
            if (!step.valid) {
                invalid++;
                assertThat(step.phase).isEqualTo(Decision.MOVE);
                assertThat(step.on).isFalse();
                assertThat(step.value).isZero();
                assertThat(step.columns[CursorTask.CURSOR_COLUMN])
                        .isEqualTo(steps.get(i - 1).columns[CursorTask.CURSOR_COLUMN]);
            }
        }
        assertThat(invalid).isEqualTo(25 + 12);
        // Had the normaliser learnt the invalid steps' zeros, it would no longer centre and scale noise.
        double[] later =
                steps.stream().skip(200).mapToDouble(step -> step.value).toArray();
        assertThat(Arrays.stream(later).map(Math::abs).average().orElseThrow()).isBetween(0.4, 2.0);
    }

    @Test
    void aPauseEndsTheTrialAndAStopTheRun() {
        List<Decision> steps = play(
                DEMO.with("trials", "{leadInS: 0.2, targetS: 0.2}"),
                Signals.noise(LAYOUT, 100 * STEP_FRAMES, 1),
                Event.command(Event.START),
                Event.command(Event.PAUSE).arrivedAt(205),
                Event.command(Event.RESUME).arrivedAt(500),
                Event.command(Event.STOP).arrivedAt(700));
        assertThat(steps.stream()
                        .map(step -> step.run + " " + step.trial + " " + step.phase)
                        .distinct())
                .containsExactly("1 1 move", "1 1 idle", "1 2 target", "1 2 move", "0 2 idle");
    }

    @Test
    void aMisspeltStateIsNamed() {
        assertThatThrownBy(() -> DEMO.withValue("control.updateWhen", "Feedbak == 0"))
                .hasMessageContaining("did you mean Feedback");
    }

    private static List<String> moves(Path session) throws IOException {
        return Files.readAllLines(session.resolve("decisions.csv")).stream()
                .filter(row -> row.contains(",move,"))
                .toList();
    }

    private static List<Decision> play(Protocol protocol, float[] frames, Event... events) {
        List<Decision> steps = new ArrayList<>();
        try (Loop loop = new Loop(LAYOUT, protocol.createParadigm(LAYOUT), new Loop.Output() {
            @Override
            public void onDecision(Decision decision) {
                steps.add(new Decision());
                steps.get(steps.size() - 1).copyFrom(decision);
            }

            @Override
            public void onEvent(Event event) {}
        })) {
            Arrays.stream(events).forEach(loop::onEvent);
            loop.onFrames(frames, 0, frames.length / LAYOUT.count());
        }
        return steps;
    }
}
