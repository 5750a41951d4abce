package org.cortiloop.server.paradigm.speller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cortiloop.drivers.bci2000.Parameter;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpellerProtocolTest {
    private static final ChannelLayout LAYOUT = ChannelLayout.ofVoltages(List.of("Pz", "Cz"), 100);

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "speller: {matrix: [ABC, DE]} | Row 2 of the matrix has 2 cells",
                "speller: {text: P300} | holds '3', which no cell",
                "speller: {types: {Hi: Hello}} | names Hi, which the matrix does not hold",
                "speller: {mode: free} | Free spelling needs classifier.model",
                "flashes: {durationMs: 20, gapMs: 10} | at least 40 ms apart",
                "classifier: {weights: [{channel: Pz, weight: 1}]} | either sample or ms",
                "classifier: {weights: [{channel: Pz, ms: 300, weight: 0}]} | no letter could be chosen",
                "classifier: {weights: [{channel: Oz, ms: 300, weight: 1}]} | no channel 'Oz'",
                "classifier: {epochMs: 200, weights: [{channel: Pz, ms: 300, weight: 1}]} | raise classifier.epochMs",
                "classifier: {model: nowhere.json} | no such file"
            })
    void aWrongProtocolIsRefusedWithItsCause(String yaml, String words) {
        assertThatThrownBy(
                        () -> Protocol.parse("paradigm: p300-speller\n" + yaml).createParadigm(LAYOUT))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }

    @Test
    void theDefaultsReadBackAsTheyWereWritten() {
        Protocol protocol = Protocol.parse("paradigm: p300-speller");

        assertThat(Protocol.parse(protocol.toYaml(null)).settings()).isEqualTo(protocol.settings());
    }

    @Test
    void theClassicMatrixHasAName() {
        SpellerSettings settings =
                (SpellerSettings) Protocol.parse("paradigm: p300-speller\nspeller: {matrix: classic, text: Z1 9}")
                        .settings();

        assertThat(settings.speller().cellsToSpell()).containsExactly(25, 26, 35, 34);
    }

    @Test
    void aWordIsSpelledThoughAShorterOneBeginsIt() {
        assertThat(SpellerMatrix.parse("I IN/PAIN _").spell("I in pain", "text"))
                .containsExactly(0, 3, 1, 3, 2);
    }

    @Test
    void commandsDeleteCharactersAndWords() {
        SpellerMatrix matrix = SpellerMatrix.of(
                List.of(List.of("A _ \uD83D\uDC4D"), List.of("<BS>", "Word", "Hi")),
                Map.of("Word", "<DW>", "#6", "hi "));
        StringBuilder text = new StringBuilder();
        IntStream.of(3, 5, 0, 0, 1, 4, 0, 2, 3).forEach(cell -> matrix.type(cell, true, text));
        assertThat(text).hasToString("hi A");

        matrix.type(3, false, text);
        assertThat(text).hasToString("hi A\u232B");
    }

    @Test
    void inlineWeightsGiveTheSelectionsThatBci2000Made() throws IOException {
        Path file = Prerequisites.shared("data/bci2000/eeg3_1.dat");
        Parameter rows = org.cortiloop.drivers.bci2000.Parameters.read(file).get("Classifier");
        String weights = IntStream.range(0, rows.rows().size())
                .mapToObj(row -> "{channel: '#" + rows.value(row, 0) + "', sample: "
                        + (Integer.parseInt(rows.value(row, 1)) - 1) + ", weight: " + rows.value(row, 3) + "}")
                .collect(Collectors.joining(", "));

        assertThat(selections(file, "classifier: {epochMs: 800, weights: [" + weights + "]}"))
                .isEqualTo("[20,15,14,6]");
        assertThat(
                        selections(
                                Prerequisites.shared("data/bci2000/p3speller_2012.dat"),
                                "classifier: {weights: [{channel: '#1', sample: 3, weight: 1}, {channel: '#1', sample: 5, weight: 1}]}"))
                .isEqualTo("[19,16,5,12,12]");
    }

    /** Three rounds of a 2 by 2 matrix, in each of which cell 2 leads by about 100. */
    @ParameterizedTest
    @CsvSource({"0, false, '[2,2,2]'", "150, false, []", "150, true, [2]"})
    void tooSmallALeadTypesNothingAndMayBeCarriedOn(int lead, boolean carry, String expected) throws IOException {
        float[] values = Signals.noise(LAYOUT, 1500, 1);
        List<Marker> markers = new ArrayList<>();
        for (int flash = 0; flash < 12; flash++) {
            int onset = 100 + 400 * (flash / 4) + 20 * (flash % 4);
            markers.add(new Marker(onset, 1, "", String.valueOf(flash % 4 + 1)));
            values[2 * (onset + 30)] = flash % 4 == 0 || flash % 4 == 3 ? 100 : 0;
        }
        Path recording = Signals.write(folder.resolve("rounds.vhdr"), LAYOUT, values, markers);

        assertThat(selections(
                        recording,
                        "classifier: {weights: [{channel: Pz, ms: 300, weight: 1}]}\nspeller: {matrix: [AB, CD], text: A,"
                                + " minimumEvidence: " + lead + ", accumulateEvidence: " + carry + "}"))
                .isEqualTo(expected);
    }

    private String selections(Path recording, String yaml) throws IOException {
        Path protocol = Files.writeString(folder.resolve("speller.yaml"), "paradigm: p300-speller\n" + yaml);
        return Cli.json("replay", recording, "--protocol", protocol)
                .get("selections")
                .toString();
    }
}
