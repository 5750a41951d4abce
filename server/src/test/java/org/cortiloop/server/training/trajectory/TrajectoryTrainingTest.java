package org.cortiloop.server.training.trajectory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Models;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Made-up recordings, in which the amplitude of E0 and E1 follows HAND. */
class TrajectoryTrainingTest {
    private static final int INPUTS = 8, WIDTH = INPUTS + 1, RATE_HZ = 400, SECONDS = 40;
    private static final String QUICK = "--compare none --taps 4 ";

    @TempDir
    Path folder;

    private final float[] values = new float[WIDTH * RATE_HZ * SECONDS];

    @BeforeEach
    void makeSignal() {
        Random random = new Random(3);
        for (int t = 0; t < RATE_HZ * SECONDS; t++) {
            double hand = Math.sin(1.3 * t / RATE_HZ) + Math.sin(3.1 * t / RATE_HZ + 0.05 * t * t / RATE_HZ / RATE_HZ);
            for (int c = 0; c < INPUTS; c++) {
                values[t * WIDTH + c] = (float) (10 * random.nextGaussian() * Math.exp(c < 2 ? 0.4 * hand : 0));
            }
            values[t * WIDTH + INPUTS] = (float) hand;
        }
    }

    private Path write(String name, double rateHz, String firstChannel) throws IOException {
        List<String> names = new ArrayList<>(
                IntStream.range(0, INPUTS).mapToObj(c -> "E" + c).toList());
        names.set(0, firstChannel);
        names.add("HAND");
        return Signals.write(
                folder.resolve(name + ".vhdr"), ChannelLayout.ofVoltages(names, rateHz), values, List.of());
    }

    private Path write(String name) throws IOException {
        return write(name, RATE_HZ, "E0");
    }

    private void change(int channel, double fromS, double toS, DoubleUnaryOperator how) {
        for (int t = (int) (fromS * RATE_HZ); t < toS * RATE_HZ; t++) {
            values[t * WIDTH + channel] = (float) how.applyAsDouble(values[t * WIDTH + channel]);
        }
    }

    private Path model() {
        return folder.resolve("model.json");
    }

    private Object[] train(String kind, Path recording, String flags) {
        return Stream.concat(
                        Stream.of("train", kind, recording, "--model", model()),
                        Stream.of(flags.strip().split(" +")))
                .toArray();
    }

    private double tested(Path recording) {
        return Cli.json("evaluate", model(), recording, "--span", "28:")
                .get("meanCorrelation")
                .asDouble();
    }

    @Test
    void nothingBeyondTheSpanReachesTheModel() throws IOException {
        Cli.json(train("esn", write("clean"), "--targets hand --span 0:28 --units 30"));
        JsonNode first = new ObjectMapper().readTree(model().toFile()).at("/model/mappings");
        IntStream.range(0, WIDTH).forEach(channel -> change(channel, 28, SECONDS, value -> -7 * value));

        Cli.json(train("esn", write("changed"), "--targets hand --span 0:28 --units 30"));

        assertThat(first)
                .hasSize(4)
                .isEqualTo(new ObjectMapper().readTree(model().toFile()).at("/model/mappings"));
    }

    @Test
    void aWildChannelDoesLittleHarmAndADeadOneIsDropped() throws IOException {
        change(1, 10, 11, value -> 1e5 * value);
        change(5, 30, 34, value -> 1e6 * value);
        change(6, 12, SECONDS, value -> 0);
        Path wild = write("wild");

        JsonNode trained = Cli.json(train("wiener", wild, QUICK + "--targets HAND --span 0:28"));
        double robust = tested(wild);
        Cli.json(train("wiener", wild, QUICK + "--targets HAND --span 0:28 --preset plain"));

        assertThat(trained.get("dropped").toString()).isEqualTo("{\"E6\":\"it is flat in 57% of the bins\"}");
        assertThat(robust).isGreaterThan(0.9).isGreaterThan(tested(wild) + 0.05);
    }

    @Test
    void anInputThatHasDiedSinceTrainingIsLeftOutAndNamed() throws IOException {
        Cli.json(train("wiener", write("clean"), QUICK + "--targets HAND --span 0:28"));
        change(1, 0, SECONDS, value -> Double.NaN);

        JsonNode scores = Cli.json("evaluate", model(), write("dead"), "--span", "28:");

        assertThat(scores.at("/cautions/0").asText()).contains("E1 was left out because it is not a number");
        assertThat(scores.get("meanCorrelation").asDouble()).isGreaterThan(0.85);
    }

