package org.cortiloop.server.training.classifier;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the watch's alarms do to training and scoring, on the glove recording with a real seizure put into it. */
class SeizureTest {
    private static final int FRAMES = 100_000, FROM = 50_000, TO = 65_000;

    @TempDir
    Path folder;

    @Test
    void trainingLeavesItOutWithItsLeadUpAndEvaluateEqualsTheLoop() throws IOException {
        Path recording = withSeizure();
        Path model = folder.resolve("model.json");
        Path session = folder.resolve("session");
        Cli.Result trained = Cli.run(
                "train",
                "tangent",
                recording,
                "--model",
                model,
                "--folds",
                2,
                "--report",
                folder.resolve("train.html"));
        Cli.json("evaluate", model, recording, "--report", folder.resolve("scored.html"));
        Path protocol = Files.writeString(
                folder.resolve("p.yaml"),
                "classifier: {model: model.json}\ntrials: {moveMarkers: [move], restMarkers: [rest]}");
        Cli.json("replay", recording, "--protocol", protocol, "--out", session);
        Cli.json("evaluate", model, session, "--report", folder.resolve("again.html"));

        assertThat(trained.err()).contains("left out for", "a lasting surge of activity", "--no-watch");
        assertThat(Rhythms.scoresIn(folder.resolve("train.csv"), "").keySet().stream()
                        .map(Integer::valueOf))
                .anyMatch(sample -> sample < FROM)
                .anyMatch(sample -> sample > TO)
                .noneMatch(sample -> sample >= FROM && sample <= TO);
        Map<String, String> live = Rhythms.scoresIn(session.resolve("decisions.csv"), "");
        for (String scores : List.of("scored.csv", "again.csv")) {
            Map<String, String> scored = Rhythms.scoresIn(folder.resolve(scores), "");
            assertThat(live).containsAllEntriesOf(scored);
            assertThat(scored.keySet().stream().map(Integer::valueOf))
                    .anyMatch(sample -> sample > FROM && sample < FROM + 4000)
                    .noneMatch(sample -> sample >= FROM + 4000 && sample <= TO);
        }
    }

    @Test
    void trajectoriesLeaveItOutToo() throws IOException {
        Object[] train = {
            "train", "wiener", withSeizure(), "--targets", "THUMB", "--taps", 2, "--model", folder.resolve("m.json")
        };
        int watched = Cli.json(train).get("bins").asInt();
        int all = Cli.json(
                        Stream.concat(Stream.of(train), Stream.of("--no-watch")).toArray())
                .get("bins")
                .asInt();

        assertThat(all - watched).isBetween(150, 280);
    }

    @Test
    void aRecordingInTheWrongScaleIsTrainedOnWithAWarning() {
        Path grip = Prerequisites.shared("data/intracranial/bids_gripforce/sub-testsub/ses-EphysMedOff/ieeg/"
                + "sub-testsub_ses-EphysMedOff_task-gripforce_run-0_ieeg.vhdr");
        Cli.Result result =
                Cli.run("train", "wiener", grip, "--targets", "MOV_RIGHT", "--model", folder.resolve("m.json"));

        assertThat(result.status()).isZero();
        assertThat(result.err()).contains("voltages that no brain gives", "Check the unit");
    }

    private Path withSeizure() throws IOException {
        try (Recording fingers = Recordings.open(Prerequisites.shared("data/intracranial/fingers_run1.vhdr"));
                Recording bonn = Recordings.open(Prerequisites.shared("data/intracranial/bonn_pairs.vhdr"))) {
            int width = fingers.layout().count();
            int cases = bonn.layout().count();
            float[] values = new float[FRAMES * width];
            float[] seizures = new float[3000 * cases];
            fingers.read(0, FRAMES, values);
            bonn.read(4500, 3000, seizures);
            for (int t = FROM; t < TO; t++) {
                double at = (t - FROM) * bonn.layout().rateHz() / 1000;
                int before = cases * (int) at;
                values[t * width] +=
                        (float) (seizures[before] + at % 1 * (seizures[before + cases] - seizures[before]));
            }
            List<Marker> markers = fingers.markers().stream()
                    .filter(one -> one.sample() < FRAMES)
                    .toList();
            return Signals.write(folder.resolve("seizure.vhdr"), fingers.layout(), values, markers);
        }
    }
}
