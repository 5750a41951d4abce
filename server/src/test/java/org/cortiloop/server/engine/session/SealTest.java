package org.cortiloop.server.engine.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.replay.Playback;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SealTest {
    private static final ChannelLayout LAYOUT = ChannelLayout.ofVoltages(List.of("C3", "C4"), 200);
    private static final int BYTES_PER_S = 200 * 2 * Float.BYTES;
    private static final Protocol PROTOCOL =
            Protocol.parse("participant: P01\nfeatures: {channels: C3, bandsHz: [[18, 22]]}");
    private static final StreamInfo STREAM = new StreamInfo(LAYOUT, "noise", true);

    @TempDir
    Path folder;

    private Path session;
    private String hash;

    /** Ten seconds with a pulse in the sixth, and a model beside them. Nothing reads C4. */
    @BeforeEach
    void record() throws IOException {
        session = folder.resolve("data/session");
        Path source = Signals.write(folder.resolve("source.vhdr"), LAYOUT, Signals.noise(LAYOUT, 2000, 1), List.of());
        List<Event> inputs = List.of(
                Event.command(Event.START),
                Event.now("stimulus", Event.Origin.SERVER, Map.of("amplitudeMa", 2.5, "inherited", true))
                        .arrivedAt(1100));
        try (Recording signal = Recordings.open(source);
                Paradigm paradigm = PROTOCOL.createParadigm(LAYOUT);
                SessionLog log = new SessionLog(STREAM, paradigm, destination())) {
            Playback.play(signal, inputs, paradigm, new Playback.Listener() {
                @Override
                public void onFrames(float[] frames, int offset, int frameCount) throws IOException {
                    for (int frame = 0; frame < frameCount; frame++) {
                        log.onFrames(frames, offset + 2 * frame, 1);
                    }
                }

                @Override
                public void onEvent(Event event) throws IOException {
                    log.onEvent(event);
                }

                @Override
                public void onDecision(Decision decision, long computeNs) throws IOException {
                    log.onDecision(decision, computeNs);
                }
            });
            log.end("The noise ended.");
            hash = log.summary(0).seal();
            assertThat(log.summary(0).describe()).contains(hash);
        }
    }

    @Test
    void markersFromATableThatWasPutBesideTheSignalAreToldOf() throws IOException {
        Files.writeString(session.resolve("Signal_Events.csv"), "onset,label\n2,move\n");
        try (Session opened = Session.open(session)) {
            assertThat(opened.markers()).anyMatch(marker -> marker.matches("move"));
            assertThat(opened.warnings()).singleElement().asString().contains("Signal_Events.csv", "no seal vouches");
        }
    }

    @Test
    void aMovedSessionWithAdditionsBesideItIsIntact() throws IOException {
        session = Files.move(session, folder.resolve("elsewhere"));
        Files.writeString(session.resolve("review.txt"), "Fine.");
        Cli.json("report", session, "--out", session);
        JsonNode result =
                Cli.json("verify", session, "--seal", hash.substring(0, 16).toUpperCase(Locale.ROOT));
        assertThat(result.at("/seal/state").asText()).isEqualTo("intact");
        assertThat(result.at("/seal/hash").asText()).isEqualTo(hash);
        assertThat(result.get("complete").asBoolean()).isTrue();
        assertThat(Cli.run("verify", session, "--seal", "0".repeat(16)).status())
                .isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            events.jsonl  | :2\\.5        | :0.5   | events.jsonl differs in the stretch from 5.00 s to 6.00 s.
            session.json  | P01          | P02    | session.json differs in what was written at the start.
            session.json  | (At" : ")2   | $11    | session.json differs
            session.json  | (?s).*       | {      | session.json differs
            protocol.yaml | P01          | P02    | protocol.yaml differs
            signal.vhdr   | C4           | C5     | signal.vhdr differs
            events.jsonl  | .*stimulus.*\\n | ''  | bytes shorter
            events.jsonl  | .*stimulus.*\\n | $0$0 | bytes longer
            events.jsonl  | .*"end".*\\n | ''     | events.jsonl differs in what was written at 10.00 s.
            signal.vmrk   | \\z          | ;      | signal.vmrk has 1 bytes added
            seal.tsv      | MORE.600.*\\n | ''    | seal.tsv was changed at line 4
            seal.tsv      | (?s)ENDING.* | ''     | seal.tsv was shortened
            seal.tsv      | (?s).*       | ''     | seal.tsv was shortened
            """)
    void anEditShows(String file, String pattern, String replacement, String said) throws IOException {
        edit(file, pattern, replacement);
        assertAltered(said);
    }

    @Test
    void anEditedSampleOfAChannelThatNothingReadsShowsHereAndInAReport() throws IOException {
        flipASampleOfC4();
        assertAltered("signal.eeg differs in the stretch from 3.00 s to 4.00 s.");
        assertThat(Cli.run("report", session, "--out", folder.resolve("r.html")).err())
                .contains("was altered");
        assertThat(folder.resolve("r.html")).content().contains("was altered");
    }

    @Test
    void everyFileThatTheWriterLeavesIsMissedAndCannotBeShortened() throws IOException {
        List<Path> files;
        try (Stream<Path> entries = Files.list(session)) {
            files = entries.toList();
        }
        assertThat(files).contains(session.resolve("a.model"));
        for (Path file : files) {
            byte[] bytes = Files.readAllBytes(file);
            Files.delete(file);
            assertAltered(file.getFileName() + " was removed.");
            Files.write(file, Arrays.copyOf(bytes, bytes.length / 2));
            assertAltered(file.getFileName().toString());
            Files.write(file, bytes);
        }
    }

    @Test
    void aSessionCannotPassForOneOfFormatOne() throws IOException {
        Files.delete(session.resolve(SessionFiles.SEAL));
        edit(SessionFiles.INFO, ": 2,", ": 1,");
        assertAltered("seal.tsv was removed.");
    }

    @Test
    void aSessionOfFormatOneIsSaidToBeUnsealed() {
        Cli.Result result = Cli.run("verify", "src/test/compatibility/1/sessions/simulated/rest");
        assertThat(result.status()).isZero();
        assertThat(result.out()).contains("Identical", "unsealed");
    }

    @Test
    void aCrashAtEachStepOfTheEndingIsNoEdit() throws IOException {
        edit(SessionFiles.SEAL, "(?s)(ENDED.{9}).*", "$1");
        assertUnfinished(2000);
        edit(SessionFiles.EVENTS, "(?s)(\"end\").*", "$1");
        assertUnfinished(2000);
        edit(SessionFiles.SEAL, "(?s)ENDING.*", "");
        assertUnfinished(2000);
    }

    @Test
    void zerosAfterAPowerCutAreNoEditButAnEditBeforeThemShows() throws IOException {
        edit(SessionFiles.SEAL, "(?s)MORE.1600.*", "\0\0\0");
        edit(SessionFiles.EVENTS, ".*\"end\".*\n", "\0\0\0");
        assertUnfinished(1400);
        byte[] samples = Files.readAllBytes(session.resolve("signal.eeg"));
        Arrays.fill(samples, 9 * BYTES_PER_S / 2, samples.length, (byte) 0);
        Files.write(session.resolve("signal.eeg"), samples);
        assertUnfinished(800);
        flipASampleOfC4();
        assertAltered("from 3.00 s to 4.00 s");
    }

    @Test
    void aSecondWriterIsRefusedAndHarmsNothing() throws IOException {
        assertThatThrownBy(() -> new SessionWriter(destination(), LAYOUT, List.of()))
                .hasMessageContaining("Another Cortiloop");
        assertThat(Seal.of(session).hash()).isEqualTo(hash);
    }

    @Test
    void sealingMakesNoGarbageForABlockOrALink() throws IOException {
        com.sun.management.ThreadMXBean threads =
                (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
        session = folder.resolve("long");
        float[] second = new float[400];
        try (SessionWriter writer = new SessionWriter(destination(), LAYOUT, List.of())) {
            long bytes = 0;
            for (int round = 0; round < 2; round++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                for (int block = 0; block < 1000; block++) {
                    writer.writeFrames(second, 0, 200);
                }
                writer.force();
                bytes = threads.getCurrentThreadAllocatedBytes() - before;
            }
            assertThat(bytes).isLessThan(4000);
        }
    }

    @Test
    void foldersPickedAtOnceDiffer() {
        assertThat(IntStream.range(0, 16)
                        .parallel()
                        .mapToObj(i -> org.junit.jupiter.api.Assertions.assertDoesNotThrow(
                                () -> SessionFiles.freshFolder(folder, "P01")))
                        .toList())
                .doesNotHaveDuplicates()
                .allMatch(Files::isDirectory);
    }

    @Test
    @org.junit.jupiter.api.condition.DisabledOnOs(org.junit.jupiter.api.condition.OS.WINDOWS)
    void newFoldersAreClosedToOthers() throws IOException {
        Path fresh = SessionFiles.freshFolder(folder.resolve("new"), "P01");
        for (Path made : List.of(session, session.getParent(), fresh, fresh.getParent(), folder.resolve("new"))) {
            assertThat(Files.getPosixFilePermissions(made))
                    .allMatch(right -> right.name().startsWith("OWNER"));
        }
    }

    private SessionLog.Destination destination() throws IOException {
        Path model = Files.writeString(folder.resolve("model.json"), "{\"weights\": [1, 2]}");
        return new SessionLog.Destination(
                session, SessionInfo.of(PROTOCOL, STREAM, false), PROTOCOL.toYaml(null), Map.of("a.model", model));
    }

    private void edit(String name, String pattern, String replacement) throws IOException {
        String before = Files.readString(session.resolve(name));
        String after = before.replaceFirst(pattern, replacement);
        assertThat(after).isNotEqualTo(before);
        Files.writeString(session.resolve(name), after);
    }

    private void flipASampleOfC4() throws IOException {
        byte[] samples = Files.readAllBytes(session.resolve("signal.eeg"));
        samples[7 * BYTES_PER_S / 2 + Float.BYTES] ^= 1;
        Files.write(session.resolve("signal.eeg"), samples);
    }

    private void assertAltered(String said) {
        Cli.Result result = Cli.run("verify", session);
        assertThat(result.status()).as(result.out() + result.err()).isEqualTo(1);
        assertThat(result.out()).contains(said).doesNotContainIgnoringCase("identical");
        assertThat(Cli.run("verify", session, "--json").json().get("identical").asBoolean(true))
                .isFalse();
    }

    private void assertUnfinished(long sealedSamples) {
        JsonNode result = Cli.json("verify", session);
        assertThat(result.at("/seal/state").asText()).isEqualTo("unfinished");
        assertThat(result.at("/seal/sealedSamples").asLong()).isEqualTo(sealedSamples);
        assertThat(result.get("complete").asBoolean()).isFalse();
        assertThat(result.get("verifiedSamples").asLong()).isGreaterThanOrEqualTo(sealedSamples - 8);
    }
}
