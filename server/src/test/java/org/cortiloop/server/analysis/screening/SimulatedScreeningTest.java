package org.cortiloop.server.analysis.screening;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.replay.Replay;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Patients;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatedScreeningTest {
    @TempDir
    Path folder;

    private static ScreeningOptions cued() {
        return new ScreeningOptions().markers(List.of("S1"), List.of("S2")).permutations(2000, 0.01, 1);
    }

    private Cli.Result screen(Patients.Take take, Object... flags) throws IOException {
        Path file = take.write(Files.createTempDirectory(folder, "take").resolve("p.vhdr"));
        return Cli.run(Stream.concat(
                        Stream.of("screen", file, "--move", "S1", "--rest", "S2", "--shuffles", 2000, "--json"),
                        Arrays.stream(flags))
                .toArray());
    }

    /** For a closer figure: -Dscreenings=2000. */
    @Test
    void aboutOneScreeningInAHundredIsSignificantWithoutSkill() throws IOException {
        int screenings = Integer.getInteger("screenings", 100);
        int significant = 0;
        double sumOfP = 0;
        for (int seed = 1; seed <= screenings; seed++) {
            Path file = Patients.take(0, seed, 100, 9 * 12)
                    .write(Files.createDirectory(folder.resolve("p" + seed)).resolve("p.vhdr"));
            ScreeningResult found = Screening.of(List.of(file), cued()).result();
            Files.delete(file.resolveSibling("p.eeg"));
            significant += found.significant() ? 1 : 0;
            assertThat(found.significant() || found.combined() == null).isTrue();
            sumOfP += found.best().get(0).p();
        }
        System.out.println(significant + " of " + screenings + " screenings without skill were significant.");
        assertThat((double) significant).isCloseTo(0.01 * screenings, within(3 * Math.sqrt(0.0099 * screenings)));
        // An honest p is uniform, which a hundred screenings show far better than their 1% tail.
        assertThat(sumOfP / screenings).isCloseTo(0.5, within(3 / Math.sqrt(12.0 * screenings)));
    }

    @Test
    void nothingSignificantIsSaidAndWritesNoProtocol() throws IOException {
        Cli.Result result = screen(Patients.take(0, 1, 100, 108), "--write-protocol", folder.resolve("p.yaml"));
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.json().get("verdict").asText()).startsWith("Nothing is significant");
        assertThat(folder.resolve("p.yaml")).doesNotExist();
    }

    @Test
    void aSessionsAlignmentCountsAndItsDerivedChannelsStayBehind() throws IOException {
        Path file = Patients.take(0.8, 1, 100, 108).write(folder.resolve("p.vhdr"));
        Path protocol = Files.writeString(folder.resolve("p.yaml"), """
                signal: {derived: {G36: {G1: 0.125}}, alignment: {G36: 0.5, G37: 0.5}}
                features: {channels: [G36], bandsHz: [[18, 22]], stepMs: 500}
                trials: {moveMarkers: [S1], restMarkers: [S2]}
                """);
        Path session = folder.resolve("session");
        try (Recording recording = Recordings.open(file)) {
            Replay.run(recording, Protocol.read(protocol), session, warning -> {}, frames -> {});
        }
        Path written = folder.resolve("next.yaml");
        JsonNode found = Cli.json(
                "screen", session, "--move", "S1", "--rest", "S2", "--shuffles", 2000, "--write-protocol", written);
        assertThat(Files.readString(written)).contains("alignment").doesNotContain("derived");
        assertThat(found.at("/best/0/r2").asDouble())
                .isNotCloseTo(
                        Screening.of(List.of(file), cued())
                                .result()
                                .best()
                                .get(0)
                                .r2(),
                        within(1e-6));
    }

    @Test
    void highGammaGetsAPositiveWeight() throws IOException {
        JsonNode suggested = screen(Patients.take(0.8, 1, 500, 108), "--bands-hz", "70-200")
                .json()
                .get("suggested");
        assertThat(suggested.at("/channels/0").asText()).isIn("G36", "G37");
        assertThat(suggested.get("sign").asInt()).isEqualTo(1);
        double low = suggested.at("/bandsHz/0/0").asDouble();
        double high = suggested.at("/bandsHz/0/1").asDouble();
        assertThat(List.of(100.0, 150.0)).noneMatch(harmonic -> harmonic >= low && harmonic <= high);
    }

    @Test
    void mainsThatFollowsTheMovementAndWidespreadMuscleAreNotSuggested() throws IOException {
        Patients.Take hum = Patients.take(0, 2, 500, 108);
        Patients.Take muscle = Patients.take(0, 2, 500, 108);
        Random random = new Random(1);
        for (int t = 0; t < 108 * 500; t++) {
            if (t % 4500 >= 2500) {
                hum.values()[t * 64 + 5] += (float) (8 * Math.sin(2 * Math.PI * 100 * t / 500));
                for (int channel = 0; channel < 64; channel++) {
                    muscle.values()[t * 64 + channel] += (float) (20 * random.nextGaussian());
                }
            }
        }
        for (Patients.Take take : List.of(hum, muscle)) {
            JsonNode found = screen(take).json();
            assertThat(found.get("significant").asBoolean()).isTrue();
            assertThat(found.at("/suggested/channels")).isEmpty();
            assertThat(found.get("verdict").asText()).contains(take.equals(hum) ? "mains" : "muscle");
        }
    }

    @Test
    void rejectionsAreListedWithReasonsAndCanBeOverruled() throws IOException {
        Patients.Take take =
                Patients.take(0.8, 3, 100, 108).scale(63, 32, 36, 3).scale(20, 0, 108, 0);
        for (int channel = 0; channel < 12; channel++) {
            take.scale(channel, 15, 16, channel == 2 ? 40 : 10).scale(channel, 47, 48, Float.NaN);
        }
        JsonNode found = screen(take, "--emg", "g64", "--reject", 1).json();
        assertThat(found.get("rejected").findValuesAsText("trial")).containsExactly("1", "4", "8", "11");
        assertThat(String.join("|", found.get("rejected").findValuesAsText("reason")))
                .matches("rejected on request\\|variance on G3 .* 12 channels in all\\|EMG on g64 .*\\|G1 is .*");
        assertThat(found.at("/method/badChannels").toString()).isEqualTo("[\"G21\",\"G64\"]");
        assertThat(screen(take, "--emg", "G64", "--keep", "4,8,11")
                        .json()
                        .get("rejected")
                        .findValuesAsText("trial"))
                .containsExactly("11");
        assertThat(screen(take, "--no-rejection").json().get("rejected")).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"none", "average"})
    void troubleOnAFewContactsCostsThoseAndNoTrial(String reference) throws IOException {
        Patients.Take take =
                Patients.take(0.8, 3, 100, 108).scale(2, 15, 15.5, 20).scale(9, 47, 48, Float.NaN);
        for (int trial = 0; trial < 8; trial++) {
            take.scale(50, 9 * trial + (trial % 2 == 0 ? 2 : 7), 9 * trial + (trial % 2 == 0 ? 2.2 : 7.2), 1000);
        }
        JsonNode found = screen(take, "--reference", reference).json();
        assertThat(found.get("rejected")).isEmpty();
        assertThat(found.at("/method/badChannels").toString()).isEqualTo("[\"G51\"]");
        assertThat(found.at("/trials/3/channelsLeftOut").toString()).isEqualTo("[\"G3\"]");
        assertThat(found.at("/trials/10/channelsLeftOut").toString()).isEqualTo("[\"G10\"]");
        assertThat(found.get("notes").toString()).contains("G51", "G3 (1)");
        assertThat(found.at("/combined/channels"))
                .as("on or beside the hand area")
                .isNotEmpty()
                .allMatch(name -> name.asText().matches("G(2[7-9]|30|3[5-8]|4[3-6])"));
    }

    @Test
    void oneBandWritesOneWeightAndNoFalseRate() throws IOException {
        Path protocol = folder.resolve("p.yaml");
        JsonNode found = screen(Patients.take(0.8, 1, 100, 108), "--one-band", "--write-protocol", protocol)
                .json();
        assertThat(found.hasNonNull("combined")).isFalse();
        assertThat(protocol).content().contains("weights: -1\n").doesNotContain("falseRateAtRest");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--channels=X9|no channel 'X9'", "--bands-hz=30-8|lower and then a higher",
                        "--bands-hz=300-400|none of the map's", "--bands-hz=beta|no band",
                "--keep=99|no trial 99", "--move=S2|both movement and rest", "--rest=S7|no marker 'S7'",
                        "--length=0.2|less than one window",
                "--false-rate=10|such as 0.1", "--alpha=0|--alpha", "--move-from=30|less than one window",
                        "--reject=1,3|at least 3"
            })
    void badFlagsAreNamed(String flag, String message) throws IOException {
        Cli.Result result = screen(Patients.take(0.8, 1, 100, 36), flag);
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(message);
    }

    @Test
    void aLiveScreeningEndsWithItsReportAndGivesAProtocolThatRuns() throws IOException {
        Path protocol = Files.writeString(folder.resolve("screening.yaml"), """
                paradigm: screening
                participant: P07
                amplifier: {driver: simulated, rateHz: 250, speed: 20}
                trials: {count: 12, cueS: 0.4, holdS: 0.4}
                loop: {warmUp: false, staleMs: 600000, bufferS: 120}
                """);
        Path session = folder.resolve("session");
        assertThat(Cli.json("run", protocol, "--start", "--port", 0, "--out", session)
                        .get("trials")
                        .asInt())
                .isEqualTo(12);
        assertThat(Cli.json("verify", session).get("identical").asBoolean()).isTrue();
        assertThat(session.resolve("report.html")).content().contains("Screening: P07", "SIMULATED", "Lost data");
        Screening screening = Screening.of(List.of(session), new ScreeningOptions().permutations(1000, 0.01, 1));
        ScreeningResult.Method method = screening.result().method();
        assertThat(List.of(
                        method.moveFromS(),
                        method.restFromS(),
                        method.lengthS(),
                        screening.result().map().hz()[0]))
                .containsExactly(0.0, 1.0, 2.0, 1.0);
        Path next = Files.writeString(
                folder.resolve("next.yaml"), screening.protocol(List.of("G36"), List.of(List.of(18.0, 22.0)), -1));
        assertThat(Cli.json("run", next, "--start", "--duration", 2, "--port", 0, "--out", folder.resolve("next"))
                        .get("steps")
                        .asInt())
                .isPositive();
        assertThatThrownBy(() -> screening.protocol(List.of("G36"), List.of(List.of(130.0, 145.0)), 1))
                .hasMessageContaining("Nyquist");
    }
}
