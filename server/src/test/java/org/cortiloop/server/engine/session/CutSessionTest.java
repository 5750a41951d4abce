package org.cortiloop.server.engine.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.server.engine.replay.Verification;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CutSessionTest {
    private static final ChannelLayout LAYOUT = ChannelLayout.ofVoltages(List.of("C3", "C4"), 200);
    private static final List<String> APPENDED = List.of("signal.eeg", "signal.vmrk", "decisions.csv", "events.jsonl");

    @TempDir
    Path folder;

    private Path session;

    @BeforeEach
    void recordASession() throws IOException {
        List<Marker> cues = IntStream.range(0, 10)
                .mapToObj(i -> new Marker(400L * i, 1, "Stimulus", i % 2 == 0 ? "S  2" : "S  1"))
                .toList();
        Path source = Signals.write(folder.resolve("source.vhdr"), LAYOUT, Signals.noise(LAYOUT, 4000, 1), cues);
        Path protocol = Files.writeString(
                folder.resolve("p.yaml"),
                "features: {channels: C3, bandsHz: [[18, 22]]}\ntrials: {moveMarkers: S1, restMarkers: S2}");
        session = folder.resolve("session");
        Cli.json("replay", source, "--protocol", protocol, "--out", session);
    }

    @Test
    void aSessionCutAtAnyByteOpensSaysSoAndVerifiesUpToTheCut() throws IOException {
        Map<String, byte[]> whole = new HashMap<>();
        for (String name : APPENDED) {
            whole.put(name, Files.readAllBytes(session.resolve(name)));
        }
        List<String> links = Files.readAllLines(session.resolve(SessionFiles.SEAL));
        // No crash leaves the last two links beside a cut file, nor the end event without them.
        Files.write(session.resolve(SessionFiles.SEAL), links.subList(0, links.size() - 2));
        whole.compute("events.jsonl", (name, bytes) -> Arrays.copyOf(bytes, bytes.length - 1));
        Random random = new Random(1);
        for (int attempt = 0; attempt < 120; attempt++) {
            double leastShare = 1;
            for (int i = 0; i < APPENDED.size(); i++) {
                byte[] bytes = whole.get(APPENDED.get(i));
                boolean cut = i == attempt % APPENDED.size() || (attempt >= 60 && random.nextBoolean());
                int length = cut ? (attempt < APPENDED.size() ? 0 : random.nextInt(bytes.length)) : bytes.length;
                leastShare = Math.min(leastShare, (double) length / bytes.length);
                Files.write(session.resolve(APPENDED.get(i)), Arrays.copyOf(bytes, length));
            }
            try (Session opened = Session.open(session)) {
                Verification verification = Verification.of(opened);
                assertThat(verification.identical())
                        .as("attempt %d: %s", attempt, verification.difference())
                        .isTrue();
                assertThat(verification.complete()).as("attempt %d", attempt).isFalse();
                assertThat(opened.warnings()).anyMatch(warning -> warning.contains("incomplete"));
                assertThat(verification.verifiedSamples()).isGreaterThan((long) (4000 * (leastShare - 0.2)));
            }
        }
    }

    @Test
    void oneChangedSampleIsFound() throws IOException {
        byte[] samples = Files.readAllBytes(session.resolve("signal.eeg"));
        samples[2000 * 2 * Float.BYTES] ^= 1;
        Files.write(session.resolve("signal.eeg"), samples);
        Cli.Result result = Cli.run("verify", session, "--json");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.json().get("difference").asText()).contains("sample 2008");
    }

    @Test
    void oneChangedDecisionIsFound() throws IOException {
        Path rows = session.resolve("decisions.csv");
        Files.writeString(rows, Files.readString(rows).replaceFirst(",1,1,1\n", ",1,0,1\n"));
        assertThat(Cli.run("verify", session, "--json").json().get("identical").asBoolean())
                .isFalse();
    }

    @Test
    void aSessionOfANewerFormatIsRefusedAsSuch() throws IOException {
        Path info = session.resolve("session.json");
        Files.writeString(info, Files.readString(info).replaceFirst(": 2,", ": 3,"));
        assertThat(Cli.run("verify", session).err()).contains("upgrade Cortiloop");
    }

    @Test
    void aSessionReplaysWithItsOwnProtocol() {
        Cli.json("replay", session, "--out", folder.resolve("again"));
        assertThat(folder.resolve("again/decisions.csv")).hasSameBinaryContentAs(session.resolve("decisions.csv"));
    }
}
