package org.cortiloop.server.paradigm.leftright;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.ArrowScene;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.practice.Practice;
import org.cortiloop.server.engine.protocol.Changeable;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.trials.Phase;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LeftRightTest {
    private static final String PARADIGM = "paradigm: left-right\n";

    @TempDir
    static Path folder;

    private static JsonNode trained;

    @BeforeAll
    static void calibrate() throws IOException {
        Practice.run(
                Protocol.parse(PARADIGM + "trials: {count: 20, restS: 1}"),
                patient(0.8, 1),
                200,
                folder.resolve("calibration"));
        trained = Cli.json("train", "tangent", folder.resolve("calibration"), "--model", folder.resolve("model.json"));
    }

    @Test
    void aCalibrationDealsBothSidesEvenlyAndIsEnoughToTrainOn() throws IOException {
        try (Session session = Session.open(folder.resolve("calibration"))) {
            String sides = Phase.of(session).stream()
                    .map(phase -> phase.is("left") ? "L" : phase.is("right") ? "R" : "")
                    .collect(Collectors.joining());
            assertThat(sides).matches("(LLRR|LRLR|LRRL|RLLR|RLRL|RRLL){5}").doesNotMatch("(....)\\1+");
        }
        assertThat(trained.get("classes").toString()).isEqualTo("[\"right\",\"left\"]");
        assertThat(trained.get("channels")).hasSize(6);
        assertThat(trained.get("auc").asDouble()).isGreaterThan(0.8);
    }

    @Test
    void theBarFollowsAPatientWhoTriesAndTheSessionReplays(@TempDir Path own) throws IOException {
        Protocol protocol = feedback("trials: {count: 12, restS: 1}");
        Path session = own.resolve("feedback");
        Practice.run(protocol, patient(0.8, 2), 200, session);

        assertThat(Cli.json("verify", session).get("identical").asBoolean()).isTrue();
        JsonNode replayed = Cli.json("replay", session);
        assertThat(replayed.get("scoredTrials").asInt()).isEqualTo(12);
        assertThat(replayed.get("hits").asInt()).isGreaterThanOrEqualTo(11);
        assertThat(replayed.get("chanceP").asDouble()).isLessThan(0.004);
        assertThat(Cli.json("evaluate", folder.resolve("model.json"), session)
                        .get("accuracy")
                        .asDouble())
                .isCloseTo(replayed.get("accuracy").asDouble(), within(1e-12));
    }

    @Test
    void aPatientWithoutSkillHitsByChance(@TempDir Path own) throws IOException {
        Practice.run(feedback("trials: {count: 20, moveS: 2, restS: 0.5}"), patient(0, 3), 200, own.resolve("none"));
        assertThat(Cli.json("replay", own.resolve("none")).get("chanceP").asDouble())
                .isGreaterThan(0.05);
    }

    @Test
    void markersCanGiveTheCues(@TempDir Path own) throws IOException {
        Practice.run(
                feedback("trials: {leftMarkers: [S3], rightMarkers: [S4], restMarkers: [S2]}"),
                patient(0.8, 4),
                90,
                own.resolve("marked"));
        JsonNode replayed = Cli.json("replay", own.resolve("marked"));
        assertThat(replayed.get("scoredTrials").asInt()).isGreaterThanOrEqualTo(8);
        assertThat(replayed.get("hitRate").asDouble()).isGreaterThan(0.85);
        assertThatThrownBy(() -> feedback("trials: {leftMarkers: [S3]}")).hasMessageContaining("trials.rightMarkers");
    }

    @Test
    void theSceneShowsABarOnlyWithAnArrowAModelAndSoundSignal() {
        ChannelLayout layout = patient(0, 1).layout();
        for (Protocol protocol : List.of(feedback(""), Protocol.parse(PARADIGM))) {
            Set<String> seen = new TreeSet<>();
            Loop.Output output = new Loop.Output() {
                @Override
                public void onDecision(Decision decision) {
                    ArrowScene scene = (ArrowScene) decision.scene;
                    assertThat(scene.side)
                            .isEqualTo(Map.of("left", -1, "right", 1).getOrDefault(decision.phase, 0));
                    assertThat(decision.on).isIn(false, scene.side != 0 && decision.valid);
                    seen.add((scene.side == 0 ? "blank" : "arrow")
                            + (decision.valid ? "" : " invalid")
                            + (scene.bar == decision.value ? " bar" : ""));
                }

                @Override
                public void onEvent(Event event) {}
            };
            try (Loop loop = new Loop(layout, protocol.createParadigm(layout), output)) {
                loop.onEvent(Event.command(Event.START));
                loop.onEvent(Event.gap(1).arrivedAt(900));
                loop.onFrames(Signals.noise(layout, 6000, 1), 0, 6000);
            }
            // A model's filters ring at the start.
            assertThat(seen)
                    .containsExactlyElementsOf(
                            protocol.models().isEmpty()
                                    ? List.of("arrow", "arrow invalid", "blank")
                                    : List.of("arrow bar", "arrow invalid", "blank", "blank invalid"));
        }
    }

    @Test
    void aChangeOfSettingsDealsOtherSidesAndCannotLeaveTrialsUnscored() {
        ChannelLayout layout = patient(0, 1).layout();
        List<List<String>> sides = List.of(new ArrayList<>(), new ArrayList<>());
        Loop.Output output = new Loop.Output() {
            @Override
            public void onDecision(Decision decision) {
                if (decision.run > 0) {
                    sides.get(decision.run - 1).add(decision.phase);
                }
            }

            @Override
            public void onEvent(Event event) {}
        };
        Protocol protocol = Protocol.parse(PARADIGM + "trials: {count: 12, moveS: 0.2, restS: 0.2, leadInS: 0}");
        try (Loop loop = new Loop(layout, protocol.createParadigm(layout), output)) {
            loop.onEvent(Event.command(Event.START).arrivedAt(600));
            loop.onEvent(Event.now(Event.CHANGE, Event.Origin.OPERATOR, Map.of("settings", Map.of("trials.count", 13)))
                    .arrivedAt(2400));
            loop.onEvent(Event.command(Event.START).arrivedAt(3000));
            loop.onFrames(Signals.noise(layout, 4800, 1), 0, 4800);
        }
        assertThat(sides.get(1).subList(0, 120)).isNotEqualTo(sides.get(0).subList(0, 120));
        try (Changeable paradigm = feedback("").createParadigm(layout)) {
            assertThatThrownBy(() -> paradigm.prepare(feedback("trials: {moveS: 0.8}")))
                    .hasMessageContaining("trials.moveS");
        }
    }

    private static Protocol feedback(String trials) {
        return Protocol.parse(PARADIGM + "classifier: {model: '" + folder.resolve("model.json") + "'}\n" + trials);
    }

    private static PatientSettings patient(double skill, long seed) {
        return PatientSettings.of(64, skill, seed).as("tremor");
    }
}
