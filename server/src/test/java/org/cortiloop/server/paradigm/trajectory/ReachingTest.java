package org.cortiloop.server.paradigm.trajectory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.drivers.brainvision.BrainVisionWriter;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.dsp.testing.SparePort;
import org.cortiloop.feedback.testing.Browser;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.practice.Practice;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.DecisionRows;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.session.Summary;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Pages;
import org.cortiloop.server.training.trajectory.EsnKind;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole path with the simulated patient: one calibration, a model of each kind, and then control. */
class ReachingTest {
    private static final PatientSettings PATIENT =
            PatientSettings.of(64, 0.8, 1).as("reaching");
    private static final int CHANNELS = 32;

    @TempDir
    static Path shared;

    @TempDir
    Path folder;

    @BeforeAll
    static void calibrate() throws IOException {
        Path session = shared.resolve("calibration");
        Practice.run(Protocol.parse("{paradigm: trajectory, task: {trials: 16}}"), PATIENT.seeded(7), 100, session);
        Cli.json("train", "wiener", session, "--model", shared.resolve("wiener.json"));
        Cli.json(Stream.concat(
                        Stream.of("train", "esn", session, "--model", shared.resolve("esn.json")),
                        new EsnKind().quickFlags().stream())
                .toArray());
    }

    private static String protocol(String kind, String keys) {
        return "{paradigm: trajectory, decoder: {model: '" + shared.resolve(kind + ".json") + "'}, " + keys + "}";
    }

    private static List<Decision> decisionsOf(Path session) throws IOException {
        List<Decision> all = new ArrayList<>();
        try (Session open = Session.open(session);
                DecisionRows rows = open.decisions()) {
            for (Decision step = new Decision(); rows.next(step); step = new Decision()) {
                all.add(step);
            }
        }
        return all;
    }

    @Test
    void theGuideVisitsEveryTargetWithoutAJump() throws IOException {
        List<Decision> steps = decisionsOf(shared.resolve("calibration"));

        List<Double> visited = steps.stream()
                .map(ReachingColumn.SELECTED::in)
                .filter(Double::isFinite)
                .toList();
        assertThat(visited).hasSize(16);
        assertThat(visited.subList(0, 8)).doesNotHaveDuplicates();
        assertThat(visited.subList(8, 16)).doesNotHaveDuplicates();
        for (int i = 1; i < steps.size() - 1; i++) {
            assertThat(ReachingColumn.GOAL_X.in(steps.get(i)))
                    .isCloseTo(ReachingColumn.GOAL_X.in(steps.get(i - 1)), within(0.25));
            assertThat(ReachingColumn.GOAL_Y.in(steps.get(i)))
                    .isCloseTo(ReachingColumn.GOAL_Y.in(steps.get(i - 1)), within(0.25));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"wiener", "esn"})
    void thePatientReachesTargetsAndEvaluateHasTheSameBits(String kind) throws IOException {
        Path session = folder.resolve("control");
        Summary summary = Practice.run(
                Protocol.parse(protocol(kind, "task: {trials: 9, followTrials: 1}")), PATIENT, 100, session);

        JsonNode results = new ObjectMapper().valueToTree(summary.results());
        assertThat(results.get("scoredTrials").asInt()).isEqualTo(8);
        assertThat(results.get("hits").asInt()).isGreaterThanOrEqualTo(7);
        assertThat(results.get("chanceP").asDouble()).isLessThan(1e-4);
        assertThat(Cli.json("verify", session).get("identical").asBoolean()).isTrue();
        assertSameBits(kind, session);
    }

    @Test
    void aReplayAndEvaluateAgreeAcrossAGapAndMissingSamples() throws IOException {
        Path recording = folder.resolve("damaged.vhdr");
        try (BrainVisionWriter writer = new BrainVisionWriter(recording, PATIENT.layout(), null)) {
            writer.writeFrames(damaged(Float.NaN), 0, 61_036);
            writer.writeGap(new Gap(39_063, 500));
        }
        Path file = Files.writeString(folder.resolve("replay.yaml"), protocol("esn", "seed: 1"));

        JsonNode replayed = Cli.json("replay", recording, "--protocol", file, "--out", folder.resolve("replay"));

        assertThat(replayed.get("invalidSteps").asInt()).isEqualTo(13 + 5 + 4);
        assertSameBits("esn", folder.resolve("replay"));
    }

