package org.cortiloop.server.training.classifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Models;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClassifierCommandsTest {
    @TempDir
    static Path folder;

    private static Path recording;
    private static Path model;

    @BeforeAll
    static void train() throws IOException {
        recording = new Rhythms(10, 0.3, 1).write(folder.resolve("train.vhdr"));
        model = folder.resolve("model.json");
        Rhythms.train("tangent", recording, model);
    }

    @Test
    void patternsNameChannelsAndMayOverlapAFullName(@TempDir Path own) {
        JsonNode trained = Rhythms.train("tangent", recording, own.resolve("model.json"), "--channels", "Oz,C3,c?");

        assertThat(trained.get("channels").toString())
                .startsWith("[\"Oz\",\"C3\"")
                .containsOnlyOnce("C3")
                .contains("C4")
                .doesNotContain("Fp1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"lda", "svm", "tangent"})
    void eachKindLearnsFromTheStripAndEvaluateGivesTheLoopsOwnScores(String kind, @TempDir Path own)
            throws IOException {
        Path file = own.resolve("model.json");
        JsonNode trained = Rhythms.train(kind, recording, file, "--report", own.resolve("training.html"));
        assertThat(trained.get("auc").asDouble()).isGreaterThan(0.95);
        assertThat(trained.get("classes").toString()).isEqualTo("[\"move\",\"rest\"]");
        assertThat(trained.get("channels").toString()).contains("C3").doesNotContain("Fp1", "Oz");
        Rhythms.train(kind, recording, own.resolve("again.json"), "--threads", 1);
        assertThat(own.resolve("again.json")).hasSameBinaryContentAs(file);

        Rhythms other = new Rhythms(6, 0.3, 2);
        other.values[1050 * Rhythms.LAYOUT.count() + 1] = Float.NaN;
        Path test = other.write(own.resolve("test.vhdr"));
        JsonNode scored = Cli.json("evaluate", file, test, "--report", own.resolve("scored.html"));
        assertThat(scored.get("accuracy").asDouble()).isGreaterThan(0.9);
        assertThat(scored.get("invalidSteps").asInt()).isEqualTo(kind.equals("tangent") ? 45 : 13);
        assertThat(scored.get("steps").asInt() + scored.get("invalidSteps").asInt())
                .isEqualTo(12 * 51);

        Path protocol = Files.writeString(
                own.resolve("protocol.yaml"),
                Rhythms.TRIALS + "classifier: {model: model.json}\nfeedback: {falseRateAtRest: 0.1}");
        Path session = own.resolve("session");
        assertThat(Cli.json("replay", test, "--protocol", protocol, "--out", session)
                        .get("vpt")
                        .asDouble())
                .isGreaterThan(0.6);
        assertThat(Rhythms.scoresIn(session.resolve("decisions.csv"), ""))
                .containsAllEntriesOf(Rhythms.scoresIn(own.resolve("scored.csv"), ""));

        Files.delete(file);
        assertThat(Cli.json("verify", session).get("identical").asBoolean()).isTrue();
        Cli.json("report", session, "--baseline", recording, "--out", own.resolve("report.html"));
        assertThat(own.resolve("report.html")).content().contains("a trained " + kind + " model");
    }

    @Test
    void withNothingToLearnTheResultLiesWithinChanceThoughEachTrialHasALookOfItsOwn(@TempDir Path own)
            throws IOException {
        Rhythms idle = new Rhythms(20, 1, 3);
        Random random = new Random(3);
        double[] gains = random.doubles(40 * 6, 0.5, 2).toArray();
        for (int i = 0; i < idle.values.length; i++) {
            idle.values[i] *= (float) gains[i / 6 / Rhythms.PHASE_FRAMES * 6 + i % 6];
        }
        Path file = idle.write(own.resolve("idle.vhdr"));
        for (String kind : List.of("lda", "tangent")) {
            JsonNode trained = Rhythms.train(kind, file, own.resolve(kind + ".json"));
            assertThat(trained.get("aboveChance").asBoolean()).as("%s", trained).isFalse();
            // Counting steps as independent would give 0.54, and shuffling trials without widening 0.67.
            assertThat(trained.at("/chance/auc/high").asDouble()).isBetween(0.72, 0.81);
        }
    }

    @Test
    void channelsAreFoundByNameAndAGainIsRecentredAway(@TempDir Path own) throws IOException {
        Rhythms other = new Rhythms(20, 0.3, 4);
        float[] turned = new float[other.values.length];
        for (int i = 0; i < turned.length; i++) {
            turned[i] = 3 * other.values[i - i % 6 + 5 - i % 6];
        }
        ChannelLayout layout = ChannelLayout.ofVoltages(List.of("OZ", "cp3.", "EEG C4", "CZ", "c3..", "FP1"), 100);
        Path file = Signals.write(own.resolve("turned.vhdr"), layout, turned, other.markers);
        Path fixed = own.resolve("fixed.json");
        Rhythms.train("tangent", recording, fixed, "--recentre-s", 0);

        assertThat(Cli.json("evaluate", model, file, "--span", "60:")
                        .get("accuracy")
                        .asDouble())
                .isGreaterThan(0.95);
        assertThat(Cli.json("evaluate", fixed, file, "--span", "60:")
                        .get("accuracy")
                        .asDouble())
                .isLessThan(0.7);
    }

    @Test
    void aModelOfSimulatedDataSaysSoOnAnyOtherSignal(@TempDir Path own) throws IOException {
        Path made = Files.writeString(
                own.resolve("made.json"),
                Models.withoutChecksum(model).replace("\"simulated\":false", "\"simulated\":true"));
        Path protocol = Files.writeString(own.resolve("p.yaml"), Rhythms.TRIALS + "classifier: {model: made.json}");

        assertThat(Cli.run("evaluate", made, recording).out()).startsWith("SIMULATED DATA");
        assertThat(Cli.run("replay", recording, "--protocol", protocol).err()).contains("trained on SIMULATED data");
    }

    @Test
    void spansThatMeetWithinATrialShareNone() {
        int before = Cli.json("evaluate", model, recording, "--span", ":31.5")
                .get("trials")
                .asInt();
        int after = Cli.json("evaluate", model, recording, "--span", "31.5:")
                .get("trials")
                .asInt();
        assertThat(List.of(before, after)).containsExactly(11, 9);
    }

    @Test
    void aMarkerOfNeitherClassEndsATrialUnlessOneClassIsRest(@TempDir Path own) throws IOException {
        Rhythms cued = new Rhythms(6, 0.3, 5);
        List<Marker> markers = cued.markers.stream()
                .flatMap(cue -> Stream.of(cue, new Marker(cue.sample() + 200, 1, "Stimulus", "other")))
                .toList();
        Path file = Signals.write(own.resolve("cued.vhdr"), Rhythms.LAYOUT, cued.values, markers);
        Path sides = own.resolve("sides.json");
        Cli.json("train", "lda", file, "--model", sides, "--class", "Left=go", "--class", "Right=stop");

        assertThat(stepsInTrials(Cli.json("evaluate", model, file))).isEqualTo(12 * 51);
        JsonNode scored = Cli.json("evaluate", sides, file);
        assertThat(stepsInTrials(scored)).isEqualTo(12 * 26);
        assertThat(scored.at("/classes/0").asText()).isEqualTo("Right");
        assertThat(Cli.json("evaluate", sides, file, "--trial-s", 2.4, "--from-s", 2)
                        .get("steps")
                        .asInt())
                .isEqualTo(12 * 11);
    }

    @Test
    void aDeadContactIsLeftOutOfTheDefaultChannels(@TempDir Path own) throws IOException {
        Rhythms dead = new Rhythms(6, 0.3, 6);
        for (int i = 2; i < dead.values.length; i += 6) {
            dead.values[i] = 0;
        }
        Path file = dead.write(own.resolve("dead.vhdr"));
        assertThat(Rhythms.train("tangent", file, own.resolve("m.json"))
                        .get("channels")
                        .toString())
                .isEqualTo("[\"C3\",\"C4\",\"CP3\"]");
        assertThat(Cli.run("evaluate", model, file).err()).contains("has no valid step");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            lda                                                             | Name the two classes
            lda --class move=go                                             | two classes apart, not 1
            lda --class move=go --class rest=halt                           | no marker 'halt'; the markers are go, stop
            lda --class move=go --class rest=go                             | stands for both classes
            lda --class move=go --class move=stop                           | given twice
            lda --class move= --class rest=stop                             | must be NAME=MARKERS
            svm --class a=go --class b=stop --channels C5                   | no channel 'C5'
            svm --class a=go --class b=stop --channels C3,c3                | stands twice
            svm --class a=go --class b=stop --span :15                      | and needs 4
            svm --class a=go --class b=stop --order 60                      | --order must
            tangent --class a=go --class b=stop --bands-hz 8:60             | must lie below 50 Hz
            tangent --class a=go --class b=stop --bands-hz 13               | FROM:TO
            tangent --class a=go --class b=stop --window-ms 5000            | shorten --window-ms
            tangent --class a=go --class b=stop --step-ms 0                 | --step-ms
            tangent --class a=go --class b=stop --recentre-s 1              | at least 10
            tangent --class a=go --class b=stop --channels C3 --reference inputs | its own reference
            """)
    void wrongFlagsAreNamedAndNoModelIsWritten(String words, String cause) {
        Path never = folder.resolve("never.json");
        Cli.Result result = Cli.run(
                Stream.of(Stream.of("train"), Stream.of(words.split(" ")), Stream.of(recording, "--model", never))
                        .flatMap(part -> part)
                        .toArray());
        assertThat(result.err()).contains(cause);
        assertThat(result.status()).isEqualTo(2);
        assertThat(never).doesNotExist();
    }

    @Test
    void aSignalOrProtocolThatDoesNotFitTheModelIsRefusedInPlainWords(@TempDir Path own) throws IOException {
        Protocol protocol = Protocol.parse("classifier: {model: '" + model + "'}");
        assertThatThrownBy(() -> protocol.createParadigm(new ChannelLayout(Rhythms.LAYOUT.channels(), 250)))
                .hasMessageContaining("trained at 100 Hz, and this signal has 250 Hz");
        assertThatThrownBy(() -> protocol.createParadigm(ChannelLayout.ofVoltages(List.of("C3", "C4"), 100)))
                .hasMessageContaining("reads Cz, CP3, which this signal lacks");
        assertThatThrownBy(() -> protocol.with("signal.badChannels", "[cz]").createParadigm(Rhythms.LAYOUT))
                .hasMessageContaining("reads Cz, which signal.badChannels lists");
        assertThatThrownBy(() -> Protocol.parse("{paradigm: left-right, classifier: {model: '" + model + "'}}"))
                .hasMessageContaining("tells move from rest");
        assertThatThrownBy(() -> Protocol.parse("trials: {count: 1}")).hasMessageContaining("classifier.model");
        Path cut = Files.writeString(
                own.resolve("cut.json"), Models.withoutChecksum(model).replace("\"Cz\",", ""));
        assertThat(Cli.run("evaluate", cut, recording).err()).contains("incomplete or damaged");
    }

    /** The first few are invalid while the filters settle. */
    private static int stepsInTrials(JsonNode scored) {
        return scored.get("steps").asInt() + scored.get("invalidSteps").asInt();
    }
}
