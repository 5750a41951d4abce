package org.cortiloop.server.training.classifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.practice.Practice;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.paradigm.motor.MotorFeedbackType;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClassifierLoopTest {
    @TempDir
    static Path folder;

    private static final List<String> KINDS = List.of("lda", "tangent");

    @BeforeAll
    static void train() throws IOException {
        Path recording = new Rhythms(10, 0.3, 1).write(folder.resolve("train.vhdr"));
        KINDS.forEach(kind -> Rhythms.train(kind, recording, folder.resolve(kind + ".json")));
    }

    @Test
    void scoresDoNotDependOnHowTheStreamIsCutAndAGapSpoilsAWindowAndTheFiltersRinging() {
        float[] values = new Rhythms(3, 0.3, 2).values;
        for (String kind : KINDS) {
            List<Decision> whole =
                    steps(protocol(kind), values, 1800, Event.gap(7).arrivedAt(1002));
            assertThat(scores(steps(protocol(kind), values, 3, Event.gap(7).arrivedAt(1002))))
                    .isEqualTo(scores(whole));
            assertThat(whole.stream()
                            .filter(step -> !step.valid && step.sample > 200)
                            .map(step -> step.sample))
                    .startsWith(1004L)
                    .endsWith(kind.equals("lda") ? 1048L : 1136L);
        }
    }

    @Test
    void aBlankedArtefactLeavesNoTrace() {
        Event pulse = new Event("stimulus", Event.Origin.SERVER, 1001, 1000, Map.of("given", true, "blankSamples", 3));
        float[] values = new Rhythms(3, 0.3, 2).values;
        float[] spoilt = values.clone();
        Arrays.fill(spoilt, 1001 * 6, 1004 * 6, 30_000);
        for (String kind : KINDS) {
            List<Decision> steps = steps(protocol(kind), spoilt, 5, pulse);
            assertThat(steps).allMatch(step -> step.valid || step.sample < 200);
            assertThat(scores(steps))
                    .isEqualTo(scores(steps(protocol(kind), values, 5, pulse)))
                    .isNotEqualTo(scores(steps(protocol(kind), spoilt, 5)));
        }
    }

    @Test
    void anArtefactThatWasNotBlankedIsHeldOverUntilTheFiltersHaveStoppedRinging() {
        Protocol protocol = protocol("tangent").with("stimulation", """
                stimulator: {driver: simulated}
                electrode: {output: 1, diameterMm: 4}
                pulse: {amplitudeMa: 2, phaseUs: 200}
                blanking: {marker: sync}
                limits: {maxAmplitudeMa: 4, maxRateHz: 2, maxSessionChargeUc: 2000}
                """);
        Event pulse = new Event("stimulus", Event.Origin.SERVER, 1001, 1000, Map.of("given", true, "blankSamples", 3));
        float[] values = new Rhythms(3, 0.3, 2).values;
        List<Double> clean = scores(steps(protocol, values, 5, pulse));
        values[1015 * 6 + 2] += 10_000;
        List<Double> spoilt = scores(steps(protocol, values, 5, pulse));

        assertThat(spoilt).isNotEqualTo(clean);
        assertThat(spoilt.subList(25, spoilt.size())).doesNotContain(0.0);
        for (int step = 0; step < clean.size(); step++) {
            assertThat(spoilt.get(step)).isCloseTo(clean.get(step), within(0.05));
        }
    }

    @Test
    void aLongPauseAtRestDoesNotMoveTheNextRunsScores() {
        float[] first = new Rhythms(2, 0.3, 2).values;
        float[] second = new Rhythms(2, 0.3, 3).values;
        List<Double> afterShort = secondRun(first, new Rhythms(1, 1, 4).values, second);
        List<Double> afterLong = secondRun(first, new Rhythms(30, 1, 4).values, second);
        for (int step = 0; step < afterShort.size(); step++) {
            assertThat(afterLong.get(step)).isCloseTo(afterShort.get(step), within(0.05));
        }
    }

    @Test
    void aChangeBetweenRunsKeepsTheModelThatTheSessionBeganWith(@TempDir Path own) throws IOException {
        Path model = Files.copy(folder.resolve("tangent.json"), own.resolve("model.json"));
        Protocol protocol = Protocol.parse("classifier: {model: '" + model + "'}");
        Files.delete(model);
        Event change = Event.now(Event.CHANGE, Event.Origin.OPERATOR, Map.of("settings", Map.of("trials.count", 3)));
        List<Decision> steps = steps(protocol, new Rhythms(1, 0.3, 2).values, 50, change.arrivedAt(200));
        assertThat(steps.get(steps.size() - 1).valid).isTrue();
    }

    @Test
    void aModelTrainedOnASessionsPhasesDrivesStimulationLiveAndEvaluateAgreesToTheBit(@TempDir Path own)
            throws IOException {
        Practice.run(
                Protocol.parse("{paradigm: screening, trials: {count: 8, cueS: 0, holdS: 0, moveS: 3, restS: 3}}"),
                PatientSettings.of(64, 1, 1).at(250),
                100,
                own.resolve("calibration"));
        Path model = own.resolve("model.json");
        JsonNode trained =
                Cli.json("train", "tangent", own.resolve("calibration"), "--model", model, "--max-channels", 6);
        assertThat(trained.get("channels").toString()).contains("G36");
        try (Session calibration = Session.open(own.resolve("calibration"))) {
            Protocol next = new MotorFeedbackType().withModel(calibration.protocol(), model);
            assertThat(next.toYaml(null)).contains("paradigm: motor-feedback", "count: 10", "model.json");
        }
        Path protocol = Files.writeString(own.resolve("live.yaml"), """
                amplifier: {driver: simulated, rateHz: 250, skill: 1, seed: 2, speed: 8}
                classifier: {model: model.json}
                trials: {count: 3, moveS: 3, restS: 3, leadInS: 1}
                loop: {warmUp: false, staleMs: 600000, bufferS: 60}
                stimulation:
                  stimulator: {driver: simulated, loadMs: 0}
                  electrode: {output: 1, diameterMm: 4}
                  pulse: {amplitudeMa: 2, phaseUs: 200}
                  rateHz: 2
                  limits: {maxAmplitudeMa: 4, maxRateHz: 50, maxSessionChargeUc: 2000, maxDataAgeMs: 2000}
                """);
        Path session = own.resolve("live");
        JsonNode run = Cli.json(
                "run", protocol, "--start", "--arm-simulated", "--port", 0, "--duration", 20, "--out", session);

        assertThat(run.get("stimuli").asInt()).isPositive();
        assertThat(model).content().contains("\"simulated\":true");
        assertThat(session.resolve("events.jsonl")).content().doesNotContain("trained on SIMULATED");
        assertThat(Cli.json("verify", session).get("identical").asBoolean()).isTrue();
        Cli.json("evaluate", model, session, "--report", own.resolve("scored.html"));
        Map<String, String> scored = Rhythms.scoresIn(own.resolve("scored.csv"), "");
        assertThat(scored).hasSizeGreaterThan(150);
        assertThat(Rhythms.scoresIn(session.resolve("decisions.csv"), "")).containsAllEntriesOf(scored);
        assertThatThrownBy(() -> Protocol.read(
                        Files.writeString(protocol, Files.readString(protocol) + "  policy: above\n  threshold: 1")))
                .hasMessageContaining("follows a band's power");
    }

    @Test
    void stepsAllocateNothing() throws IOException, InterruptedException {
        // Without the vector module, whose kernels allocate until they are compiled.
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Allocation.class.getName(),
                        folder.resolve("lda.json").toString(),
                        folder.resolve("tangent.json").toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        assertThat(new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8).lines())
                .containsExactly("0", "0");
        assertThat(child.waitFor()).isZero();
    }

    /** Prints, for each model, the fewest bytes that a trial's steps allocate. */
    static final class Allocation implements Loop.Output {
        public static void main(String[] models) {
            float[] values = new Rhythms(2, 0.3, 2).values;
            com.sun.management.ThreadMXBean threads =
                    (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
            for (String model : models) {
                Paradigm paradigm =
                        Protocol.parse("classifier: {model: '" + model + "'}").createParadigm(Rhythms.LAYOUT);
                try (Loop loop = new Loop(Rhythms.LAYOUT, paradigm, new Allocation())) {
                    loop.onEvent(Event.command(Event.START));
                    long least = Long.MAX_VALUE;
                    for (int pass = 0; pass < 4; pass++) {
                        long before = threads.getCurrentThreadAllocatedBytes();
                        loop.onFrames(values, 0, values.length / 6);
                        least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
                    }
                    System.out.println(least);
                }
            }
        }

        @Override
        public void onDecision(Decision decision) {}

        @Override
        public void onEvent(Event event) {}
    }

    /** From when the pause has left the window and the filters. */
    private static List<Double> secondRun(float[] first, float[] pause, float[] second) {
        FloatBuffer all = FloatBuffer.allocate(first.length + pause.length + second.length);
        long start = all.put(first).put(pause).position() / 6;
        Event[] events = {
            Event.command(Event.STOP).arrivedAt(first.length / 6),
            Event.command(Event.START).arrivedAt(start)
        };
        return scores(
                steps(
                                protocol("tangent").with("trials.leadInS", "0"),
                                all.put(second).array(),
                                100,
                                events)
                        .stream()
                        .filter(step -> step.sample > start + 200)
                        .toList());
    }

    private static Protocol protocol(String kind) {
        return Protocol.parse("classifier: {model: '" + folder.resolve(kind + ".json") + "'}");
    }

    private static List<Double> scores(List<Decision> steps) {
        return steps.stream().map(step -> step.score).toList();
    }

    private static List<Decision> steps(Protocol protocol, float[] values, int blockFrames, Event... events) {
        List<Decision> steps = new ArrayList<>();
        Loop.Output output = new Loop.Output() {
            @Override
            public void onDecision(Decision decision) {
                Decision copy = new Decision();
                copy.copyFrom(decision);
                steps.add(copy);
            }

            @Override
            public void onEvent(Event event) {}
        };
        try (Loop loop = new Loop(Rhythms.LAYOUT, protocol.createParadigm(Rhythms.LAYOUT), output)) {
            loop.onEvent(Event.command(Event.START));
            Arrays.stream(events).forEach(loop::onEvent);
            for (int offset = 0; offset < values.length; offset += 6 * blockFrames) {
                loop.onFrames(values, offset, Math.min(blockFrames, (values.length - offset) / 6));
            }
        }
        return steps;
    }
}
