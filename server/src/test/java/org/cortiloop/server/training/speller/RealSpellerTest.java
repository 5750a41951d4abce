package org.cortiloop.server.training.speller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Models;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RealSpellerTest {
    private Path folder;
    private Path model;
    private Path test;
    private int copies;

    @BeforeAll
    void train(@TempDir Path temporary) {
        folder = temporary;
        model = folder.resolve("s08.json");
        test = Prerequisites.shared("data/p300/s08_test.vhdr");
        Cli.json("train", "p300", Prerequisites.shared("data/p300/s08_train.vhdr"), "--model", model);
    }

    @ParameterizedTest
    @CsvSource({"s06, 0.65, W....", "s08, 0.90, WATER", "s10, 0.89, WATER"})
    void theDefaultsDoAtLeastAsWellAsTheReference(String subject, double referenceAuc, String text) {
        Path own = folder.resolve(subject + "-own.json");
        Cli.json("train", "p300", Prerequisites.shared("data/p300/" + subject + "_train.vhdr"), "--model", own);
        JsonNode result = Cli.json("evaluate", own, Prerequisites.shared("data/p300/" + subject + "_test.vhdr"));

        assertThat(result.get("auc").asDouble()).isGreaterThan(referenceAuc);
        assertThat(result.get("text").asText()).matches(text);
        assertThat(result.get("expectedText").asText()).isEqualTo("WATER");
    }

    @Test
    void theReportHasErpsAccuracyAndBitRate() throws IOException {
        JsonNode result = Cli.json("evaluate", model, test, "--report", folder.resolve("report.html"));

        // 180 flashes 20 samples apart, and a pause of 956 samples.
        assertThat(result.get("bitsPerMinute").asDouble())
                .isCloseTo(Math.log(36) / Math.log(2) * 60 * 256 / 4556, within(1e-9));
        assertThat(Spelled.bits(36, 0.8)).isCloseTo(3.4221, within(1e-4));
        assertThat(result.get("byRepetitions")).hasSize(15);
        assertThat(result.get("byChannel")).hasSize(8);
        assertThat(result.at("/stoppingEarly/repetitions").asDouble()).isLessThan(8);
        assertThat(Files.readString(folder.resolve("report.html")))
                .contains("Spelled WATER", "Responses", "PO7 (ms)", "By electrode", "Bits a minute");
    }

    @Test
    void rowsFirstIsRecognisedFromTheNamedLetters() throws IOException {
        Path rowsFirst = changed(
                marker -> marker.type().equals("Stimulus")
                        ? new Marker(marker.sample(), 1, "Stimulus", "S" + ((code(marker) + 5) % 12 + 1))
                        : marker,
                values -> {});
        JsonNode result = Cli.json("evaluate", model, rowsFirst);

        assertThat(result.get("numbering").asText()).isEqualTo("rows-first");
        assertThat(result.get("text").asText()).isEqualTo("WATER");
        assertThat(replay(rowsFirst, "").get("text").asText()).isEqualTo("WATER");
    }

    @Test
    void aRecordingWithOnlyFlashCodesIsSpelledAsTheModelsWereNumbered() throws IOException {
        Path bare = changed(marker -> marker.type().equals("Stimulus") ? marker : null, values -> {});
        JsonNode result = Cli.json("evaluate", model, bare, "--report", folder.resolve("bare.html"));

        assertThat(result.get("text").asText()).isEqualTo("WATER");
        assertThat(result.get("auc").isNull()).isTrue();
        assertThat(result.get("accuracy").isNull()).isTrue();
        assertThat(replay(bare, "").get("selections").toString()).isEqualTo("[23,1,20,5,18]");
        assertRefused(
                "needs a recording of copy spelling", "train", "p300", bare, "--model", folder.resolve("no.json"));
    }

    @Test
    void flagsSayWhatARecordingDoesNot() {
        Cli.Result turned = Cli.run("evaluate", model, test, "--numbering", "rows-first", "--json");
        JsonNode small = Cli.json(
                "evaluate",
                model,
                test,
                "--flash-marker",
                "Stimulus/S",
                "--matrix",
                "abcdef/ghijkl/mnopqr/stuvwx/yz1234/56789_");

        assertThat(turned.json().get("text").asText()).isEqualTo("2AJY7");
        assertThat(turned.err()).contains("In 4 of 5 letters the targets lie in another cell");
        assertThat(small.get("text").asText()).isEqualTo("water");
        assertRefused("no marker 'R1'", "evaluate", model, test, "--flash-marker", "R");
        assertRefused("rows-first or columns-first", "evaluate", model, test, "--numbering", "rows");
    }

    @Test
    void markersAreReadAsMneSpellsThem() throws IOException {
        Path typed = changed(
                marker -> new Marker(marker.sample(), 1, "Comment", marker.type() + "/" + marker.description()),
                values -> {});

        assertThat(Cli.json("evaluate", model, typed).get("expectedText").asText())
                .isEqualTo("WATER");
    }

    /** With rows and columns swapped, W and R lie among the digits. */
    @ParameterizedTest
    @CsvSource({"?????, 2AJY7", "1AJY6, 1AJY6"})
    void theMatrixIsTheClassicOneUnlessNamedLettersTellOfAnother(String names, String text) throws IOException {
        Path renamed = changed(
                marker -> marker.label().startsWith("letter")
                        ? new Marker(
                                marker.sample(),
                                1,
                                "Comment",
                                "letter "
                                        + names.charAt(
                                                "WATER".indexOf(marker.label().charAt(7))))
                        : marker,
                values -> {});

        assertThat(Cli.json("evaluate", model, renamed, "--numbering", "rows-first")
                        .get("text")
                        .asText())
                .isEqualTo(text);
        assertThat(replay(renamed, "flashes: {numbering: rows-first}")
                        .get("text")
                        .asText())
                .isEqualTo(text);
    }

    @Test
    void aLetterThatLiesMostlyOutsideTheSpanIsNotSpelled() throws IOException {
        JsonNode result = Cli.json("evaluate", model, test, "--span", "0:" + (letterStarts()[2] / 256 + 2));

        assertThat(result.get("text").asText()).isEqualTo("WA");
    }

    @Test
    void theLoopSpellsWhatEvaluateDoes() throws IOException {
        JsonNode offline = Cli.json("evaluate", model, test);
        JsonNode early = replay(test, "speller: {stopWhenSure: 0.99}");

        assertThat(replay(test, "speller: {repetitions: 1}").get("text"))
                .isEqualTo(offline.at("/byRepetitions/0/text"));
        assertThat(early.get("text")).isEqualTo(offline.at("/stoppingEarly/text"));
        assertThat(early.get("repetitions").asDouble())
                .isCloseTo(offline.at("/stoppingEarly/repetitions").asDouble(), within(1e-9));
    }

    @Test
    void aLetterOnBadSignalIsNotGuessed() throws IOException {
        long second = letterStarts()[1];
        Path damaged = changed(marker -> marker, values -> {
            for (long t = second; t < second + 3000; t++) {
                values[(int) t * 8 + 3] = Float.NaN;
            }
        });
        Cli.Result result = Cli.run("evaluate", model, damaged, "--json");

        assertThat(result.json().get("text").asText()).isEqualTo("W\u25A1TER");
        assertThat(result.json().get("accuracy").asDouble()).isEqualTo(0.8);
        assertThat(result.err()).contains("do not count");
        assertThat(replay(damaged, "").get("text").asText()).isEqualTo("WTER");
    }

    @Test
    void trainingLeavesADeadChannelOutAndCopesWithAnOffsetAndBlinks() throws IOException {
        Path poor = changed(marker -> marker, values -> {
            for (int t = 0; t < values.length / 8; t++) {
                values[t * 8] += t % 2000 < 60 ? 3000 : 0;
                values[t * 8 + 1] += 20_000;
                values[t * 8 + 2] = 0;
            }
        });
        Cli.Result result = Cli.run("train", "p300", poor, "--model", folder.resolve("poor.json"), "--json");

        assertThat(result.err()).contains("are left out: P3.");
        assertThat(result.json().get("auc").asDouble()).isGreaterThan(0.8);
        assertRefused("falls on lost or bad signal", "evaluate", model, poor);
    }

    @Test
    void aBci2000RecordingBringsItsOwnMatrix() {
        JsonNode result = Cli.json(
                "train",
                "p300",
                Prerequisites.shared("data/bci2000/eeg3_1.dat"),
                "--model",
                folder.resolve("dat.json"));

        assertThat(result.get("expectedText").asText()).isEqualTo("T3OF");
        assertThat(result.get("text").asText()).isEqualTo("T3OF");
    }

    @Test
    void whatDoesNotFitIsRefusedInPlainWords() throws IOException {
        Path other = folder.resolve("other.json");
        assertRefused(
                "The model needs channel Fz",
                "evaluate",
                model,
                Prerequisites.shared("data/bci2000/p3speller_2012.dat"));
        assertRefused(
                "if this is a speller's recording", "evaluate", model, Prerequisites.shared("data/bci2000/eeg1_1.dat"));
        assertRefused(
                "do not fit a matrix of 2 rows and 3 columns",
                "train",
                "p300",
                test,
                "--model",
                other,
                "--matrix",
                "ABC/DEF");
        assertRefused("training needs at least 10", "train", "p300", test, "--model", other, "--span", "0:12");
        assertRefused("need --method stepwise", "train", "p300", test, "--model", other, "--p-enter", "0.05");
        assertThat(other).doesNotExist();
        Files.writeString(other, Models.withoutChecksum(model).replace("\"rateHz\":256.0", "\"rateHz\":512.0"));
        assertRefused("sampling rate of 512 Hz, and this signal has 256 Hz", "evaluate", other, test);
        Files.writeString(other, Models.withoutChecksum(model).replace("\"bins\":25", "\"bins\":24"));
        assertRefused("damaged", "evaluate", other, test);
    }

    private static void assertRefused(String words, Object... command) {
        Cli.Result result = Cli.run(command);
        assertThat(result.err()).contains(words);
        assertThat(result.status()).isEqualTo(2);
    }

    private JsonNode replay(Path recording, String keys) throws IOException {
        Path protocol = Files.writeString(
                folder.resolve("speller.yaml"), "paradigm: p300-speller\nclassifier: {model: s08.json}\n" + keys);
        return Cli.json("replay", recording, "--protocol", protocol);
    }

    private static int code(Marker marker) {
        return Integer.parseInt(marker.description().substring(1).strip());
    }

    private long[] letterStarts() throws IOException {
        try (Recording recording = Recordings.open(test)) {
            return recording.markers().stream()
                    .filter(marker -> marker.label().startsWith("letter"))
                    .mapToLong(Marker::sample)
                    .toArray();
        }
    }

    private Path changed(UnaryOperator<Marker> markers, Consumer<float[]> damage) throws IOException {
        try (Recording recording = Recordings.open(test)) {
            float[] values = new float[(int) recording.sampleCount() * 8];
            recording.read(0, (int) recording.sampleCount(), values);
            damage.accept(values);
            return Signals.write(
                    folder.resolve("copy" + copies++ + ".vhdr"),
                    recording.layout(),
                    values,
                    recording.markers().stream()
                            .map(markers)
                            .filter(Objects::nonNull)
                            .toList());
        }
    }
}
