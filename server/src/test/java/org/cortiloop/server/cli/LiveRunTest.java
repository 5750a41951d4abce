package org.cortiloop.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.rda.RdaDriver;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.SimulatedPatient;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.dsp.testing.SparePort;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LiveRunTest {
    private static final String PROTOCOL = """
            features: {channels: [G36], bandsHz: [[18, 22]]}
            trials: {count: 4, moveS: 2, restS: 2}
            """;

    @TempDir
    Path folder;

    private Emulator<RdaDriver.Settings> emulator;

    @AfterEach
    void closeEmulator() {
        if (emulator != null) {
            emulator.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"inline", "sleeping", "spinning"})
    void everyStepReachesAListenerAndTheSessionEndsWithItsRun(String waiting) throws Exception {
        try (DatagramSocket listener = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            // Room for the whole run, should this thread be held up.
            listener.setReceiveBufferSize(1 << 20);
            Path protocol = protocol(
                    waiting.equals("inline")
                            ? "{driver: simulated, speed: 10}"
                            : emulated(LiveRunTest::patientWhoKnowsTheSchedule),
                    "waiting: " + waiting,
                    "feedback: {udp: [{to: '127.0.0.1:" + listener.getLocalPort() + "'}]}");
            CompletableFuture<JsonNode> summary = CompletableFuture.supplyAsync(
                    () -> Cli.json("run", protocol, "--start", "--port", 0, "--out", session()));
            listener.setSoTimeout(60_000);
            for (int seq = 13; seq <= 450; seq++) {
                DatagramPacket packet = new DatagramPacket(new byte[512], 512);
                listener.receive(packet);
                assertThat(new String(packet.getData(), 0, packet.getLength(), StandardCharsets.US_ASCII))
                        .startsWith("{\"v\":1,\"seq\":" + seq + ",\"sample\":" + 40 * seq + ",")
                        .endsWith("\"simulated\":true}");
            }
            assertThat(summary.get().get("ended").asText()).isEqualTo("The run is finished.");
            assertThat(summary.get().get("scoredTrials").asInt()).isEqualTo(3);
            assertThat(summary.get().get("twv").asDouble()).isEqualTo(1);
        }
        assertVerifies();
    }

    @ParameterizedTest
    @ValueSource(strings = {"skip", "restart"})
    void aBreakInTheStreamIsARecordedGapThatSpoilsItsWindows(String quirk) throws IOException {
        JsonNode summary = Cli.json(
                "run", protocol(emulated(quirk), "", ""), "--start", "--duration", 7, "--port", 0, "--out", session());
        assertThat(summary.get("samples").asInt()).isEqualTo(7000);
        assertThat(summary.get("invalidSteps").asInt()).isEqualTo(12);
        assertThat(session().resolve("events.jsonl"))
                .content()
                .contains("{\"type\":\"gap\",\"origin\":\"amplifier\",\"sample\":3960,");
        assertVerifies();
    }

    @ParameterizedTest
    @CsvSource({"other-channels, 60000, 60, restarted with other channels", "stall, 1000, 3, has stalled"})
    void anAmplifierThatChangesOrStallsEndsAnUnattendedSessionInOrder(
            String quirk, int stallMs, int giveUpS, String words) throws IOException {
        Cli.Result result = Cli.run(
                "run",
                protocol(emulated(quirk).replace("60000}", stallMs + "}"), "giveUpS: " + giveUpS, ""),
                "--start",
                "--port",
                0,
                "--out",
                session(),
                "--json");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.json().get("error").asText()).contains(words);
        assertVerifies();
    }

    @Test
    void anUnreachableAmplifierGetsOneSentenceAndLeavesNoFolder() throws IOException {
        String amplifier = "{driver: brainamp-rda, port: " + SparePort.next() + "}";
        Cli.Result result = Cli.run("run", protocol(amplifier, "", ""), "--port", 0, "--out", session());
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).hasLineCount(1).contains("was refused");
        assertThat(session()).doesNotExist();
    }

    @Test
    void aChannelThatTheAmplifierLacksIsBadInput() throws IOException {
        Path protocol = protocol(emulated(), "", "signal: {badChannels: [C3]}");
        Cli.Result result = Cli.run("run", protocol, "--start", "--port", 0, "--out", session());
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).hasLineCount(1).contains("There is no channel 'C3'; the channels are G1,");
    }

    @Test
    void aFolderThatIsNotEmptyIsRefused() throws IOException {
        Cli.Result result = Cli.run("run", protocol("{driver: simulated}", "", ""), "--port", 0, "--out", folder);
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("is not empty");
    }

    @Test
    void aScriptCanStartARunAndReadMetricsAndASignalClosesTheSession() throws Exception {
        Path protocol = protocol("{driver: simulated, speed: 3}", "", "");
        Files.writeString(protocol, Files.readString(protocol).replace("count: 4", "count: 1000"));
        try (Cli.Child server = Cli.start("run", protocol, "--port", 0, "--out", session(), "--json")) {
            URI root = URI.create(server.awaitOutput("http://[\\d.:]+/"));
            Await.until("samples", () -> fetch(root, "health", "GET").contains("\"ok\""));
            fetch(root, "api/v1/start", "POST");
            Await.until(
                    "a movement phase",
                    () -> fetch(root, "api/v1/status", "GET").contains("\"phase\":\"move\""));
            assertThat(fetch(root, "metrics", "GET"))
                    .containsPattern("cortiloop_steps_total [1-9]")
                    .contains(
                            "cortiloop_stage_seconds_bucket{stage=\"decode\"",
                            "cortiloop_data_age_seconds",
                            "cortiloop_ring_depth",
                            "cortiloop_missed_deadlines_total");
            Cli.Result result = server.interrupt();
            assertThat(result.status()).isZero();
            assertThat(result.json().get("ended").asText()).isEqualTo("The operator ended the session.");
        }
        assertVerifies();
    }

    @Test
    void aDiskThatTakesNoMoreStopsTheRunAndKeepsWhatWasWritten() throws Exception {
        Prerequisites.require(Files.isExecutable(Path.of("/bin/sh")), "A POSIX shell");
        List<String> limited = List.of("/bin/sh", "-c", "ulimit -f 2000 && exec \"$@\"", "sh");
        try (Cli.Child server = Cli.start(
                limited,
                Cli.QUICK_START,
                "run",
                protocol("{driver: simulated, speed: 4}", "", ""),
                "--start",
                "--port",
                0,
                "--out",
                session())) {
            Cli.Result result = server.await();
            assertThat(result.status()).isEqualTo(1);
            assertThat(result.err()).contains("Writing the session failed, so the session was stopped");
        }
        JsonNode verdict = Cli.json("verify", session());
        assertThat(verdict.get("complete").asBoolean()).isFalse();
        assertThat(verdict.get("steps").asInt())
                .as("made by the scalar kernels, and checked by the vector ones")
                .isGreaterThan(50);
    }

    private void assertVerifies() {
        JsonNode verdict = Cli.json("verify", session());
        assertThat(verdict.get("identical").asBoolean()).isTrue();
        assertThat(verdict.get("complete").asBoolean()).isTrue();
        assertThat(verdict.get("steps").asInt()).isPositive();
    }

    private Path session() {
        return folder.resolve("session");
    }

    private String emulated(String... quirks) {
        return emulated(() -> new SimulatedPatient(PatientSettings.of(64, 1, 1)), quirks);
    }

    private String emulated(Supplier<SignalSource> patient, String... quirks) {
        emulator = new RdaDriver()
                .emulate(patient, new EmulatorOptions(0, 40, 10, Set.of(quirks)))
                .orElseThrow();
        return "{driver: brainamp-rda, port: " + emulator.settings().port() + ", stallMs: 60000}";
    }

    /** Cues from a decoding thread of its own would reach the patient at other samples in every run. */
    private static SignalSource patientWhoKnowsTheSchedule() {
        SimulatedPatient patient = new SimulatedPatient(PatientSettings.of(64, 1, 1));
        return new SignalSource() {
            private long ms;

            @Override
            public StreamInfo stream() {
                return patient.stream();
            }

            @Override
            public int deliver(int frameCount, FrameSink sink) {
                patient.onCue(Cue.of(ms % 4000 >= 2000));
                ms += frameCount;
                return patient.deliver(frameCount, sink);
            }
        };
    }

    private Path protocol(String amplifier, String loop, String more) throws IOException {
        return Files.writeString(
                folder.resolve("p.yaml"),
                PROTOCOL + "amplifier: " + amplifier + "\nloop: {warmUp: false, staleMs: 600000, bufferS: 120, " + loop
                        + "}\n" + more);
    }

    private static String fetch(URI root, String path, String method) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(root.resolve(path))
                .method(method, HttpRequest.BodyPublishers.noBody())
                .build();
        return Http.CLIENT.send(request, HttpResponse.BodyHandlers.ofString()).body();
    }

    private static final class Http {
        static final HttpClient CLIENT =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    }
}
