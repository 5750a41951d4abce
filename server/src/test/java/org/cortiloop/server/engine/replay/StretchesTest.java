package org.cortiloop.server.engine.replay;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.practice.Practice;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Training and scoring leave out what the loop would not have acted on. */
class StretchesTest {
    @TempDir
    Path folder;

    @Test
    void flashesOnLateFramesAreNotLearntFrom() throws IOException {
        Path session = folder.resolve("session");
        Path model = folder.resolve("model.json");
        Practice.run(
                Protocol.parse("{paradigm: p300-speller, speller: {text: WORD, repetitions: 5}}"),
                PatientSettings.of(64, 1, 1).as("spelling"),
                600,
                session);
        List<Long> letters;
        try (Session open = Session.open(session)) {
            letters = open.markers().stream()
                    .filter(marker -> marker.label().startsWith("letter"))
                    .map(Marker::sample)
                    .toList();
        }
        add(session, Event.STALE, letters.get(1));
        add(session, Event.FRESH, letters.get(2));

        JsonNode trained = Cli.json("train", "p300", session, "--model", model);
        JsonNode scored = Cli.json("evaluate", model, session);
        Cli.Result erps = Cli.run("train", "erp-model", session, "--inputs", "Cz", "--targets", "Pz", "--model", model);

        assertThat(trained.get("lostFlashes").asInt()).isEqualTo(60);
        assertThat(scored.get("text").asText()).isEqualTo("W\u25A1RD");
        assertThat(erps.err()).contains("10 of 40 target flashes");
    }

    @Test
    void goalsThatTheScreenShowedLateAreNotLearntFrom() throws IOException {
        Path session = folder.resolve("session");
        Practice.run(
                Protocol.parse("paradigm: trajectory"),
                PatientSettings.of(64, 1, 1).as("reaching"),
                12,
                session);
        Object[] train = {
            "train",
            "wiener",
            session,
            "--model",
            folder.resolve("model.json"),
            "--inputs",
            "Ch1,Ch2",
            "--bands-hz",
            "100:300",
            "--taps",
            "3"
        };
        int whole = Cli.json(train).get("bins").asInt();

        // At 1220.7 samples a bin, these touch the bins from 4.0 to 6.0 s, and all from 11.0 s.
        add(session, Event.STALE, 49_000);
        add(session, Event.FRESH, 73_000);
        add(session, Event.STALE, 135_000);

        assertThat(Cli.json(train).get("bins").asInt()).isEqualTo(whole - 20 - 10);
    }

    private static void add(Path session, String type, long sample) throws IOException {
        Files.writeString(
                session.resolve("events.jsonl"),
                "{\"type\":\"" + type + "\",\"origin\":\"server\",\"sample\":" + sample + ",\"arrived\":" + sample
                        + "}\n",
                StandardOpenOption.APPEND);
    }
}
