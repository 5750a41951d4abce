package org.cortiloop.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.dsi.DsiStreamerDriver;
import org.cortiloop.drivers.dsi.StreamerRig;
import org.cortiloop.drivers.recording.ReadOptions;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.SimulatedPatient;
import org.cortiloop.drivers.testing.CapturingSink;
import org.cortiloop.drivers.testing.Keys;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.dsp.testing.SparePort;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeviceCommandsTest {
    private static final String LOOP =
            "features: {channels: [G1], bandsHz: [[18, 22]]}\nloop: {warmUp: false, staleMs: 600000, bufferS: 120, giveUpS: 60}\n";

    @TempDir
    Path folder;

    private Path protocol(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name + ".yaml"), text);
    }

    @Test
    void devicesListsEveryDriverWithItsKeys() {
        JsonNode drivers = Cli.json("devices").get("drivers");
        assertThat(drivers.findValuesAsText("name"))
                .containsExactly(
                        "brainamp-rda", "dsi-serial", "dsi-streamer", "file", "gusbamp", "lsl", "pentusa", "simulated");
        assertThat(drivers.get(0).get("keys").toString()).contains("host", "delayMs");
    }

    @Test
    void probeNeedsOnlyTheAmplifierSectionAndFailsWithTheDevicesWords() throws IOException {
        JsonNode found =
                Cli.json("probe", protocol("fast", "amplifier: {driver: simulated, speed: 20}"), "--duration", 4);
        assertThat(found.get("simulated").asBoolean()).isTrue();
        assertThat(found.get("quality")).hasSize(64);
        assertThat(found.get("samples").asInt()).isEqualTo(4000);
        assertThat(Cli.run("probe", folder.resolve("fast.yaml"), "--duration", 1)
                        .out())
                .startsWith("SIMULATED DATA")
                .contains("0 lost");

        try (StreamerRig silent = new StreamerRig()) {
            Cli.Result result = Cli.run(
                    "probe",
                    protocol("silent", "amplifier: " + Keys.json("dsi-streamer", silent.settings(1000))),
                    "--wait",
                    1,
                    "--json");
            assertThat(result.status()).isEqualTo(1);
            assertThat(result.json().get("error").asText()).containsAnyOf("press Start", "did not answer");
        }
        assertThat(Cli.run("probe", protocol("none", "amplifier: {driver: gusbamp, library: nowhere}"))
                        .status())
                .isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"rda", "lsl"})
    void aRelayPassesOnEveryBitMarkerAndGap(String wire) throws Exception {
        try (StreamerRig rig = new StreamerRig();
                Cli.Child relay = Cli.start(
                        "relay",
                        protocol("near", "amplifier: " + Keys.json("dsi-streamer", rig.settings(60_000))),
                        "--as",
                        wire,
                        "--port",
                        0,
                        "--json")) {
            String port = relay.awaitOutput("(?<= at 127.0.0.1:)\\d+(?=\\. Ctrl)");
            Await.until("the relay to connect", rig::isStreaming);
            Path far = protocol(
                    "far",
                    wire.equals("rda")
                            ? "amplifier: {driver: brainamp-rda, stallMs: 60000, port: " + port + "}"
                            : "amplifier: {driver: lsl, markers: Cortiloop-relay-markers, stallMs: 60000, port: " + port
                                    + "}");
            CapturingSink sink = new CapturingSink();
            try (Amplifier amplifier = AmplifierChoice.read(far).create()) {
                amplifier.start(sink);
                Await.until("the far side to hear", () -> {
                    rig.send(new float[7], new int[1]);
                    // A marker stream that is slow to answer is warned of, and so is its coming.
                    return sink.frameCount() > 0
                            && sink.warnings.stream()
                                                    .filter(text -> text.contains("arker"))
                                                    .count()
                                            % 2
                                    == 0;
                });
                float[] frames = {0.3f, -0.6f, 0.9f, 1e-20f, 9830.1f, 6, 7, 1, 2, 3, 4, 5, 6, 7};
                rig.lose();
                rig.send(frames, new int[] {0, 5});
                Await.until("the frames", () -> sink.frame(sink.frameCount() - 1)[0] == 1);

                long last = sink.frameCount() - 1L;
                assertThat(sink.frame((int) last - 1)).containsExactly(Arrays.copyOf(frames, 7));
                assertThat(sink.markers)
                        .extracting(marker -> marker.label() + "@" + marker.sample())
                        .containsExactly("5@" + last);
                assertThat(sink.gaps).extracting(Gap::sample).containsExactly(last - 1);
                assertThat(sink.streams.get(0).layout().names())
                        .isEqualTo(rig.layout().names());
            }
            assertThat(relay.interrupt().json().get("lostSamples").asInt()).isEqualTo(300);
        }
    }

    @Test
    void aSessionRecordsTheDelayTheReferenceAndTheTrueRateAndStillVerifies() throws IOException {
        DsiStreamerDriver driver = new DsiStreamerDriver();
        Path session = folder.resolve("session");
        try (Emulator<DsiStreamerDriver.Settings> emulator = driver.emulate(
                        () -> new SimulatedPatient(PatientSettings.of(64, 1, 1)),
                        new EmulatorOptions(0, 40, 10, Set.of()))
                .orElseThrow()) {
            JsonNode summary = Cli.json(
                    "run",
                    protocol(
                            "dsi",
                            LOOP + "amplifier: {driver: dsi-streamer, stallMs: 60000, port: "
                                    + emulator.settings().port() + "}"),
                    "--start",
                    "--duration",
                    8,
                    "--port",
                    0,
                    "--out",
                    session);

            assertThat(summary.get("deviceDelayMs").asDouble()).isEqualTo(53.3);
            assertThat(Files.readString(session.resolve("events.jsonl")))
                    .contains("\"trueRateHz\":" + summary.get("trueRateHz").asDouble());
        }
        JsonNode info =
                new ObjectMapper().readTree(session.resolve("session.json").toFile());
        assertThat(info.at("/deviceDetails/reference").asText()).isEqualTo("Pz");
        assertThat(info.get("simulated").asBoolean()).isTrue();
        assertThat(Cli.json("verify", session).get("identical").asBoolean()).isTrue();
    }

    @Test
    void aRunRefusesToGoOnWithOtherChannels() throws IOException {
        try (Emulator<DsiStreamerDriver.Settings> emulator = new DsiStreamerDriver()
                .emulate(
                        () -> new SimulatedPatient(PatientSettings.of(64, 1, 1)),
                        new EmulatorOptions(0, 10, 10, Set.of("other-channels")))
                .orElseThrow()) {
            Cli.Result result = Cli.run(
                    "run",
                    protocol("dsi", LOOP + "amplifier: " + Keys.json("dsi-streamer", emulator.settings())),
                    "--start",
                    "--port",
                    0,
                    "--out",
                    folder.resolve("session"));
            assertThat(result.status()).isEqualTo(1);
            assertThat(result.err()).contains("other channels");
        }
    }

    @Test
    void aPublishedSessionCanBeWatchedByLsl() throws Exception {
        int port = SparePort.next();
        Path session = folder.resolve("session");
        Path published = protocol(
                "published",
                LOOP
                        + "amplifier: {driver: simulated, speed: 5}\ntrials: {count: 1000, moveS: 1, restS: 1}\npublish: {lsl: {name: Bed1, port: "
                        + port + "}}");
        CapturingSink sink = new CapturingSink();
        try (Cli.Child run = Cli.start("run", published, "--start", "--port", 0, "--out", session)) {
            run.awaitOutput("Console");
            try (Amplifier inlet = AmplifierChoice.read(protocol(
                            "inlet",
                            "amplifier: {driver: lsl, name: Bed1, markers: Bed1-markers, stallMs: 60000, port: " + port
                                    + "}"))
                    .create()) {
                inlet.start(sink);
                Await.until(
                        "both phases",
                        () -> sink.markers.stream().map(Marker::label).toList().containsAll(List.of("move", "rest")));
                int heard = sink.frameCount();
                Await.until("the frames of those markers", () -> sink.frameCount() > heard);
            }
            assertThat(run.interrupt().status()).isZero();
        }
        assertThat(sink.streams.get(0).simulated()).isTrue();
        assertThat(sink.gaps).isEmpty();
        try (Recording recorded = Recordings.open(session, ReadOptions.NONE)) {
            Marker move = sink.markers.stream()
                    .filter(marker -> marker.label().equals("move"))
                    .findFirst()
                    .orElseThrow();
            List<List<Float>> atMoves = new ArrayList<>();
            for (Marker marker : recorded.markers().stream()
                    .filter(marker -> marker.label().equals("move"))
                    .toList()) {
                float[] frame = new float[64];
                recorded.read(marker.sample(), 1, frame);
                atMoves.add(List.of(frame[0], frame[63]));
            }
            assertThat(atMoves)
                    .contains(List.of(sink.frame((int) move.sample())[0], sink.frame((int) move.sample())[63]));
        }
    }
}
