package org.cortiloop.server.bci2000;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.cortiloop.drivers.bci2000.DatFile;
import org.cortiloop.drivers.bci2000.StateValue;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.replay.Playback;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Against what BCI2000 itself decided. */
class RealRunsTest {
    @TempDir
    Path folder;

    private static Path shared(String name) {
        return Prerequisites.shared("data/bci2000/" + name);
    }

    @ParameterizedTest
    @CsvSource({"cursor_2023.dat, 956", "cursor_2012.dat, 968"})
    void theCursorFollowsBci2000sInEveryFeedbackBlock(String name, int blocks) {
        JsonNode direct = Cli.json("replay", shared(name));
        assertThat(direct.get("comparedSteps").asInt()).isEqualTo(blocks);
        assertThat(direct.get("maxCursorDifference").asInt()).isBetween(0, 3);

        Path protocol = folder.resolve("p.yaml");
        Cli.json("import-prm", shared(name), "--out", protocol);
        assertThat(Cli.json("replay", shared(name), "--protocol", protocol).get("maxCursorDifference"))
                .isEqualTo(direct.get("maxCursorDifference"));
    }

    @Test
    void withoutTheStartUpSwitchItDoesNot() throws IOException {
        String yaml = Imported.of(List.of(shared("cursor_2023.dat")), List.of()).yaml();
        Path protocol = Files.writeString(folder.resolve("p.yaml"), yaml.replace("bci2000StartUp: true", ""));
        assertThat(Cli.json("replay", shared("cursor_2023.dat"), "--protocol", protocol)
                        .get("maxCursorDifference")
                        .asInt())
                .isGreaterThan(1000);
    }

    @Test
    void theSessionHoldsTheControlSignalsOfAnIndependentModelAndVerifies() throws IOException {
        Path out = folder.resolve("out");
        Cli.json("replay", shared("cursor_2023.dat"), "--out", out);
        List<String> ours = Files.readAllLines(out.resolve("decisions.csv"));
        List<String> model = Files.readAllLines(shared("cursor_2023_replay.csv"));
        assertThat(ours).hasSameSizeAs(model);
        for (int row = 1; row < ours.size(); row++) {
            assertThat(cell(ours, row, "control_x")).isCloseTo(cell(model, row, "control_1"), within(1e-5));
            assertThat(cell(ours, row, "control_y")).isCloseTo(cell(model, row, "control_2"), within(1e-5));
            if (cell(model, row, "Feedback") == 1) {
                assertThat(cell(ours, row, "cursor_x")).isCloseTo(cell(model, row, "recorded_x"), within(3.0));
                assertThat(cell(ours, row, "cursor_y")).isCloseTo(cell(model, row, "recorded_y"), within(3.0));
            }
        }
        assertThat(Cli.json("verify", out).get("identical").asBoolean()).isTrue();
    }

