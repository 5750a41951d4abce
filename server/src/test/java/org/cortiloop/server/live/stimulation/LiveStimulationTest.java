package org.cortiloop.server.live.stimulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.decoders.classify.Labelling;
import org.cortiloop.decoders.linear.BandModel;
import org.cortiloop.decoders.linear.LinearRule;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.AmplifierStatus.State;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.lsl.LslOutlet;
import org.cortiloop.drivers.lsl.LslScope;
import org.cortiloop.drivers.lsl.OutletSettings;
import org.cortiloop.drivers.net.StreamOutlet;
import org.cortiloop.drivers.rda.RdaDriver;
import org.cortiloop.drivers.rda.RdaOutlet;
import org.cortiloop.drivers.relay.Relay;
import org.cortiloop.drivers.stg.StandInStg;
import org.cortiloop.drivers.testing.CapturingSink;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.dsp.testing.SparePort;
import org.cortiloop.feedback.guard.Refusal;
import org.cortiloop.feedback.testing.Browser;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Tap;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.live.SteppedSession;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Pages;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LiveStimulationTest {
    /** Asks for a stimulus whenever it may. */
    static final String EAGER = """
            amplifier: {driver: simulated}
            features: {channels: [G36], bandsHz: [[18, 22]]}
            trials: {leadInS: 0}
            loop: {warmUp: false, staleMs: 600000}
            stimulation:
              stimulator: {driver: simulated, loadMs: 20}
              policy: below
              threshold: 100
              electrode: {output: 1, diameterMm: 4}
              pulse: {amplitudeMa: 2, phaseUs: 200}
              rateHz: 5
              limits: {maxAmplitudeMa: 8, maxRateHz: 50, maxSessionChargeUc: 2000, maxTrainS: 10, maxDutyCycle: 1, maxDataAgeMs: 2000}
            """;

    @TempDir
    Path folder;

    @Test
    void startAloneGivesNoPulseAndWithTheFlagTheSessionIsRecordedAndVerifies() throws IOException {
        Path protocol = write(EAGER);
        assertThat(Cli.json("run", protocol, "--start", "--duration", 1.5, "--port", 0, "--out", folder.resolve("off"))
                        .get("stimuli")
                        .asInt())
                .isZero();
        Path session = folder.resolve("on");
        assertThat(Cli.json(
                                "run",
                                protocol,
                                "--start",
                                "--arm-simulated",
                                "--duration",
                                7,
                                "--port",
                                0,
                                "--out",
                                session)
                        .get("stimuli")
                        .asInt())
                .isPositive();
        assertThat(session.resolve("events.jsonl"))
                .content()
                .containsSubsequence("\"armed\"", "\"given\":true", "\"disarmed\"", "\"end\"");
        assertThat(session.resolve("signal.vmrk")).content().contains("Stimulus,Pulse 2 mA,");
        assertThat(Cli.json("verify", session).get("identical").asBoolean()).isTrue();
        Cli.json(
                "replay",
                session,
                "--protocol",
                write(EAGER.replace("rateHz: 5", "rateHz: 2")),
                "--out",
                folder.resolve("other"));
        assertThat(Cli.json("verify", folder.resolve("other")).get("identical").asBoolean())
                .isTrue();

        Path events = session.resolve("events.jsonl");
        Files.writeString(events, Files.readString(events).replaceFirst("\"askedMa\":2.0", "\"askedMa\":3.0"));
        assertThat(Cli.run("verify", session).out()).contains("stimulus 3.0 mA");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "gap",
                "reconnect",
                "restart",
                "stop",
                "change",
                "relearn",
                "exception",
                "recorder",
                "console",
                "silence"
            })
    void troubleDisarmsAndNothingArmsAgain(String trouble) throws Exception {
        try (Rig rig = new Rig(
                EAGER.replace("maxDataAgeMs: 2000", "maxDataAgeMs: " + (trouble.equals("silence") ? 900 : 2000)),
                false)) {
            rig.feedUntil(rig::tryToArm);
            rig.feedUntil(() -> rig.figure("given") > 0);
            rig.cause(trouble);
            if (trouble.equals("silence")) {
                rig.session.letPass(1000);
                Await.until("disarming", () -> !rig.isArmed());
            }
            rig.feedUntil(() -> !rig.isArmed());
            long given = rig.figure("given");
            AtomicInteger blocks = new AtomicInteger();
            rig.feedUntil(() -> blocks.incrementAndGet() > 40);
            assertThat(rig.isArmed()).isFalse();
            assertThat(rig.figure("given")).isEqualTo(given);
        }
    }

    @Test
    void troubleBeforeTheFlagHasArmedCancelsItAndSaysSo() throws IOException {
        try (Rig rig = new Rig(EAGER, true)) {
            rig.stimulation.armSimulatedWhenReady();
            rig.cause("gap");
            AtomicInteger blocks = new AtomicInteger();
            rig.feedUntil(() -> blocks.incrementAndGet() > 20 && !rig.session.warnings.isEmpty());

            assertThat(rig.session.warnings).first().asString().contains("--arm-simulated has lapsed", "had a gap");
            assertThat(rig.isArmed()).isFalse();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"go", "relax"})
    void aCueProgramThatDiesDisarms(String lastCue) throws Exception {
        String cued = EAGER.replace(
                "{leadInS: 0}", "{moveMarkers: go, restMarkers: relax, longestMoveS: 8, longestRestS: 8}");
        try (Rig rig = new Rig(cued, false)) {
            rig.session.live.command(Event.START);
            rig.feedUntil(rig::tryToArm);
            rig.session.inlet.onMarker(new Marker(0, 1, "", lastCue));
            rig.feedUntil(() -> !rig.isArmed());
            assertThat(rig.stimulation.status()).containsEntry("disarmedBecause", "The cue program has fallen silent.");
        }
    }

    @Test
    void aRealStimulatorArmsOnlyByAPersonAndOnlyOnAPatient() throws Exception {
        StandInStg device = new StandInStg(folder);
        String real = real(device);
        assertThat(Cli.run("run", write(real), "--start", "--arm-simulated", "--port", 0, "--out", folder.resolve("no"))
                        .err())
                .contains("a person arms a real one");
        try (Rig rig = new Rig(real, true)) {
            assertThatThrownBy(() -> rig.stimulation.arm(true)).hasMessageContaining("No console");
            rig.stimulation.onConsoleSeen();
            assertThatThrownBy(() -> rig.stimulation.arm(true)).hasMessageContaining("never arms on a simulated");
        }
        Path model = modelOfSimulatedData();
        try (Rig rig = new Rig(
                real.replace("  policy: below\n  threshold: 100\n", "") + "classifier: {model: '" + model + "'}",
                false)) {
            rig.feedUntil(
                    () -> rig.session.warnings.stream().anyMatch(text -> text.contains("trained on SIMULATED data")));
            rig.stimulation.onConsoleSeen();
            assertThatThrownBy(() -> rig.stimulation.arm(true)).hasMessageContaining("model of simulated data");
        }
        try (Rig rig = new Rig(real, false);
                Cli.Child emulator = Cli.start("emulate", "brainamp-rda", "--port", 0)) {
            emulator.awaitOutput("Serving");
            rig.stimulation.onConsoleSeen();
            assertThatThrownBy(() -> rig.stimulation.arm(true)).hasMessageContaining("emulator is running");
        }
        assertThat(device.log()).noneMatch(line -> line.startsWith("played"));
    }

    @Test
    void aRealStimulatorDoesNotArmOnAPublishedRecordingNorBehindAChainOfRelays() throws Exception {
        String real = real(new StandInStg(folder));
        ChannelLayout layout = unlabelledNoise().stream().layout();
        Path recording = Signals.write(folder.resolve("a.vhdr"), layout, Signals.noise(layout, 180_000, 1), List.of());
        int port = SparePort.next();
        Path player = Files.writeString(
                folder.resolve("player.yaml"),
                "amplifier: {driver: file, path: '" + recording
                        + "'}\nfeatures: {channels: [G36], bandsHz: [[18, 22]]}\n"
                        + "loop: {warmUp: false, staleMs: 600000}\npublish: {lsl: {name: Bed1, port: " + port + "}}");
        AtomicBoolean done = new AtomicBoolean();
        CapturingSink far = new CapturingSink();
        try (Cli.Child run = Cli.start(
                        List.of(), Cli.QUICK_START, "run", player, "--port", 0, "--out", folder.resolve("played"));
                StreamOutlet rda = new RdaOutlet(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
                StreamOutlet lsl = new LslOutlet(new OutletSettings("Bed2", LslScope.MACHINE, null, 0), List.of());
                Amplifier last = client("lsl, name: Bed2", lsl.address())) {
            run.awaitOutput("Console");
            Amplifier first = client("lsl, name: Bed1", ":" + port);
            Amplifier second = client("brainamp-rda", rda.address());
            List<Thread> relays = List.of(
                    new Thread(() -> Relay.run(first, rda, done::get, news -> {})),
                    new Thread(() -> Relay.run(second, lsl, done::get, news -> {})));
            relays.forEach(Thread::start);
            try {
                last.start(far);
                Await.until("the signal at the chain's end", () -> far.frameCount() > 0);
            } finally {
                done.set(true);
                for (Thread relay : relays) {
                    relay.join();
                }
            }
            assertThat(EmulatorNotice.isPosted()).isTrue();
        }
        assertThat(far.streams.get(0).simulated()).isFalse();
        try (Rig rig = new Rig(real, far.streams.get(0))) {
            rig.stimulation.onConsoleSeen();
            assertThatThrownBy(() -> rig.stimulation.arm(true)).hasMessageContaining("simulated or recorded signal");
        }
    }

    @Test
    void aStreamThatComesBackAsARecordingEndsTheSession() throws IOException {
        try (Rig rig = new Rig(EAGER, false)) {
            rig.session.inlet.onStream(rig.stream.asPlayedBack());
            assertThat(rig.session.live.state().ending().reason()).contains("another source");
        }
    }

    @Test
    void theSyncOutputIsHeldForTwoSamplesOfTheAmplifier() throws Exception {
        StandInStg device = new StandInStg(folder);
        try (Rig rig = new Rig(real(device), false)) {
            rig.feedUntil(rig::tryToArm);
            rig.feedUntil(() -> rig.figure("given") > 0);
        }
        assertThat(device.sync()).isEqualTo("3x200 3x200 1x1600 0x20");
    }

    @Test
    void pulsesInEveryStepAreCutIntoTrainsAndThenDisarmAsCheckForetells() throws IOException {
        String yaml = EAGER.replace("rateHz: 5\n", "rateHz: 25\n  blanking: {ms: 1}\n")
                .replace("maxTrainS: 10, maxDutyCycle: 1", "maxTrainS: 1, maxDutyCycle: 0.5");
        Cli.Result check = Cli.run("check", write(yaml));
        assertThat(check.out()).contains("cut off after 1 s and then rests for 1 s", "highest rate for 10 s disarms");
        assertThat(check.err()).contains("join into trains");
        try (Rig rig = new Rig(yaml, false)) {
            rig.feedUntil(rig::tryToArm);
            rig.feedUntil(() -> !rig.isArmed());
            assertThat(rig.stimulation.status().get("disarmedBecause"))
                    .asString()
                    .contains("maxRunS");
            assertThat(rig.figure("given")).as("of 250 steps").isBetween(10L, 150L);
        }
    }

    @Test
    void aPersonArmsAndStopsInTheConsoleAndKillingTheServerMidTrainLeavesTheDeviceStoppedAndEmpty() throws Exception {
        StandInStg device = new StandInStg(folder);
        EmulatorOptions realTime = new EmulatorOptions(0, 40, 1, Set.of());
        try (Emulator<RdaDriver.Settings> amplifier = new RdaDriver()
                        .emulate(LiveStimulationTest::unlabelledNoise, realTime)
                        .orElseThrow();
                Browser browser = Browser.launch()) {
            Path protocol = write(EAGER.replace(
                            "amplifier: {driver: simulated}",
                            "amplifier: {driver: brainamp-rda, port: "
                                    + amplifier.settings().port() + ", stallMs: 60000}")
                    .replace("{driver: simulated, loadMs: 20}", "{driver: stg4008, bridge: '" + device.bridge + "'}")
                    .replace("amplitudeMa: 2, phaseUs: 200", "amplitudeMa: 1, phaseUs: 3200, count: 400, trainHz: 50")
                    .replace("rateHz: 5\n", "rateHz: 0.1\n")
                    .replace("maxAmplitudeMa: 8", "maxAmplitudeMa: 8, maxShannonK: 2"));
            // A folder of its own for temporary files, so that no emulator of another test keeps it from arming.
            try (Cli.Child server = Cli.start(
                    List.of(),
                    Stream.concat(Cli.QUICK_START.stream(), Stream.of("-Djava.io.tmpdir=" + folder))
                            .toList(),
                    "run",
                    protocol,
                    "--start",
                    "--port",
                    0,
                    "--out",
                    folder.resolve("session"))) {
                Page console = Pages.console(browser, server);
                console.waitForSelector("body[data-stage=running]");
                Pages.askToArm(console);
                assertThat(console.innerText("#arm-dialog"))
                        .contains("Shannon k 1.91", "maxShannonK is raised to 2", "a minute");
                console.click("#arm-yes");
                assertThat(console.isVisible("#arm-dialog"))
                        .as("without the acknowledgement")
                        .isTrue();
                console.check("#acknowledge");
                Pages.confirmArming(console);
                device.await("played");
                Path events = folder.resolve("session/events.jsonl");
                console.waitForCondition(() -> org.assertj.core.util.Files.contentOf(events.toFile(), "UTF-8")
                        .contains("\"armed\""));
                assertThat(events).content().containsPattern("\"armed\".*\"peer\":\"127.0.0.1\".*\"via\":\"console\"");
                assertThat(browser.errors()).isEmpty();
            }
        }
        device.await("disconnected");
        assertThat(device.log()).endsWith("cut between pulses", "emptied", "disconnected empty");
    }

    @Test
    void theKeyStopsAndClosingTheLastConsoleDisarms() throws Exception {
        Path session = folder.resolve("session");
        try (Browser browser = Browser.launch();
                Cli.Child server = Cli.start("run", write(EAGER), "--start", "--port", 0, "--out", session)) {
            Page console = Pages.console(browser, server);
            console.waitForSelector("body[data-stage=running]");
            Pages.askToArm(console);
            Pages.confirmArming(console);
            // The key stops by the socket and by a request, and the slower of the two would end the next arming.
            console.waitForResponse(
                    "**/stimulation/stop", () -> console.keyboard().press("Escape"));
            server.awaitOutput("disarmed. The operator stopped stimulation");
            Pages.askToArm(console);
            Pages.confirmArming(console);
            console.close();
            server.awaitOutput("disarmed. The last console");
            assertThat(server.interrupt().status()).isZero();
        }
        assertThat(Cli.json("verify", session).get("identical").asBoolean()).isTrue();
    }

    private static String real(StandInStg device) {
        return EAGER.replace("{driver: simulated, loadMs: 20}", "{driver: stg4008, bridge: '" + device.bridge + "'}");
    }

    private Amplifier client(String driverAndKeys, String address) throws IOException {
        String port = address.substring(address.indexOf(':') + 1);
        return AmplifierChoice.read(
                        write("amplifier: {driver: " + driverAndKeys + ", stallMs: 60000, port: " + port + "}"))
                .create();
    }

    private Path modelOfSimulatedData() throws IOException {
        Path file = folder.resolve("model.json");
        Labelling.TrialClass any = new Labelling.TrialClass("rest", List.of());
        ModelFile.write(
                file,
                "lda",
                BandModel.VERSION,
                new BandModel(
                        new Labelling(List.of(any, any), 1, 0),
                        new Inputs(1000, List.of("G36"), List.of(), 1, 500, 40, true),
                        List.of(new Band(18, 22)),
                        List.of(),
                        16,
                        new LinearRule(new double[] {-1}, 0)));
        return file;
    }

    private static SignalSource unlabelledNoise() {
        ChannelLayout layout = ChannelLayout.ofVoltages(List.of("G36"), 1000);
        AtomicLong seed = new AtomicLong();
        return new SignalSource() {
            @Override
            public StreamInfo stream() {
                return new StreamInfo(layout, "noise", false);
            }

            @Override
            public int deliver(int frameCount, FrameSink sink) {
                sink.onFrames(Signals.noise(layout, frameCount, seed.incrementAndGet()), frameCount, System.nanoTime());
                return frameCount;
            }
        };
    }

    private Path write(String protocol) throws IOException {
        return Files.writeString(folder.resolve("p.yaml"), protocol);
    }

    /** A live session whose driver and console are the test. */
    private final class Rig implements AutoCloseable, Tap {
        private final SteppedSession session;
        private final Stimulation stimulation;
        private final StreamInfo stream;
        private volatile String broken = "";

        Rig(String yaml, boolean simulated) throws IOException {
            this(yaml, new StreamInfo(unlabelledNoise().stream().layout(), "a test", simulated));
        }

        Rig(String yaml, StreamInfo stream) throws IOException {
            this.stream = stream;
            session = new SteppedSession(
                    Protocol.parse(yaml),
                    Files.createTempDirectory(folder, "session"),
                    stream,
                    this,
                    cue -> failIf("exception"));
            stimulation = session.live.stimulation().orElseThrow();
        }

        void cause(String trouble) {
            broken = trouble;
            switch (trouble) {
                case "gap" -> session.inlet.onGap(1);
                case "reconnect" -> session.inlet.onStatus(new AmplifierStatus(State.UNREACHABLE, "Lost."));
                case "restart" -> session.inlet.onStream(stream);
                case "stop", "relearn" -> session.live.command(trouble);
                case "change" ->
                    session.live.submit(Event.now(
                            Event.CHANGE, Event.Origin.OPERATOR, Map.of("settings", Map.of("trials.count", 3))));
                default -> assertThat(trouble).isIn("exception", "recorder", "console", "silence");
            }
        }

        void feedUntil(BooleanSupplier done) {
            Await.until("the session to get there", () -> {
                if (!broken.equals("console")) {
                    stimulation.onConsoleSeen();
                }
                session.deliver(40);
                return done.getAsBoolean();
            });
        }

        boolean tryToArm() {
            try {
                stimulation.arm(false);
                return true;
            } catch (Refusal notYet) {
                return false;
            }
        }

        boolean isArmed() {
            return (Boolean) stimulation.status().get("armed");
        }

        long figure(String name) {
            return (Long) stimulation.status().get(name);
        }

        @Override
        public void onDecision(Decision decision, long dataAgeNs) {
            failIf("recorder");
        }

        private void failIf(String trouble) {
            if (broken.equals(trouble)) {
                throw new IllegalStateException("planted");
            }
        }

        @Override
        public void close() {
            session.close();
        }
    }
}
