package org.cortiloop.server.training.intensity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.cortiloop.drivers.simulated.EvokedResponse;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A strip of three responding contacts, one with no response, one with a long artefact and a dead one. */
class ModelCommandsTest {
    private static final List<String> NAMES = List.of("A1", "A2", "A3", "Far", "Struck", "Dead");
    private static final int RATE_HZ = 1000, INTERVAL = 600, PULSES = 96;

    @TempDir
    static Path folder;

    private static Path recording;
    private static Path model;
    private static JsonNode trained;

    @BeforeAll
    static void trainOnce() throws IOException {
        recording = write("sweep", NAMES, (ma, values, at) -> {});
        model = folder.resolve("strip.model");
        trained = train(recording, model, "--region=near=a1,a2", "--region=far=Far");
    }

    @Test
    void dropsWhatCannotBeUsedAndJoinsWhatResponds() {
        assertThat(trained.at("/dropped/Struck").asText()).contains("outlasts 20 ms");
        assertThat(trained.at("/dropped/Dead").asText()).contains("flat");
        assertThat(trained.get("inputs").toString()).isEqualTo("[\"A1\",\"A2\",\"A3\"]");
    }

    @Test
    void reportsUnseenIntensitiesByChannelAndRegion() throws IOException {
        Path report = folder.resolve("unseen.html");
        JsonNode score = Cli.json("evaluate", model, recording, "--intensities=2,4,6,7", "--report", report);

        assertThat(score.get("rmse").asDouble()).isLessThan(0.6);
        assertThat(score.get("r2").asDouble()).isGreaterThan(0.9);
        assertThat(score.get("channels").findValuesAsText("passes")).containsExactly("true", "true", "true", "false");
        assertThat(score.get("regions").findValuesAsText("passing")).containsExactly("2", "0");
        assertThat(Files.readString(report)).contains("By region", "fails: no response", "Decoded, multichannel (mA)");
        assertThat(Files.readAllLines(folder.resolve("unseen.csv"))).hasSize(6);
    }

    @Test
    void bindsChannelsByName() throws IOException {
        Path shuffled = write("shuffled", List.of("far", "a3", "Dead", "a1", "A2.."), (ma, values, at) -> {});
        assertThat(Cli.json("evaluate", model, shuffled).get("rmse"))
                .isEqualTo(Cli.json("evaluate", model, recording).get("rmse"));
    }

    @Test
    void theSweepsThatAreNotChosenLeaveNoTraceInTheModel() throws IOException {
        Path spoilt = write("spoilt", NAMES, (ma, values, at) -> {
            if (ma == 2 || ma == 7) {
                Arrays.fill(values, at * NAMES.size(), (at + 400) * NAMES.size(), 5000);
            }
        });
        Path again = folder.resolve("again.model");
        train(spoilt, again, "--region=near=a1,a2", "--region=far=Far");
        assertThat(again).hasSameBinaryContentAs(model);
    }

    @Test
    void theSeedDrawsTheSweepsForTuning() {
        Path other = folder.resolve("seeded.model");
        assertThat(train(recording, other, "--channels=A1", "--tuning-sweeps=16", "--seed=2"))
                .isEqualTo(train(recording, other, "--channels=A1", "--tuning-sweeps=16", "--seed=2"))
                .isNotEqualTo(train(recording, other, "--channels=A1", "--tuning-sweeps=16", "--seed=3"));
    }

    @Test
    void rejectsSweepsWithAJumpOrNoNumber() throws IOException {
        Path noisy = write("noisy", NAMES, (ma, values, at) -> {
            if (ma == 2 || ma == 4) {
                values[(at + 50) * NAMES.size()] = ma == 2 ? Float.NaN : 30_000;
            }
        });
        JsonNode score = Cli.json("evaluate", model, noisy, "--intensities=2,4,6");
        assertThat(score.get("channels").findValuesAsText("rejected")).containsExactly("24", "0", "0", "0");
    }

    @Test
    void usesOnlyTheSpanAndNoSweepWithABreak() throws IOException {
        Path events =
                Files.writeString(folder.resolve("late.csv"), "onset,duration,label\n0.5,0,4 mA\n0.7,0,\"2000 uA\"\n");
        assertThat(Cli.json("evaluate", model, recording, "--span=0:4.8")
                        .get("sweeps")
                        .asInt())
                .isEqualTo(8);
        Cli.Result crowded = Cli.run("evaluate", model, recording, "--span=:1", "--events", events);
        assertThat(crowded.err()).contains("without a break or another pulse");

        Path broken = Signals.write(
                folder.resolve("broken.vhdr"),
                ChannelLayout.ofVoltages(NAMES, RATE_HZ),
                Signals.noise(ChannelLayout.ofVoltages(NAMES, RATE_HZ), 2000, 1),
                List.of(new Marker(100, 0, "Stimulus", "2 mA"), new Marker(400, 0, "New Segment", "")));
        assertThat(Cli.run("evaluate", model, broken).err()).startsWith("No sweep holds the epoch");
    }

    @Test
    void proposesTheIntensityOfMarkedSweepsAndOfOneWaveform() throws IOException {
        assertThat(Cli.json("propose", model, recording, "--intensities=4")
                        .get("intensity")
                        .asDouble())
                .isCloseTo(4, within(0.4));
        assertThat(Cli.json("propose", model, target(6.5, 1), "--pulse-ms=0")
                        .get("intensity")
                        .asDouble())
                .isCloseTo(6.5, within(0.6));
    }

