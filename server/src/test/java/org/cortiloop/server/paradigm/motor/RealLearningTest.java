package org.cortiloop.server.paradigm.motor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.cortiloop.decoders.tangent.TangentModel;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.model.ClassifierKind;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.replay.Playback;
import org.cortiloop.server.engine.replay.Replay;
import org.cortiloop.server.engine.session.Summary;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The figures of docs/learning.md on PhysioNet's recordings, which it prints. */
class RealLearningTest {
    private static final Protocol FROM_NOTHING = Protocol.parse("""
            classifier: {learn: tangent}
            trials: {moveMarkers: [T1, T2], restMarkers: [T0]}
            feedback: {falseRateAtRest: 0.1}
            """);
    private static final List<String> RUNS = List.of(
            "S001R03", "S001R04", "S001R07", "S001R11", "S003R03", "S003R07", "S004R03", "S004R04", "S007R03",
            "S007R04", "S007R07");
    private static final double RATE_HZ = 160;

    @Test
    void learnsFromNothingAndCarriesOnAtTheAskedFalseRate(@TempDir Path folder) throws IOException {
        DoubleSummaryStatistics firstVpt = new DoubleSummaryStatistics();
        Map<String, Double> falseRates = new TreeMap<>();
        Path model = null;
        for (String run : RUNS) {
            boolean first = run.endsWith("R03");
            Protocol protocol = first ? FROM_NOTHING : FROM_NOTHING.withValue("classifier.model", model.toString());
            LiveShares shares = new LiveShares(RATE_HZ);
            try (Recording recording = open(run)) {
                Summary summary =
                        Replay.run(recording, protocol, folder.resolve(run), warning -> {}, frames -> {}, shares);
                model = summary.learnedModel();
                double vpt = (Double) summary.results().get("vpt");
                System.out.printf(
                        Locale.ROOT,
                        "%s: VPT %.3f, false rate %.3f, alarms %d%n",
                        run,
                        vpt,
                        shares.ofSettledRest(),
                        summary.alarms());
                if (first) {
                    firstVpt.accept(vpt);
                }
            }
            falseRates.put(run, shares.ofSettledRest());
            assertThat(shares.firstScoredTrial).as(run).isEqualTo(first ? 3 : 2);
        }
        assertThat(firstVpt.getAverage()).isGreaterThanOrEqualTo(0.34);
        assertThat(falseRates).allSatisfy((run, rate) -> assertThat(rate).isLessThanOrEqualTo(0.17));
        assertThat(Cli.json("evaluate", folder.resolve("S007R03/learned-model.json"), fileOf("S007R07"))
                        .get("auc")
                        .asDouble())
                .isGreaterThan(0.75);
    }

    @Test
    void onTheCortexItLearnsFromHighGammaToo(@TempDir Path folder) throws IOException {
        Protocol protocol =
                FROM_NOTHING.with("trials", "{moveMarkers: [move], restMarkers: [rest], moveS: 1.7, restS: 2.3}");
        try (Recording recording = Recordings.open(Prerequisites.shared("data/intracranial/fingers_run1.vhdr"))) {
            LiveShares shares = new LiveShares(recording.layout().rateHz());
            Summary summary = Replay.run(recording, protocol, folder, warning -> {}, frames -> {}, shares);
            System.out.printf(
                    Locale.ROOT,
                    "fingers_run1: VPT %.3f, false rate %.3f, alarms %d%n",
                    (Double) summary.results().get("vpt"),
                    shares.ofSettledRest(),
                    summary.alarms());
            assertThat(((TangentModel) ClassifierKind.open(summary.learnedModel())).bands())
                    .anyMatch(band -> band.lowHz() >= 70);
            assertThat((Double) summary.results().get("vpt")).isGreaterThan(0.7);
            assertThat(shares.ofSettledRest()).isLessThanOrEqualTo(0.17);
        }
    }

    @Test
    void shuffledLabelsAreAtChance() throws IOException {
        double excess = 0;
        for (String run : List.of("S001R03", "S003R03", "S004R03", "S007R03")) {
            LiveShares shares = new LiveShares(RATE_HZ);
            try (Recording recording = open(run);
                    Paradigm paradigm = FROM_NOTHING.createParadigm(recording.layout())) {
                Playback.play(recording, withShuffledCues(recording, new Random(run.hashCode())), paradigm, shares);
            }
            System.out.printf(
                    Locale.ROOT,
                    "%s shuffled: %.3f of movement, %.3f of rest%n",
                    run,
                    shares.ofSettledMovement(),
                    shares.ofSettledRest());
            excess += (shares.ofSettledMovement() - shares.ofSettledRest()) / 4;
        }
        assertThat(excess).isCloseTo(0, within(0.08));
    }

    private static List<Event> withShuffledCues(Recording recording, Random random) {
        List<Marker> cues = recording.markers();
        List<Marker> shuffled = new ArrayList<>(cues);
        Collections.shuffle(shuffled, random);
        List<Event> events = new ArrayList<>(List.of(Event.command(Event.START)));
        for (int i = 0; i < cues.size(); i++) {
            events.add(Event.of(shuffled.get(i).at(0)).arrivedAt(cues.get(i).sample()));
        }
        return events;
    }

    private static Recording open(String run) {
        return Recordings.open(fileOf(run));
    }

    private static Path fileOf(String run) {
        return Prerequisites.shared("data/motor/" + run + ".edf");
    }
}