    private void assertSameBits(String kind, Path session) throws IOException {
        Cli.json("evaluate", shared.resolve(kind + ".json"), session, "--report", folder.resolve("scores.html"));
        Map<Double, String> live = decisionsOf(session).stream()
                .collect(Collectors.toMap(
                        step -> (double) step.sample / PATIENT.layout().rateHz(),
                        step -> ReachingColumn.DECODED_X.in(step) + " " + ReachingColumn.DECODED_Y.in(step)));
        assertThat(Files.readAllLines(folder.resolve("scores.csv")).stream()
                        .skip(1)
                        .map(line -> line.split(",")))
                .hasSizeGreaterThan(25)
                .allSatisfy(cells ->
                        assertThat(cells[3] + " " + cells[5]).isEqualTo(live.get(Double.parseDouble(cells[1]))));
        assertThat(Files.readString(folder.resolve("scores.html"))).contains("SIMULATED");
    }

    @Test
    void badInputFreezesTheCursorAndLeavesNoTraceInTheDecoder() throws IOException {
        float[] one = damaged(Float.NaN);
        float[] other = damaged(1e30f);
        String protocol = protocol("esn", "signal: {saturatedUv: 5000}");

        List<Decision> steps = play(protocol, one, 1000);

        assertThat(IntStream.range(13, steps.size()).filter(i -> !steps.get(i).valid))
                .containsExactly(20, 21, 22, 23, 24, 32, 33, 34, 35, 41, 42);
        for (int i = 13; i < steps.size(); i++) {
            Decision step = steps.get(i);
            assertThat(ReachingColumn.X.in(step) == ReachingColumn.X.in(steps.get(i - 1)))
                    .as("frozen in step %d", i)
                    .isEqualTo(!step.valid);
            assertThat(step.valid || (step.value == 0 && !step.on)).isTrue();
        }
        assertThat(ReachingColumn.DECODED_X.in(steps.get(41)))
                .as("late frames are still decoded")
                .isFinite();
        assertThat(numbersOf(play(protocol, other, 77))).isEqualTo(numbersOf(steps));
    }

    private static List<String> numbersOf(List<Decision> steps) {
        return steps.stream()
                .map(step -> step.valid + " " + step.value + Arrays.toString(step.columns))
                .toList();
    }

    @Test
    void aListedBadChannelIsDoneWithout() throws IOException {
        float[] frames = damaged(Float.NaN);

        List<Decision> steps = play(protocol("esn", "signal: {badChannels: [ch12]}"), frames, 1000);

        assertThat(steps.subList(13, 32)).allMatch(step -> step.valid && Double.isFinite(ReachingColumn.X.in(step)));
    }

    /** Five seconds of the calibration, with Ch12 spoilt in steps 20 and 21. */
    private static float[] damaged(float value) throws IOException {
        float[] frames = new float[61_036 * CHANNELS];
        try (Session session = Session.open(shared.resolve("calibration"))) {
            session.read(0, 61_036, frames);
        }
        IntStream.range(25_000, 26_000).forEach(t -> frames[t * CHANNELS + 11] = value);
        return frames;
    }

    /** With a gap in step 32, and late frames in steps 41 and 42. */
    private static List<Decision> play(String protocol, float[] frames, int blockFrames) {
        List<Decision> steps = new ArrayList<>();
        Loop.Output keeper = new Loop.Output() {
            @Override
            public void onDecision(Decision decision) {
                steps.add(new Decision());
                steps.get(steps.size() - 1).copyFrom(decision);
            }

            @Override
            public void onEvent(Event event) {}
        };
        try (Loop loop =
                new Loop(PATIENT.layout(), Protocol.parse(protocol).createParadigm(PATIENT.layout()), keeper)) {
            loop.onEvent(Event.command(Event.START));
            loop.onEvent(Event.gap(500).arrivedAt(40_000));
            loop.onEvent(Event.command(Event.STALE).arrivedAt(51_000));
            loop.onEvent(Event.command(Event.FRESH).arrivedAt(53_000));
            for (int t = 0; t < frames.length / CHANNELS; t += blockFrames) {
                loop.onFrames(frames, t * CHANNELS, Math.min(blockFrames, frames.length / CHANNELS - t));
            }
        }
        return steps;
    }

