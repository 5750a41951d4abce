package org.cortiloop.server.paradigm.motor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.decoders.learning.Experience;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.decoders.tangent.TangentModel;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Alarm;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.model.ClassifierKind;
import org.cortiloop.server.engine.protocol.Changeable;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.replay.Playback;
import org.cortiloop.server.engine.replay.Verification;
import org.cortiloop.server.engine.session.Seal;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.session.SessionFiles;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Patients;
import org.cortiloop.server.testing.Sessions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The way of a decoder that learns through sessions, on the simulated patient, whose trials last 9 s. */
class LearningTest {
    private static final double RATE_HZ = 250;
    private static final Protocol LEARNING = Protocol.parse("""
            participant: P01
            classifier: {learn: tangent, channels: [G28, G36, G37, G44], bandsHz: [[8, 13], [13, 30]]}
            trials: {moveMarkers: [S1], restMarkers: [S2]}
            """);

    @TempDir
    private Path folder;

    @Test
    void aSessionLeavesASealedModelThatTheNextCarriesOnFromAndBothVerify() throws IOException {
        Path first = session("first", LEARNING, take(1, 58));
        Path model = first.resolve(SessionFiles.LEARNED_MODEL);
        Path second = session("second", LEARNING.withValue("classifier.model", model.toString()), take(2, 40));
        assertThat(experienceOf(first).trials()).isEqualTo(6);
        assertThat(experienceOf(second).trials()).isEqualTo(10);
        assertThat(ModelFile.open(model).participant()).contains("P01");
        assertThat(ClassifierKind.open(model).inputs().simulated()).isTrue();
        assertThat(Cli.json("evaluate", model, second).get("auc").asDouble()).isGreaterThan(0.95);
        assertThat(Cli.json("report", second, "--out", folder.resolve("report"))
                        .at("/sessions/0/vpt")
                        .asDouble())
                .isGreaterThan(0.6);
        assertVerifies(first);
        Files.writeString(model, " ", StandardOpenOption.APPEND);
        assertThat(Seal.of(first).alterations()).singleElement().asString().contains(SessionFiles.LEARNED_MODEL);
        assertVerifies(second);
    }

    @Test
    void theReportTellsTheDecodersProgressFromThePatients() throws IOException {
        // On the first day the cues are swapped, so that day's model is wrong, and only the decoder can improve.
        Path first = session("first", LEARNING.with("trials", "{moveMarkers: [S2], restMarkers: [S1]}"), take(1, 22));
        Protocol next = LEARNING.withValue(
                "classifier.model", first.resolve(SessionFiles.LEARNED_MODEL).toString());
        Path second = session("second", next, take(2, 58));
        JsonNode curve = Cli.json("report", first, second, "--out", folder.resolve("both.html"))
                .get("separations");
        double evaluated = Cli.json("evaluate", first.resolve(SessionFiles.LEARNED_MODEL), second)
                .get("auc")
                .asDouble();
        assertThat(curve.at("/0/firstModelAuc").isNull()).isTrue();
        assertThat(curve.at("/1/firstModelAuc").asDouble())
                .isCloseTo(1 - evaluated, within(0.02))
                .isLessThan(curve.at("/1/liveAuc").asDouble() - 0.3);
        assertThat(folder.resolve("both.html")).content().contains("first model");
    }

    @Test
    void itCarriesOnFromAModelThatTrainMade() throws IOException {
        Path model = folder.resolve("trained.json");
        Cli.json(
                "train",
                "tangent",
                take(1, 60).write(folder.resolve("calibration.vhdr")),
                "--class",
                "move=S1",
                "--class",
                "rest=S2",
                "--channels",
                "G28,G36,G37,G44",
                "--bands-hz",
                "8:13,13:30",
                "--folds",
                2,
                "--model",
                model);
        Path session = session("next", LEARNING.withValue("classifier.model", model.toString()), take(2, 40));
        assertThat(experienceOf(session).trainedWeights())
                .isEqualTo(((TangentModel) ClassifierKind.open(model)).rule().weights());
        assertThatThrownBy(() -> session(
                        "other",
                        LEARNING.withValue("classifier.model", model.toString()).with("classifier.channels", "[G1]"),
                        take(2, 1)))
                .hasMessageContaining("cannot carry on with others");
    }

    @Test
    void aChangeOfSettingsKeepsWhatWasLearntAndCannotChangeItsChannels() throws IOException {
        Event change = Event.now(
                Event.CHANGE, Event.Origin.OPERATOR, Map.of("settings", Map.of("feedback.falseRateAtRest", 0.05)));
        Path session = session(
                "changed",
                LEARNING,
                take(1, 58),
                at(29, Event.command(Event.STOP)),
                at(30, change),
                at(31, Event.command(Event.START)));
        assertThat(experienceOf(session).trials()).isEqualTo(6);
        assertVerifies(session);
        try (Changeable paradigm = LEARNING.createParadigm(take(1, 1).layout())) {
            assertThatThrownBy(() -> paradigm.prepare(LEARNING.with("classifier.channels", "[G36]")))
                    .hasMessageContaining("cannot change");
        }
    }

