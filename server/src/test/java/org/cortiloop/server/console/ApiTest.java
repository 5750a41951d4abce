package org.cortiloop.server.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.ZipInputStream;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.server.console.bedside.OpenSession;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.practice.Practice;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.paradigm.sweep.SweepType;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Patients;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ApiTest {
    private static final String AMPLIFIER = "amplifier: {driver: simulated, speed: 20}\n";

    @TempDir
    Path data;

    private Served api;

    @BeforeEach
    void serve() {
        api = new Served(data.resolve("data"));
    }

    @AfterEach
    void stop() {
        api.close();
    }

    @Test
    void theOpenApiFileDescribesExactlyTheRoutesThatExist() {
        assertThat(api.routes.list().stream().filter(route -> route.matches("\\w+ /(api/.*|health|metrics)")))
                .containsExactlyInAnyOrderElementsOf(OpenApi.operations());
    }

    @Test
    void aScriptGoesFromScreeningToExportThroughEveryRoute() throws Exception {
        for (String path : List.of("//health", "//metrics", "/openapi.yaml", "/forms", "/paradigms", "/protocols")) {
            api.send("GET " + path, "", 200);
        }
        api.send("POST /participants", "{\"code\": \"P01\"}", 201);
        api.send("POST /preview", AMPLIFIER, 202);
        api.await("the stream", status -> status.get("stream").isObject());
        assertThat(api.get("/channels").get("channels")).hasSize(64);
        assertThat(api.get("/quality").findValuesAsText("rating")).hasSize(64).containsOnly("good");
        api.send("DELETE /preview", "", 200);

        String screening = Served.LOOP + AMPLIFIER
                + "paradigm: screening\nparticipant: p01\ntrials: {count: 16, cueS: 0.5, holdS: 0, restS: 3}";
        api.send("POST /check", screening, 200);
        api.send("POST /session", screening, 202);
        api.awaitStage("ready");
        api.send("POST /changes", "{\"signal.badChannels\": [\"G1\"]}", 200);
        api.send("POST /start", "", 202);
        awaitEndOfRun(1);
        api.send("DELETE /session", "", 200);
        assertThat(api.get("/participants").get("participants").toString()).isEqualTo("[\"P01\"]");
        String screened = "/participants/P01/sessions/" + api.folder().getFileName();
        JsonNode result = api.get(screened + "/screening");
        assertThat(result.at("/map/channels"))
                .as("without the channel that was marked in the session")
                .hasSize(63);

        JsonNode suggested = api.get(screened + "/protocol");
        assertThat(suggested.at("/classifier/weights")).hasSameSizeAs(result.at("/combined/weights"));
        assertThat(suggested.at("/feedback/falseRateAtRest").asDouble()).isEqualTo(0.1);
        api.send("POST /check", suggested.toString(), 200);
        ObjectNode protocol =
                (ObjectNode) api.json("POST " + screened + "/protocol", "{channels: [G36], bandsHz: [[18, 22]]}", 200);
        protocol.putObject("trials").put("count", 1000).put("moveS", 2).put("restS", 2);
        api.send("PUT /protocols/mine", protocol.toString(), 200);
        api.send("PUT /protocols/mine", protocol.toString(), 409);
        assertThat(Cli.run("check", data.resolve("data/protocols/mine.yaml")).status())
                .isZero();
        api.send("POST /session?start=true", api.get("/protocols/mine").toString(), 202);
        trainWithAPauseAndAChange();

        String trained = "/participants/P01/sessions/" + api.folder().getFileName();
        assertThat(api.get("/participants/P01/sessions").findValuesAsText("paradigm"))
                .containsExactly("screening", "motor-feedback");
        assertThat(api.get("/participants/P01/learned")).isEmpty();
        JsonNode progress = api.get("/participants/P01/progress");
        assertThat(progress.at("/sessions/0/vpt").asDouble())
                .isCloseTo(api.get("/status").at("/summary/vpt").asDouble(), within(1e-9));
        assertThat(progress.at("/sessions/0/verdict").asText()).contains("The settings changed before run 2");
        api.send("GET /participants/P01/report", "", 200);
        assertThat(new String(api.send("GET " + trained + "/report", "", 200).body(), StandardCharsets.UTF_8))
                .contains("&lt;b&gt;müde")
                .doesNotContain("<b>müde");
        try (ZipInputStream zip = new ZipInputStream(new java.io.ByteArrayInputStream(
                api.send("GET " + trained + "/export?to=bdf", "", 200).body()))) {
            for (var entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Files.copy(zip, data.resolve(entry.getName()));
            }
        }
        assertThat(Cli.json("inspect", data.resolve("recording.bdf")).get("channels"))
                .hasSize(64);

        api.send("POST /stimulation/stop", "", 200);
        api.send("GET /stimulation", "", 409);
        api.send("POST /stimulation/arm", "", 409);
        String sweep = "paradigm: intensity-sweep\n" + new SweepType().demoProtocol();
        api.send("POST /session", Served.LOOP + AMPLIFIER + sweep, 202);
        api.awaitStage("ready");
        assertThat(api.get("/evoked").get("averages")).isEmpty();
        api.send("DELETE /session", "", 200);
        trainASpeller();
        // The WebSockets need a browser, and the other two a stimulator.
        api.succeeded.addAll(List.of("GET /api/v1/live", "GET /api/v1/stimulation/watch"));
        api.succeeded.addAll(List.of("GET /api/v1/stimulation", "POST /api/v1/stimulation/arm"));
        assertThat(api.succeeded).isEqualTo(OpenApi.operations());
    }

    /** In two steps, since one status can have its stage from before a run's start and its count from after. */
    private JsonNode awaitEndOfRun(int run) {
        api.await("run " + run, status -> status.at("/session/runs").asInt() == run);
        return api.awaitStage("ready");
    }

    private void trainASpeller() throws Exception {
        api.send("GET /training", "", 404);
        String models = "/participants/P01/models";
        String sweep = "[" + api.folder().getFileName() + "]";
        Path calibration = data.resolve("data/sessions/P01/spelt");
        Served.calibrateSpeller(calibration);
        assertThat(api.json("POST " + models, "{kind: esn, sessions: [spelt]}", 400)
                        .get("error")
                        .asText())
                .contains("it can train p300");
        api.send("POST " + models, "{kind: p300, sessions: []}", 400);
        api.send("POST " + models, "{kind: p300, sessions: " + sweep + "}", 404);
        api.send("POST " + models, "{kind: p300, sessions: [spelt]}", 202);
        JsonNode done = Await.value(
                "the model",
                () -> Optional.of(api.get("/training"))
                        .filter(state -> !state.get("running").asBoolean()));
        api.send("DELETE /training", "", 202);
        assertThat(done.get("error").isNull()).as("%s", done).isTrue();
        assertThat(api.get(models).get("models")).hasSize(1);
        assertThat(api.get(models).at("/models/0/simulated").asBoolean()).isTrue();
        String model = models + "/" + done.get("model").asText();
        api.send("GET " + model + "/report", "", 200);
        api.send("GET " + models + "/spelt/report", "", 404);
        assertThat(Path.of(api.get(model + "/protocol").at("/classifier/model").asText()))
                .isRegularFile();

        Path moved = Files.move(
                data.resolve("data/models/P01").resolve(done.get("model").asText()), data.resolve("moved"));
        assertThat(Cli.json("replay", calibration, "--protocol", moved.resolve("protocol.yaml"))
                        .get("text")
                        .asText())
                .isEqualTo("BRAIN");
    }

    private void trainWithAPauseAndAChange() throws Exception {
        api.awaitStage("running");
        api.await("scored trials", status -> status.at("/summary/scoredTrials").asInt() > 1);
        api.send("POST /changes", "{\"trials.count\": 3}", 409);
        api.send("GET /participants/P01/sessions", "", 409);
        api.send("POST /session", Served.FEEDBACK + AMPLIFIER, 409);
        api.command("pause", "paused");
        api.send("POST /notes", "{\"text\": \"<b>müde\"}", 202);
        api.send("POST /relearn", "", 202);
        api.command("resume", "running");
        api.command("stop", "ready");
        assertThat(api.json("POST /changes", "{\"features.channels\": [\"C9\"]}", 400)
                        .get("key")
                        .asText())
                .isEqualTo("features.channels");
        api.send(
                "POST /changes",
                "{\"features.channels\": [\"G36\", \"G37\"], \"trials.count\": 3, \"feedback.falseRateAtRest\": 0.01}",
                200);
        assertThat(api.get("/session").at("/protocol/features/channels")).hasSize(2);
        api.send("POST /start", "", 202);
        JsonNode after = awaitEndOfRun(2);
        assertThat(after.at("/session/trials")).hasSize(3);
        assertThat(api.get("/notes").findValuesAsText("text")).containsExactly("<b>müde");
        api.send("DELETE /session", "", 200);
        assertThat(Served.events(api.folder(), Event.CHANGE)).hasSize(1);
        Served.assertVerifies(api.folder());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "trials: {count: 0} | trials.count",
                "signal: {highPassHz: 9, lowPassHz: 5} | signal.highPassHz",
                "signal: {badChannels: [Oz]} | signal.badChannels",
                "classifier: {weights: [1, 2]} | classifier.weights",
                "feedback: {player: {video: absent.mp4}} | feedback.player.video",
                "feedback: {udp: [{to: nowhere}]} | feedback.udp.to",
                "trials: {cuont: 3} | trials.cuont",
                "trials: {moveMarkers: [T1], restMarkers: [T1]} | trials.moveMarkers",
                "signal: {neighbours: {G36: [G37]}} | signal.neighbours",
                "stimulation: {} | stimulation.stimulator",
                "participant: a/b | participant",
                "trails: {} | trails"
            })
    void anErrorNamesItsKey(String line, String key) throws Exception {
        assertThat(api.json("POST /session", Served.FEEDBACK + AMPLIFIER + line, 400)
                        .get("key")
                        .asText())
                .isEqualTo(key);
        assertThat(data).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"..", "../x", "x/../../y", "x\\y", "/x", ".hidden", "x\u0000"})
    void noNameLeavesTheDataFolder(String name) throws Exception {
        String quoted = Api.JSON.writeValueAsString(name);
        String escaped =
                java.net.URLEncoder.encode(name, StandardCharsets.UTF_8).replace(".", "%2E");
        api.send("POST /participants", "{\"code\": " + quoted + "}", 400);
        api.send("POST /session", Served.FEEDBACK.replace("P01", quoted) + AMPLIFIER, 400);
        api.send("PUT /protocols/" + escaped, Served.FEEDBACK, 400);
        api.send("GET /protocols/" + escaped, "", 400);
        api.send("GET /participants/" + escaped + "/sessions", "", 400);
        assertThat(data).isEmptyDirectory();
        api.send("POST /participants", "{\"code\": \"P01\"}", 201);
        api.send("GET /participants/P01/sessions/" + escaped + "/report", "", 404);
    }

    @Test
    void whatCannotBeDoneIsRefusedInWords() throws Exception {
        assertThat(api.json("POST /start", "", 409).get("error").asText()).contains("No session is open");
        api.send("GET /quality", "", 409);
        for (String body : List.of("", "null", "[]", "{\"code\": 7}", "{} {}")) {
            api.send("POST /participants", body, 400);
        }
        api.send("POST /session", Served.FEEDBACK + AMPLIFIER, 202);
        api.awaitStage("ready");
        for (String change : List.of(
                "{}",
                "{\"participant\": \"P02\"}",
                "{\"features.stepMs\": 80}",
                "{\"amplifier.speed\": 2}",
                "{\"feedback.udp\": [{\"to\": \"127.0.0.1:9\"}]}",
                "{\"trials.count.x\": 1}",
                "{\"\": 1}")) {
            api.send("POST /changes", change, 400);
        }
        api.send("POST /notes", "{\"text\": \"" + "x".repeat(2001) + "\"}", 400);
        api.send("GET /participants/P01/sessions/" + api.folder().getFileName() + "/export?to=edf", "", 409);
        api.send("DELETE /session", "", 200);
        assertThat(Served.events(api.folder(), Event.CHANGE)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "signal: {lowPassHz: 15} | features.bandsHz | signal.lowPassHz takes out most of the band from 18 to 22 Hz",
                "signal: {highPassHz: 21} | features.bandsHz | signal.highPassHz takes out",
                "trials: {moveS: 2000} | trials.moveS | lasts 2000 s",
                "trials: {restS: 3000} | trials.restS | not milliseconds"
            })
    void aSenselessSettingIsValidButDrawsACaution(String line, String key, String words) throws Exception {
        JsonNode cautions = api.json("POST /check", Served.FEEDBACK + line, 200).get("cautions");
        Cli.Result checked = Cli.run("check", Files.writeString(data.resolve("protocol.yaml"), Served.FEEDBACK + line));

        assertThat(cautions.findValuesAsText("key")).containsExactly(key);
        assertThat(cautions.at("/0/message").asText()).contains(words);
        assertThat(checked.status()).isZero();
        assertThat(checked.err()).contains(words);
    }

    @Test
    void onlyANotchThatFillsTheBandDrawsACaution() throws Exception {
        String protocol =
                "signal: {highPassHz: 1, lowPassHz: 70, notchHz: [50]}\nfeatures: {channels: [C3], bandsHz: [[40, 60], [49, 51]]}";

        assertThat(api.json("POST /check", protocol, 200).get("warnings"))
                .singleElement()
                .asString()
                .contains("49 to 51 Hz");
    }

    @Test
    void playbackIsLabelledAndKeptOffTheCurve() throws Exception {
        Path file = Patients.take(1, 1, 200, 60).write(data.resolve("take.vhdr"));
        String protocol = Served.FEEDBACK
                + "trials: {count: 5, leadInS: 5}\namplifier: {driver: file, speed: 50, path: '" + file + "'}";
        assertThat(api.json("POST /check", protocol, 200)
                        .at("/cautions/0/message")
                        .asText())
                .contains("by the clock", "S  1, S  2");
        api.send("POST /preview", protocol, 202);
        assertThat(api.await("the stream", status -> status.get("stream").isObject())
                        .at("/stream/playedBack")
                        .asBoolean())
                .isTrue();
        api.send("DELETE /preview", "", 200);
        api.send("POST /session?start=true", protocol, 202);
        assertThat(api.awaitStage("idle").at("/summary/playedBack").asBoolean()).isTrue();
        Path played = api.folder();

        assertThat(api.get("/participants/P01/sessions")
                        .at("/sessions/0/playedBack")
                        .asBoolean())
                .isTrue();
        api.send("GET /participants/P01/progress", "", 409);
        assertThat(Files.readString(played.resolve("report.html")))
                .contains("PLAYED BACK", "of 4 scored trials")
                .doesNotContain("is in control", "Learning curves");

        // As release 1 stored it.
        ObjectNode info =
                (ObjectNode) Api.JSON.readTree(played.resolve("session.json").toFile());
        info.putObject("deviceDetails");
        Api.JSON.writeValue(played.resolve("session.json").toFile(), info);
        Path own = played.resolveSibling("own");
        Practice.run(
                Protocol.parse(Served.FEEDBACK + "trials: {count: 3}"),
                PatientSettings.of(64, 1, 1).at(200),
                30,
                own);
        assertThat(api.get("/participants/P01/progress").findValuesAsText("name"))
                .containsExactly("own");
        JsonNode both = Cli.json("report", played, own, "--out", data.resolve("both.html"));
        assertThat(both.findValuesAsText("name")).containsExactly("own");
        assertThat(both.get("notes").toString()).contains("played back, and is left out");
    }

    @Test
    void aScreenThatLagsIsTrouble() throws Exception {
        api.send("POST /session", Served.FEEDBACK + "amplifier: {driver: simulated}", 202);
        assertThat(api.awaitStage("ready").at("/session/screenDelayMs").isNull())
                .isTrue();

        ((OpenSession) api.bedside.connection())
                .course()
                .onEvent(Event.now(Event.SCREEN_DELAY, Event.Origin.SERVER, Map.of("delayMs", 400.2)));

        JsonNode status = api.get("/status");
        assertThat(status.at("/session/screenDelayMs").asInt()).isEqualTo(400);
        assertThat(status.get("troubles").findValuesAsText("title")).contains("The patient's screen lags by 400 ms");
    }

    @Test
    void aDamagedSessionIsListedWithItsProblem() throws Exception {
        Files.writeString(
                Files.createDirectories(data.resolve("data/sessions/P01/old")).resolve("session.json"), "{");
        assertThat(api.get("/participants/P01/sessions")
                        .at("/sessions/0/problem")
                        .asText())
                .contains("damaged");
    }
}