    @Test
    void aProtocolThatDoesNotSuitTheModelIsRefused() {
        assertThatThrownBy(() -> Protocol.parse(protocol("esn", "seed: 1"))
                        .createParadigm(PatientSettings.of(64, 1, 1).layout()))
                .hasMessageContaining("12207.03125 Hz, and this one has 1000 Hz");
        assertThatThrownBy(() ->
                        Protocol.parse(protocol("esn", "cursor: {x: thumb}")).createParadigm(PATIENT.layout()))
                .hasMessageContaining("the model's targets are x, y");
        assertThatThrownBy(() -> Protocol.parse(protocol("esn", "task: {targetSize: 0.6}"))
                        .createParadigm(PATIENT.layout()))
                .hasMessageContaining("would overlap");
        assertThatThrownBy(() -> Protocol.parse(protocol("esn", "feedback: {falseRateAtRest: 0.1}")))
                .hasMessageContaining("is for motor-feedback");
    }

    /** The skilled patient is behind the Pentusa emulator, in a process of its own, and sees the screen by UDP. */
    @Test
    void onTheScreenASkilledPatientReachesTargetsAndAnUnskilledOneIsAtChance() throws Exception {
        int cues = SparePort.next();
        try (Browser browser = Browser.launch()) {
            try (Cli.Child emulator =
                    Cli.start("emulate", "pentusa", "--patient", "reaching", "--port", 0, "--cues", cues)) {
                String port = emulator.awaitOutput("(?<=at 127.0.0.1:)\\d+(?=\\. )");
                JsonNode skilled = watch(
                        browser,
                        "amplifier: {driver: pentusa, emulatorPort: " + port + ", channels: 32, stallMs: 10000},"
                                + " feedback: {udp: [{to: '127.0.0.1:" + cues
                                + "'}]}, task: {kind: target-selection, trials: 10000}",
                        "hit",
                        2);
                assertThat(skilled.get("hits").asInt()).isGreaterThanOrEqualTo(2);
            }
            JsonNode unskilled = watch(
                    browser,
                    "amplifier: {driver: simulated, patient: reaching, skill: 0, speed: 3}, cursor: {gain: 3},"
                            + " task: {kind: target-selection, trials: 10000, holdS: 0.3, timeoutS: 1}",
                    "miss",
                    8);
            assertThat(unskilled.get("chanceP").asDouble()).isGreaterThan(0.001);
            assertThat(browser.errors()).isEmpty();
        }
    }

    /** Ends the run once the screen has shown an outcome so many times. */
    private JsonNode watch(Browser browser, String keys, String outcome, int times) throws Exception {
        Path file = Files.writeString(
                folder.resolve(outcome + ".yaml"),
                protocol("esn", "loop: {warmUp: false, staleMs: 600000, bufferS: 30, giveUpS: 60}, " + keys));
        try (Cli.Child run =
                Cli.start("run", file, "--start", "--port", 0, "--out", folder.resolve(outcome), "--json")) {
            Page screen = Pages.scene(browser, run);
            // An outcome shows too briefly to be polled for.
            screen.evaluate("""
                    () => {
                      window.shown = ["none"];
                      new MutationObserver(() => {
                        const now = document.querySelector("#cursor:not([hidden])") && document.body.dataset.outcome;
                        if (now && now !== shown.at(-1)) shown.push(now);
                      }).observe(document.body, { attributeFilter: ["data-outcome"] });
                    }""");
            Await.until(
                    times + " times " + outcome,
                    () -> (int) screen.evaluate("what => shown.filter(one => one === what).length", outcome) >= times);
            assertThat(screen.locator("#targets > div:not([hidden])").count()).isEqualTo(8);
            assertThat(screen.innerText("body")).containsIgnoringCase("simulated");
            screen.close();
            return run.interrupt().json();
        }
    }
}