    @Test
    void neitherAnAlarmNorTheSecondsBeforeItTeachAnything() throws IOException {
        Patients.Take seized = take(1, 45);
        IntStream.range(0, 64).forEach(channel -> seized.scale(channel, 32.5, 45, 12));
        Path troubled = session("seized", LEARNING, seized);
        long alarm;
        try (Session session = Session.open(troubled)) {
            alarm = session.events().stream()
                    .filter(event -> event.is(Alarm.RAISED))
                    .findFirst()
                    .orElseThrow()
                    .sample();
        }
        assertThat(alarm / RATE_HZ).as("steps were taught in between").isGreaterThan(33.3);
        // One that ends at the alarm gives up the same seconds.
        Experience sound = experienceOf(session("sound", LEARNING, take(1, alarm / RATE_HZ + 0.01)));
        assertThat(experienceOf(troubled))
                .usingRecursiveComparison()
                .withEqualsForType((first, second) -> Arrays.equals(first, second), long[].class)
                .withEqualsForType(
                        (first, second) ->
                                IntStream.range(0, first.length).allMatch(i -> Math.abs(first[i] - second[i]) < 1e-9),
                        double[].class)
                .isEqualTo(sound);
    }

    @Test
    void noDecisionDependsOnWhetherItsStepWasPrepared() {
        assertThat(valuesOf(false)).isEqualTo(valuesOf(true)).anyMatch(value -> value != 0);
    }

    @Test
    void stimuliComeOnlyOnceThereIsFeedback() throws IOException {
        Protocol protocol = LEARNING.with("stimulation", """
                {stimulator: {driver: simulated}, electrode: {output: 1, diameterMm: 4}, pulse: {amplitudeMa: 1, phaseUs: 100},
                 trackFalseRate: true, limits: {maxAmplitudeMa: 1, maxRateHz: 100, maxSessionChargeUc: 1000}}
                """);
        List<String> requests = new ArrayList<>();
        try (Recording recording = Recordings.open(take(1, 30).write(folder.resolve("armed.vhdr")));
                Paradigm paradigm = protocol.createParadigm(recording.layout())) {
            List<Event> events = new ArrayList<>(Playback.inputsOf(recording));
            events.add(0, Event.command(StimulusEvents.ARMED));
            Playback.play(recording, events, paradigm, (step, computeNs) -> {
                if (step.pulseMa > 0) {
                    requests.add(step.phase + " " + step.trial);
                }
            });
        }
        assertThat(requests).containsExactly("move 3");
    }

    @Test
    void tooManyFeaturesAreRefusedWithWhatWouldFit() {
        assertThatThrownBy(() -> LEARNING.withValue("classifier.channels", null)
                        .createParadigm(take(1, 1).layout()))
                .hasMessageContainingAll("1000 features", "64 channels in 2 bands", "at most 31");
        assertThatThrownBy(() -> LEARNING.with("classifier.bandsHz", "[[30, 13]]"))
                .hasMessageContaining("from low to high");
        assertThatThrownBy(() -> LEARNING.withValue("classifier.learn", null))
                .hasMessageContaining("needs classifier.learn");
    }

    private static List<Double> valuesOf(boolean prepared) {
        Patients.Take take = take(1, 30);
        List<Double> values = new ArrayList<>();
        try (Paradigm paradigm = LEARNING.with("trials", "{moveS: 2, restS: 2}").createParadigm(take.layout())) {
            paradigm.onEvent(Event.command(Event.START), 0);
            Decision step = new Decision();
            for (int frame = 0; frame < 30 * RATE_HZ; frame += 10) {
                paradigm.onFrames(take.values(), frame * 64, 10);
                step.sample = frame + 10L;
                step.valid = frame / 100 != 47;
                paradigm.endStep(step, event -> {});
                values.add(step.value);
                if (prepared) {
                    paradigm.prepareStep(10);
                }
            }
        }
        return values;
    }

    private Path session(String name, Protocol protocol, Patients.Take take, Event... commands) throws IOException {
        try (Recording recording = Recordings.open(take.write(folder.resolve(name + ".vhdr")))) {
            List<Event> events = Stream.concat(Playback.inputsOf(recording).stream(), Stream.of(commands))
                    .sorted(Comparator.comparingLong(Event::arrived))
                    .toList();
            return Sessions.write(folder.resolve(name), protocol, recording, events);
        }
    }

    private static Patients.Take take(long seed, double seconds) {
        return Patients.take(0.8, seed, RATE_HZ, seconds);
    }

    private static Event at(double seconds, Event event) {
        return event.arrivedAt((long) (seconds * RATE_HZ));
    }

    private static Experience experienceOf(Path session) {
        return ModelFile.open(session.resolve(SessionFiles.LEARNED_MODEL))
                .learning(Learner.State.class)
                .orElseThrow()
                .experience();
    }

    private static void assertVerifies(Path folder) throws IOException {
        try (Session session = Session.open(folder)) {
            Verification verification = Verification.of(session);
            assertThat(verification.difference()).isNull();
            assertThat(verification.seal().state()).isEqualTo(Seal.State.INTACT);
        }
    }
}