    @Test
    void anInputWhoseBriefFailuresNeverLetTheFiltersSettleIsLeftOut() throws IOException {
        Cli.json(train("wiener", write("clean"), QUICK + "--targets HAND --span 0:28"));
        for (int t = 0; t < RATE_HZ * SECONDS; t += 3 * RATE_HZ / 10) {
            values[t * WIDTH + 5] = Float.NaN;
        }

        assertThat(tested(write("loose"))).isGreaterThan(0.9);
    }

    @Test
    void aBriefDropoutOfManyInputsCostsItsBinsAndNotTheInputs() throws IOException {
        IntStream.range(0, INPUTS - 1).forEach(channel -> change(channel, 10, 12, value -> 0));
        Path dropout = write("dropout");

        JsonNode trained = Cli.json(train("wiener", dropout, QUICK + "--targets HAND --span 0:28"));

        assertThat(trained.get("dropped")).isEmpty();
        assertThat(trained.get("invalidBins").asInt()).isEqualTo(3 + 20 + 3);
        assertThat(tested(dropout)).isGreaterThan(0.9);
    }

    @Test
    void featuresStayFeaturesBesideAFasterTargetInAnEdfFile() throws IOException {
        // Two signals in records of a second: a feature at 20 Hz that follows HAND, and HAND.
        ByteBuffer edf = ByteBuffer.allocate(768 + 2 * (20 + RATE_HZ) * SECONDS).order(ByteOrder.LITTLE_ENDIAN);
        String file = String.format(Locale.ROOT, "%-168s01.01.2000.00.00%-52d%-8d%-8d%-4d", "0", 768, SECONDS, 1, 2);
        String ranges = "-32768  -32768  32767   32767   ".repeat(2);
        String signals = String.format(Locale.ROOT, "%-16s%-192s%-224s%-8d%-72d", "LL01", "HAND", ranges, 20, RATE_HZ);
        edf.put((file + signals).getBytes(StandardCharsets.US_ASCII));
        for (int first = 0; first < RATE_HZ * SECONDS; first += RATE_HZ) {
            for (int stride : new int[] {RATE_HZ / 20, 1}) {
                for (int t = first; t < first + RATE_HZ; t += stride) {
                    edf.putShort((short) (1000 * values[t * WIDTH + INPUTS]));
                }
            }
        }
        Path mixed = Files.write(folder.resolve("mixed.edf"), edf.array());

        JsonNode trained = Cli.json(train("wiener", mixed, QUICK + "--inputs LL* --targets HAND --span 0:28"));

        assertThat(trained.at("/preprocessing/bandsHz").toString()).isEqualTo("[]");
        assertThat(trained.at("/preprocessing/binMs").asDouble()).isEqualTo(50);
        assertThat(tested(mixed)).isGreaterThan(0.95);
    }

    @Test
    void aTargetMayComeAtALowerRate() throws IOException {
        for (int t = 0; t < RATE_HZ * SECONDS; t++) {
            values[t * WIDTH + INPUTS] = t % 13 == 0 ? values[t * WIDTH + INPUTS] : Float.NaN;
        }
        Path sparse = write("sparse");

        assertThat(Cli.json(train("wiener", sparse, QUICK + "--targets HAND --span 0:28"))
                        .get("bins")
                        .asInt())
                .isEqualTo(267);
        assertThat(tested(sparse)).isGreaterThan(0.9);
        assertThat(Cli.run("evaluate", model(), sparse).out()).contains("trained on seconds 0 to 28 of sparse.vhdr");
    }

    @Test
    void inputsThatSayNothingAreCalledChance() throws IOException {
        Path clean = write("clean");
        Cli.json(train("wiener", clean, QUICK + "--targets HAND --exclude E0,E1 --span 0:20"));

        assertThat(Cli.run("evaluate", model(), clean, "--span", "20:").out()).contains("NO BETTER than chance");
    }

