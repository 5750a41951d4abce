package org.cortiloop.server.training.classifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.ScalpSite;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.replay.Playback;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Sessions;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AwkwardRecordingsTest {
    /** Of the first trial, while the filters settle. */
    private static final int SETTLING_STEPS = 10;

    @TempDir
    Path folder;

    @Test
    void musclesAndEyesAreInputsOnlyByName() throws IOException {
        Path file = write(new Rhythms(5, 0.3, 1), "G1", "EMG left", "G2", "G3", "veog", "G4");

        assertThat(channelsOf(file)).isEqualTo("G1 G2 G3 G4");
        assertThat(channelsOf(file, "--channels", "all", "--reference", "average"))
                .isEqualTo("G1 G2 G3 G4");
        assertThat(folder.resolve("m.json")).content().doesNotContain("EMG");
        assertThat(channelsOf(file, "--channels", "G1,EMG*")).isEqualTo("G1 EMG left");
    }

    @Test
    void aGridThatIsNumberedLikeARowOfACapIsNoCap() {
        List<String> grid = IntStream.rangeClosed(1, 16).mapToObj(i -> "C" + i).toList();

        assertThat(ScalpSite.isCap(grid)).isFalse();
        assertThat(ScalpSite.isCap(List.of("F1", "F2", "F3", "F4", "F5", "F6", "F7", "F8", "Cz")))
                .isTrue();
        assertThat(ScalpSite.isCap(List.of("P3", "C3", "F3", "F4", "C4", "P4"))).isTrue();
    }

    @Test
    void aContactThatFailsLateIsNamedAndItsStepsAreCounted() throws IOException {
        Rhythms signal = new Rhythms(8, 0.3, 2);
        scale(signal, 2, 3600, 0);
        Path file = signal.write(folder.resolve("late.vhdr"));
        Cli.Result trained = train(file, "--report", folder.resolve("r.html"));

        assertThat(trained.err()).contains("In late.vhdr, Cz is flat (first at 36 s). Steps have no score");
        // A quarter of the trials is lost, besides the first steps.
        assertThat(trained.json().get("invalidSteps").asDouble()
                        / trained.json().get("steps").asInt())
                .isBetween(1 / 3.0, 0.37);
        assertThat(folder.resolve("r.html")).content().contains("Cz is flat").doesNotContain(folder.toString());
        assertThat(folder.resolve("r.csv")).content().contains("\nlate.vhdr,");
        assertThat(Cli.run("evaluate", folder.resolve("m.json"), file, "--span", "36:48")
                        .err())
                .contains("has no valid step", "Cz is flat");
        assertThat(train(file, "--span", "24:48").err()).contains("4 are needed", "Cz is flat");
    }

    @Test
    void aDeadReferenceAndANoisyInputAreNamedThoughEveryStepIsValid() throws IOException {
        Rhythms signal = new Rhythms(5, 0.3, 3);
        assertThat(train(signal.write(folder.resolve("sound.vhdr")), "--reference", "Fp1,C4")
                        .err())
                .isEmpty();
        scale(signal, 0, 0, 0);
        scale(signal, 4, 0, 30);
        scale(signal, 5, 0, 0);
        Cli.Result result =
                Cli.run("evaluate", folder.resolve("m.json"), signal.write(folder.resolve("bad.vhdr")), "--json");

        assertThat(result.json().get("invalidSteps").asInt()).isEqualTo(SETTLING_STEPS);
        assertThat(result.err())
                .contains("Fp1 is flat", "changes the model's reference", "CP3 is over 10 times")
                .doesNotContain("Oz");
    }

    @Test
    void recordingsOfTwoRatesAreBothNamed() throws IOException {
        Rhythms signal = new Rhythms(5, 0.3, 4);
        Path faster = Signals.write(
                folder.resolve("faster.vhdr"),
                new ChannelLayout(Rhythms.LAYOUT.channels(), 128),
                signal.values,
                signal.markers);

        assertThat(train(signal.write(folder.resolve("usual.vhdr")), faster).err())
                .contains("usual.vhdr has 100 Hz", "faster.vhdr has 128 Hz");
    }

    @Test
    void alwaysNamingTheClassOfLongerTrialsIsChance() {
        List<TrialScores> scores = lopsided(new Random(1), 100);

        assertThat(Metrics.of(scores).accuracy()).isEqualTo(0.9);
        assertThat(Chance.of(scores).accuracy().low()).isCloseTo(0.9, within(1e-9));
        assertThat(Chance.of(scores).accuracy().high()).isCloseTo(0.9, within(1e-9));
    }

    @Test
    void noiseInTrialsOfUnequalLengthPassesOnceInTwenty() {
        Random random = new Random(2);
        List<List<TrialScores>> luckiestFirst = Stream.generate(() -> lopsided(random, 0))
                .limit(1000)
                .map(scores -> Map.entry(Metrics.of(scores).auc(), scores))
                .sorted(Comparator.comparingDouble(one -> -one.getKey()))
                .map(Map.Entry::getValue)
                .toList();

        assertThat(luckiestFirst.stream()
                        .limit(150)
                        .filter(scores -> Chance.of(scores).exceeded())
                        .count())
                .isBetween(30L, 70L);
    }

    @Test
    void evaluateFollowsASessionThroughItsChangesAndTrainingHeedsAChannelMarkedBetweenRuns() throws IOException {
        Path file = new Rhythms(9, 0.3, 5).write(folder.resolve("take.vhdr"));
        channelsOf(file, "--channels", "C3,C4");
        Path session =
                threeRuns(file, Map.of("signal.badChannels", List.of("Cz")), Map.of("feedback.player.goText", "Los"));
        Cli.json("evaluate", folder.resolve("m.json"), session, "--report", folder.resolve("r.html"));

        Map<String, String> scored = Rhythms.scoresIn(folder.resolve("r.csv"), "");
        assertThat(scored.keySet()).contains("1000", "2800", "4600");
        assertThat(Rhythms.scoresIn(session.resolve("decisions.csv"), "")).containsAllEntriesOf(scored);
        Cli.json("explain", folder.resolve("m.json"), session, "--to-hz", 6);
        assertThat(channelsOf(session)).isEqualTo("C3 C4 CP3");
    }

    /** Ten trials of nine steps, and ten of one. */
    private static List<TrialScores> lopsided(Random random, double bias) {
        return IntStream.range(0, 20)
                .mapToObj(i -> {
                    double[] scores = DoubleStream.generate(() -> bias + random.nextGaussian())
                            .limit(i % 2 == 0 ? 9 : 1)
                            .toArray();
                    return new TrialScores(new Trial(0, i % 2, i, i + 1, "", i), new long[scores.length], scores, 0);
                })
                .toList();
    }

    /** The first change comes in the same step as the stop before it, and the second in a later one. */
    private Path threeRuns(Path file, Map<String, Object> first, Map<String, Object> second) throws IOException {
        Protocol protocol = Protocol.read(
                Files.writeString(folder.resolve("p.yaml"), Rhythms.TRIALS + "classifier: {model: m.json}"));
        Path session = folder.resolve("session");
        try (Recording recording = Recordings.open(file)) {
            List<Event> events = new ArrayList<>(Playback.inputsOf(recording));
            events.addAll(List.of(
                    Event.command(Event.STOP).arrivedAt(1901),
                    Event.now(Event.CHANGE, Event.Origin.OPERATOR, Map.of("settings", first))
                            .arrivedAt(1902),
                    Event.command(Event.START).arrivedAt(2090),
                    Event.command(Event.STOP).arrivedAt(3701),
                    Event.now(Event.CHANGE, Event.Origin.OPERATOR, Map.of("settings", second))
                            .arrivedAt(3750),
                    Event.command(Event.START).arrivedAt(3890)));
            events.sort(Comparator.comparingLong(Event::arrived));
            Sessions.write(session, protocol, recording, events);
        }
        return session;
    }

    private static void scale(Rhythms signal, int channel, int fromFrame, float factor) {
        int width = Rhythms.LAYOUT.count();
        for (int at = fromFrame * width + channel; at < signal.values.length; at += width) {
            signal.values[at] *= factor;
        }
    }

    private Path write(Rhythms signal, String... names) throws IOException {
        return Signals.write(
                folder.resolve("named.vhdr"),
                ChannelLayout.ofVoltages(List.of(names), 100),
                signal.values,
                signal.markers);
    }

    private Cli.Result train(Path recording, Object... more) {
        Stream<Object> usual =
                Stream.of("--model", folder.resolve("m.json"), "--class", "move=go", "--class", "rest=stop", "--json");
        return Cli.run(Stream.of(Stream.of("train", "tangent", recording), Arrays.stream(more), usual)
                .flatMap(part -> part)
                .toArray());
    }

    private String channelsOf(Path recording, Object... flags) {
        Cli.Result result = train(recording, flags);
        assertThat(result.status()).as(result.err()).isZero();
        return result.json().get("channels").valueStream().map(JsonNode::asText).collect(Collectors.joining(" "));
    }
}