    /** Given only the order of the targets, our own schedule and hit test must change phase in the very same blocks. */
    @ParameterizedTest
    @ValueSource(strings = {"cursor_2023.dat", "cursor_2012.dat"})
    void ourOwnTaskRunsAsBci2000sDid(String name) throws IOException {
        try (Recording recording = Recordings.open(shared(name));
                DatFile dat = DatFile.open(shared(name))) {
            List<Long> targets = recording.markers().stream()
                    .flatMap(marker -> StateValue.in(marker).stream())
                    .filter(state -> state.name().equals("TargetCode") && state.value() > 0)
                    .map(StateValue::value)
                    .toList();
            Protocol protocol =
                    Imported.of(List.of(shared(name)), List.of()).protocol().withValue("trials.sequence", targets);
            Decision last = new Decision();
            try (Paradigm paradigm = protocol.createParadigm(recording.layout())) {
                Playback.play(recording, List.of(Event.command(Event.START)), paradigm, (decision, ns) -> {
                    long sample = decision.sample - 1;
                    assertThat(List.of(
                                    decision.phase.equals(Decision.MOVE) ? 1L : 0L, (long) decision.columns[6], (long)
                                            decision.columns[7]))
                            .as("sample %d", sample)
                            .containsExactly(
                                    dat.state("Feedback", sample),
                                    dat.state("TargetCode", sample),
                                    dat.state("ResultCode", sample));
                    last.copyFrom(decision);
                });
                assertThat(last.run).isOne();
                paradigm.endStep(last, event -> {});
                assertThat(last.run).as("the run ends with the file").isZero();
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"eeg3_1.dat|[20,15,14,6]", "p3speller_2012.dat|[19,16,5,12,12]"})
    void theSpellerSelectsWhatBci2000Did(String name, String selections) {
        JsonNode direct = Cli.json("replay", shared(name));
        assertThat(direct.get("selections")).hasToString(selections);
        assertThat(direct.get("recordedSelections")).hasToString(selections);
        assertThat(direct.get("sameSelections").asInt())
                .isEqualTo(direct.get("selections").size());

        Path protocol = folder.resolve("p.yaml");
        Cli.json("import-prm", shared(name), "--out", protocol);
        Cli.Result imported = Cli.run("replay", shared(name), "--protocol", protocol, "--json");
        assertThat(imported.json().get("selections")).hasToString(selections);
        assertThat(imported.err().contains("highPassHz is not applied again")).isEqualTo(name.equals("eeg3_1.dat"));
    }

    @ParameterizedTest
    @CsvSource({
        "prm/CursorTask_SignalGenerator.prm, 0, paradigm: cursor",
        "prm/SMR_basket_task.prm, 0, 'Cz_OUT: {F3: -0.2'",
        "prm/P3Speller_CopySpelling.prm, 0, SPELLING IN THE RAIN",
        "prm/P3Speller_Menus.prm, 2, 'line 72: TargetDefinitions has 2 menus'",
        "prm/P300_copy_speller.prm, 2, SampleBlockSize is missing",
        "prm/DebugCAR.prm, 2, Classifier is missing",
        "prm/DebugSparse.prm, 2, Classifier is missing",
        "prm/LargeLaplacian.prm, 2, Classifier is missing",
        "eeg1_1.dat, 2, MUD is",
        "prm/CursorTask_SignalGenerator.prm prm/DebugCAR.prm, 0, 'channels: [\"#6\", \"#4\"]'",
        "prm/CursorTask_SignalGenerator.prm prm/DebugSparse.prm, 0, 'Out2: {\"#3\": 2}'",
        "prm/P3Speller_CopySpelling.prm prm/P300_copy_speller.prm, 0, 'durationMs: 62.5'",
        "eeg1_1.dat prm/SMR_basket_task.prm prm/LargeLaplacian.prm, 0, 'FC3: {Fc3: 1, Af3: -0.25, Fcz: -0.25'"
    })
    void everySampleImportsOrIsRefusedByName(String names, int status, String expected) {
        Cli.Result result = Cli.run(Stream.concat(
                        Stream.of("import-prm"), Arrays.stream(names.split(" ")).map(RealRunsTest::shared))
                .toArray());
        assertThat(status == 0 ? result.out() : result.err()).as(result.err()).contains(expected);
        assertThat(result.status()).isEqualTo(status);
    }

    @Test
    void screeningFindsTheHandsAtC3AndC4() {
        JsonNode best = Cli.json(
                        "screen",
                        shared("eeg1_1.dat"),
                        shared("eeg1_2.dat"),
                        "--move",
                        "TargetCode=1",
                        "--rest",
                        "TargetCode=0",
                        "--reference",
                        "average")
                .get("best");
        assertThat(List.of(best.at("/0/channel").asText(), best.at("/1/channel").asText()))
                .containsExactlyInAnyOrder("C3", "C4");
        for (int place = 0; place < 2; place++) {
            assertThat(best.get(place).get("hz").asDouble()).isCloseTo(21, within(2.0));
            assertThat(best.get(place).get("sign").asInt()).isNegative();
        }
    }

    static double cell(List<String> table, int row, String column) {
        return Double.parseDouble(
                table.get(row).split(",", -1)[List.of(table.get(0).split(",")).indexOf(column)]);
    }
}