    @Test
    void thePapersPresetTrainsEachModelOnEachBand() throws IOException {
        Path clean = write("clean");
        Cli.json(train("esn", clean, "--targets HAND --preset paper --bands-hz 1:60,60:190"));

        JsonNode scores = Cli.json("evaluate", model(), clean);

        assertThat(scores.get("family").asText()).isEqualTo("esn");
        assertThat(scores.get("settings").toString())
                .contains(
                        "\"ridge\":0.0,\"units\":500,\"spectralRadius\":0.9,\"inputWeight\":1.0,\"bias\":0.0,\"leak\":1.0");
        assertThat(scores.get("table"))
                .extracting(row ->
                        row.get("family").asText() + " " + row.get("band").asText() + " "
                                + (row.at("/settings/units").asInt()
                                        + row.at("/settings/tapGroups").asInt()))
                .containsExactly(
                        "wiener 1-60 Hz 25",
                        "wiener 60-190 Hz 25",
                        "esn 1-60 Hz 500",
                        "esn 60-190 Hz 500",
                        "leaky 1-60 Hz 200",
                        "leaky 60-190 Hz 200");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            wiener | --inputs E0                                   | name the channels that hold the movement with --targets
            wiener | --targets FOOT                                | --targets: There is no channel 'FOOT'
            wiener | --targets HAND --inputs LL*                   | No channel fits 'LL*'
            wiener | --targets HAND --inputs E0,hand               | both an input and a target
            wiener | --targets HAND --span 50:60                   | lasts 40 s
            wiener | --targets HAND --span 0:5                     | training needs at least 40
            wiener | --targets HAND --bands-hz 100:300             | Nyquist frequency of 200 Hz
            wiener | --targets HAND --bin-ms 1                     | at least one sample
            wiener | --targets HAND --ridge NaN                    | --ridge must lie from 0
            wiener | --targets HAND --preset best                  | auto, plain, paper, paper-leaky
            wiener | --targets HAND --preset plain --taps 200      | the limit is 4096
            esn    | --targets HAND --units 50 --leak 0.5 --a 0.3  | mu C W + (1 - mu C a) I
            esn    | --targets HAND --leak 0.5 --mu 0.5            | give either
            """)
    void badFlagsAreRefusedAndLeaveNoModel(String kind, String flags, String words) throws IOException {
        Cli.Result result = Cli.run(train(kind, write("clean"), flags));

        assertThat(result.err()).contains(words);
        assertThat(result.status()).isEqualTo(2);
        assertThat(model()).doesNotExist();
    }

    @Test
    void aModelWithOneTargetSteersAlongALineOverTheTargetsRange() throws IOException {
        Path clean = write("clean");
        Cli.json(train("wiener", clean, QUICK + "--targets HAND"));
        Path protocol = Files.writeString(
                folder.resolve("line.yaml"),
                "{paradigm: trajectory, decoder: {model: model.json}, cursor: {smoothingMs: 0}}");

        Cli.json("replay", clean, "--protocol", protocol, "--out", folder.resolve("replay"));

        List<String[]> rows = Files.readAllLines(folder.resolve("replay/decisions.csv")).stream()
                .skip(20)
                .map(line -> line.split(","))
                .toList();
        assertThat(rows).allSatisfy(cells -> {
            // HAND runs from -2 to 2, and the targets lie 0.7 from the centre.
            assertThat(Double.parseDouble(cells[8])).isCloseTo(0.36 * Double.parseDouble(cells[12]), within(0.06));
            assertThat(Double.parseDouble(cells[9])).isZero();
            assertThat(Double.parseDouble(cells[11])).isZero();
        });
    }

    @Test
    void aRecordingOrFileThatDoesNotFitIsRefused() throws IOException {
        Path clean = write("clean");
        Cli.json(train("wiener", clean, QUICK + "--targets HAND"));

        assertThat(Cli.run("evaluate", model(), write("fast", 500, "E0")).err())
                .contains("fast.vhdr", "400 Hz", "500 Hz");
        assertThat(Cli.run("evaluate", model(), write("renamed", RATE_HZ, "C3")).err())
                .contains("lacks an input", "'E0'");
        change(INPUTS, 0, SECONDS, value -> 2);
        assertThat(Cli.run("evaluate", model(), write("still")).err()).contains("No target changes");
        assertThat(Cli.run(train("wiener", folder.resolve("still.vhdr"), "--targets HAND"))
                        .err())
                .contains("HAND never changes");
        Files.writeString(model(), Models.withoutChecksum(model()).replace("\"kept\":[0,", "\"kept\":[99,"));
        assertThat(Cli.run("evaluate", model(), clean).err()).contains("damaged");
    }
}