    @Test
    void doubtsATargetThatNoIntensityEvokes() throws IOException {
        Cli.Result result = Cli.run("propose", model, target(6.5, -1), "--pulse-ms=0");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.out()).contains("do not use it", "unlike the responses in training");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --intensities=1,9      | the intensities are 1, 2, 3, 4, 5, 6, 7, 8 mA
            --intensities=1,8      | at least 3 intensities
            --window-ms=5:900      | the sweeps end 595 ms after the pulse
            --window-ms=155:5      | FROM:TO
            --bins=151             | at most 150 bins
            --band-hz=5:600        | below half the rate
            --span=900:1000        | within --span
            --channels=C3          | There is no channel 'C3'
            --channels=Dead        | No channel is left
            --tuning=grid          | span-bound
            """)
    void namesWhatIsWrong(String flag, String sentence) {
        Path never = folder.resolve("never.model");
        Cli.Result result = Cli.run("train", "intensity", recording, "--model", never, flag);
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(sentence);
        assertThat(never).doesNotExist();
    }

    @Test
    void refusesFilesThatAreNoModelOfThisVersion() throws IOException {
        String text = Files.readString(model);
        Path other = folder.resolve("other.model");
        Map.of(
                        text.replace("\"version\":1", "\"version\":2"),
                        "upgrade Cortiloop",
                        text.replace("\"kind\":\"intensity\"", "\"kind\":\"oracle\""),
                        "no kind of model 'oracle'",
                        text.replace("\"bins\":30", "\"bins\":20"),
                        "damaged",
                        text.replace("\"bias\"", "\"lost\""),
                        "damaged",
                        text.substring(0, 5000),
                        "damaged",
                        "{}",
                        "no Cortiloop model")
                .forEach((content, sentence) -> {
                    try {
                        Files.writeString(other, content);
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                    assertThat(Cli.run("evaluate", other, recording).err()).contains(sentence);
                });
    }

    @Test
    void replacesNothingButAModel() {
        assertThat(Cli.run("train", "intensity", recording, "--model", recording)
                        .err())
                .contains("exists and is no model");
        assertThat(Cli.run(
                                "train",
                                "intensity",
                                recording,
                                "--model",
                                folder.resolve("m.json"),
                                "--report",
                                folder.resolve("m.html"))
                        .err())
                .contains("would replace");
        assertThat(Cli.run("train", "oracle", recording, "--model", model).err())
                .contains("There is no kind of model 'oracle'", "intensity");
    }

    private interface Damage {
        void to(int amplitudeMa, float[] values, int pulseFrame);
    }

    private static JsonNode train(Path from, Path to, String... flags) {
        return Cli.json(Stream.concat(
                        Stream.of("train", "intensity", from, "--model", to, "--intensities=1,3,5,8"),
                        Arrays.stream(flags))
                .toArray());
    }

    private static Path write(String name, List<String> names, Damage damage) throws IOException {
        int frames = (PULSES + 1) * INTERVAL;
        float[] strip = Signals.noise(ChannelLayout.ofVoltages(NAMES, RATE_HZ), frames, 7);
        EvokedResponse response = new EvokedResponse(3, 0, RATE_HZ, 0, 1);
        List<Marker> markers = new ArrayList<>();
        for (int t = 0; t < frames; t++) {
            if (t % INTERVAL == 100 && markers.size() < PULSES) {
                int amplitudeMa = 1 + markers.size() * 3 % 8;
                response.onPulse(amplitudeMa);
                markers.add(new Marker(t, 0, "Stimulus", amplitudeMa + " mA"));
            }
            response.addTo(strip, t * NAMES.size());
            strip[t * NAMES.size() + 4] += (float) (3000 * Math.exp(-Math.floorMod(t - 100, INTERVAL) / 25.0));
            strip[t * NAMES.size() + 5] = 12;
        }
        markers.forEach(marker -> damage.to(marker.description().charAt(0) - '0', strip, (int) marker.sample()));
        int[] sources = names.stream()
                .mapToInt(ChannelLayout.ofVoltages(NAMES, RATE_HZ)::indexOf)
                .toArray();
        float[] values = new float[frames * sources.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = strip[i / sources.length * NAMES.size() + sources[i % sources.length]];
        }
        return Signals.write(folder.resolve(name + ".vhdr"), ChannelLayout.ofVoltages(names, RATE_HZ), values, markers);
    }

    private static Path target(double amplitudeMa, int sign) throws IOException {
        EvokedResponse response = new EvokedResponse(3, 0, RATE_HZ, 0, 2);
        response.onPulse(amplitudeMa);
        StringBuilder table = new StringBuilder("time_s,A1,A2,A3\n");
        for (int t = 0; t < 300; t++) {
            float[] frame = new float[3];
            response.addTo(frame, 0);
            table.append(String.format(
                    Locale.ROOT, "%.3f,%f,%f,%f%n", t / 1000.0, sign * frame[0], sign * frame[1], sign * frame[2]));
        }
        return Files.writeString(folder.resolve("target.csv"), table);
    }
}
