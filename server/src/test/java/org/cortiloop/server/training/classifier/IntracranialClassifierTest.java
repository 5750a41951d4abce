package org.cortiloop.server.training.classifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.engine.trials.RecordingSite;
import org.cortiloop.server.engine.trials.SurveyedSpectrum;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The defaults on real ECoG whose channels' names tell nothing: trained on the first 60%, and scored on the rest. */
class IntracranialClassifierTest {
    private static final String FINGERS = "data/intracranial/fingers_run1.vhdr";
    private static final String SPLIT_S = "184.2";

    /** The baseline of docs/classifiers.md on the steps of a CSV file, and that file's own figures. */
    private static final String SCIPY = """
            import csv, json, sys, mne, numpy as np
            from scipy import signal
            from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
            from sklearn.metrics import roc_auc_score
            raw = mne.io.read_raw_brainvision(sys.argv[1], verbose='error')
            x = raw.get_data()[:3] * 1e6
            moving, onset = np.zeros(x.shape[1] + 1, bool), np.zeros(x.shape[1] + 1, int)
            for one in raw.annotations:
                if one['description'] in ('Stimulus/move', 'Stimulus/rest'):
                    first = round(one['onset'] * 1000)
                    moving[first + 1:], onset[first + 1:] = one['description'].endswith('move'), first
            for hz in 60, 120, 180:
                x = signal.lfilter(*signal.iirnotch(hz, 30, 1000), x)
            bands = [signal.sosfilt(signal.butter(4, band, 'band', fs=1000, output='sos'), x) for band in ((8, 13), (13, 30), (70, 170))]
            power = np.log(signal.lfilter(np.ones(500), 1, np.vstack(bands) ** 2) + 1e-12).T
            learnt = np.arange(520, float(sys.argv[3]) * 1000, 40).astype(int)
            lda = LinearDiscriminantAnalysis(solver='lsqr', shrinkage='auto').fit(power[learnt - 1], moving[learnt])
            rows = list(csv.DictReader(open(sys.argv[2])))
            ends, scores = np.array([int(row['sample']) for row in rows]), np.array([float(row['score']) for row in rows])
            moves, since = moving[ends], ends - onset[ends]
            thresholds = np.sort(scores)
            above, on = scores[:, None] > thresholds, np.zeros((len(ends), len(ends)), bool)
            for step in range(4, len(ends)):
                last = above[step - 4:step + 1]
                on[step] = last.all(0) | (on[step - 1] & last.any(0))
            def at(rate):
                false = on[~moves & (since >= 1000)].mean(0)
                lowest = np.argmax(false <= rate)
                _, firsts = np.unique(onset[ends][moves & on[:, lowest]], return_index=True)
                return dict(falseShare=false[lowest], movementShare=on[moves, lowest].mean(),
                            detectedShare=len(firsts) / len(set(onset[ends][moves])), delayMs=np.median(since[moves & on[:, lowest]][firsts]))
            print(json.dumps(dict(baseline=roc_auc_score(moves, lda.decision_function(power[ends - 1])), steps=len(ends),
                                  aucAllSteps=roc_auc_score(moves, scores), feedbackAt10=at(0.1), feedbackAt1=at(0.01))))
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"tangent", "lda"})
    void theDefaultMatchesTheSciPyBaselineOverAllSteps(String kind) throws IOException {
        Path fingers = Prerequisites.shared(FINGERS);
        Path model = folder.resolve("model.json");
        JsonNode trained = Cli.json("train", kind, fingers, "--span", "0:" + SPLIT_S, "--model", model);
        JsonNode scored = Cli.json("evaluate", model, fingers, "--span", SPLIT_S + ":400");
        Cli.json(
                "evaluate",
                model,
                fingers,
                "--span",
                SPLIT_S + ":400",
                "--from-s",
                0,
                "--report",
                folder.resolve("all.html"));
        JsonNode expected = new ObjectMapper()
                .readTree(Prerequisites.python("mne", SCIPY, fingers, folder.resolve("all.csv"), SPLIT_S));

        assertThat(trained.get("bandsHz").toString()).endsWith("[70.0,115.0],[125.0,175.0]]");
        assertThat(trained.get("notchHz")).hasToString("[60.0,120.0,180.0]");
        assertThat(trained.get("aucAllSteps").asDouble())
                .isBetween(0.88, trained.get("auc").asDouble());
        assertThat(expected.get("steps").asInt()).isGreaterThan(3000);
        assertThat(scored.get("aucAllSteps").asDouble())
                .isCloseTo(expected.get("aucAllSteps").asDouble(), within(1e-9))
                .isGreaterThan(expected.get("baseline").asDouble() - 0.01);
        for (String rate : List.of("feedbackAt10", "feedbackAt1")) {
            for (String key : List.of("falseShare", "movementShare", "detectedShare", "delayMs")) {
                assertThat(scored.get(rate).get(key).asDouble())
                        .as(rate + " " + key)
                        .isCloseTo(expected.get(rate).get(key).asDouble(), within(1e-6));
            }
        }
    }

    @Test
    void aReportScoresAReplayAgainstItsCuesOrAgainstTheGlove() throws IOException {
        Path fingers = Prerequisites.shared(FINGERS);
        Path session = folder.resolve("session");
        Path protocol = Files.writeString(
                folder.resolve("p.yaml"),
                "features: {channels: [S1], bandsHz: [[12, 24]]}\ntrials: {moveMarkers: [cue], restMarkers: [blank]}");
        Cli.json("replay", fingers, "--protocol", protocol, "--out", session);
        JsonNode cued =
                Cli.json("report", session, "--out", folder.resolve("a.html")).at("/sessions/0");
        JsonNode moved = Cli.json(
                        "report",
                        session,
                        "--out",
                        folder.resolve("b.html"),
                        "--movement",
                        "THUMB,INDEX,MIDDLE,RING,LITTLE")
                .at("/sessions/0");
        String auc = Prerequisites.python("sklearn", """
        import csv, sys
        from sklearn.metrics import roc_auc_score
        rows = [row for row in csv.DictReader(open(sys.argv[1])) if row['valid'] in ('1', 'true') and row['phase'] != 'idle']
        print(roc_auc_score([row['phase'] == 'move' for row in rows], [float(row['value']) for row in rows]))
        """, session.resolve("decisions.csv"));

        assertThat(cued.get("aucAllSteps").asDouble()).isCloseTo(Double.parseDouble(auc), within(1e-9));
        // Movement follows the cue by about 0.9 s.
        assertThat(moved.get("aucAllSteps").asDouble())
                .isGreaterThan(cued.get("aucAllSteps").asDouble() + 0.1);
        assertThat(moved.get("vpt")).isEqualTo(cued.get("vpt"));
    }

    @Test
    void theGloveCanGiveTheTrialsAndThenNeverEntersTheDecoder() {
        Object[] train = {
            "train",
            "lda",
            Prerequisites.shared(FINGERS),
            "--span",
            "0:60",
            "--model",
            folder.resolve("m.json"),
            "--movement",
            "THUMB,INDEX,MIDDLE,RING,LITTLE"
        };
        Cli.Result trained = Cli.run(train);
        Cli.Result refused = Cli.run(Stream.concat(Stream.of(train), Stream.of("--channels", "S1,INDEX"))
                .toArray());

        assertThat(trained.err()).contains("Movements on THUMB");
        assertThat(trained.out()).contains("tells move from rest", "The spectrum looks intracranial", "70-115 Hz");
        assertThat(refused.err()).contains("would read INDEX");
    }

    @ParameterizedTest
    @CsvSource({
        "intracranial/fingers_run1.vhdr, INTRACRANIAL",
        "intracranial/grid_seizure.edf, INTRACRANIAL",
        "formats/mne/test.vhdr, SCALP",
        "formats/mne/test.bdf, SCALP",
        "formats/mne/test.edf, SCALP",
        "formats/eeguana/bv_export_edf+.edf, SCALP",
        "bci2000/eeg3_1.dat, SCALP",
        "p300/s06_train.vhdr, SCALP",
        "motor/S001R03.edf, SCALP"
    })
    void theSpectrumTellsWhereASignalIsFrom(String file, RecordingSite site) throws IOException {
        try (Recording recording = Recordings.open(Prerequisites.shared("data/" + file))) {
            assertThat(RecordingSite.of(new SurveyedSpectrum(
                            recording,
                            recording.layout().brainChannels().stream().toArray())))
                    .isEqualTo(site);
        }
    }
}
