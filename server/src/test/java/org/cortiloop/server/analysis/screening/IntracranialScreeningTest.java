package org.cortiloop.server.analysis.screening;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.statistics.RankSum;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.session.DecisionRows;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Patients;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real ECoG: the first 60% of a recording is screened, and the protocol is replayed on the rest. */
class IntracranialScreeningTest {
    private static final double SCREENED_SHARE = 0.6;

    /** The baseline of the recording's SOURCES.md. It prints its AUC over all steps after the cut. */
    private static final String BASELINE = """
            import sys
            import numpy as np
            from scipy import signal
            from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
            from sklearn.metrics import roc_auc_score
            stem, cut = sys.argv[1][:-len(".vhdr")], int(sys.argv[2])
            x = np.fromfile(stem + ".eeg", "<i2").reshape(-1, 8)[:, :3].astype(float)
            moving = np.zeros(len(x), bool)
            for fields in (line.split(",") for line in open(stem + ".vmrk") if line.startswith("Mk")):
                if fields[1] in ("move", "rest"):
                    moving[int(fields[2]) - 1:] = fields[1] == "move"
            for hz in (60, 120, 180):
                x = signal.lfilter(*signal.iirnotch(hz, 30, 1000), x, axis=0)
            ends = np.arange(520, len(x), 40)
            def log_power(band):
                passed = signal.sosfilt(signal.butter(4, band, "bandpass", fs=1000, output="sos"), x, axis=0)
                sums = np.cumsum(passed ** 2, axis=0)
                return np.log(sums[ends - 1] - sums[ends - 501])
            features = np.hstack([log_power(band) for band in ((8, 13), (13, 30), (70, 170))])
            labels, early, late = moving[ends - 1], ends <= cut, ends >= cut + 500
            lda = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto").fit(features[early], labels[early])
            print(roc_auc_score(labels[late], lda.decision_function(features[late])))
            """;

    @TempDir
    Path folder;

    private final Path whole = Prerequisites.shared("data/intracranial/fingers_run1.vhdr");

    @Test
    void theProtocolIsLevelWithSciPyOnLaterData() throws IOException {
        Patients.Take early = part(0, SCREENED_SHARE);
        Path protocol = folder.resolve("p.yaml");
        JsonNode found = screen(early, "--write-protocol", protocol);
        assertThat(found.at("/combined/notchHz").toString()).isEqualTo("[60.0,120.0,180.0]");
        assertThat(found.get("verdict").asText()).contains("the drop at", "the rise at");
        assertThat(found.at("/suggested/bandsHz")).hasSize(1);

        Path later = part(SCREENED_SHARE, 1).write(folder.resolve("later.vhdr"));
        Path session = folder.resolve("session");
        JsonNode replay = Cli.json("replay", later, "--protocol", protocol, "--out", session);
        JsonNode report =
                Cli.json("report", session, "--out", folder.resolve("r.html")).at("/sessions/0");
        int cut = early.values().length / early.layout().count();
        double baseline = Double.parseDouble(
                Prerequisites.python("sklearn", BASELINE, whole, cut).strip());
        double auc = aucOf(session);
        System.out.println("AUC " + auc + " against SciPy's " + baseline + "; VPT " + replay.get("vpt"));
        assertThat(baseline).isGreaterThan(0.85);
        assertThat(auc).isGreaterThan(baseline - 0.01);
        assertThat(replay.get("vpt").asDouble()).isGreaterThan(0.75);
        assertThat(report.get("settledRestIntent").asDouble()).isLessThan(0.12);
    }

    @Test
    void shortMovementsAreKeptWhetherMarkersOrTheGloveTellOfThem() throws IOException {
        Patients.Take early = part(0, SCREENED_SHARE);
        long movements = early.markers().stream()
                .filter(marker -> marker.matches("move"))
                .count();
        // The cut breaks off the last one.
        assertThat(screen(early, "--one-band").get("moveTrials").asLong()).isEqualTo(movements - 1);
        Patients.Take unmarked = new Patients.Take(early.layout(), early.values(), List.of());
        JsonNode found = screen(unmarked, "--movement", "THUMB,INDEX,MIDDLE,RING,LITTLE");
        assertThat(found.get("moveTrials").asLong()).isBetween(movements - 5, movements + 5);
        assertThat(found.at("/combined/auc").asDouble()).isGreaterThan(0.85);
    }

    @Test
    void theCombinationKeepsToTheCliniciansChannelsAndBands() throws IOException {
        JsonNode combined = screen(
                        part(0, SCREENED_SHARE), "--channels", "M1a,M1b", "--bands-hz", "10:26", "--false-rate", 0.02)
                .get("combined");
        assertThat(combined.get("channels"))
                .isNotEmpty()
                .extracting(JsonNode::asText)
                .isSubsetOf("M1a", "M1b");
        assertThat(combined.get("bandsHz"))
                .allSatisfy(band -> assertThat(band)
                        .allSatisfy(hz -> assertThat(hz.asDouble()).isBetween(10.0, 26.0)));
        assertThat(combined.get("weights"))
                .allSatisfy(weight -> assertThat(weight.asDouble()).isNotPositive());
        assertThat(combined.get("falseRateAtRest").asDouble()).isEqualTo(0.02);
    }

    @Test
    void trialsUnderAnAlarmAreLeftOutEvenOnRequest() throws IOException {
        Patients.Take take = part(0, SCREENED_SHARE);
        for (int t = 100_000; t < 115_000; t++) {
            take.values()[t * take.layout().count()] += (float) (1500 * Math.sin(2 * Math.PI * 7 * t / 1000));
        }
        JsonNode found = screen(take, "--no-rejection", "--one-band", "--keep", 50);
        assertThat(found.get("trials"))
                .filteredOn(trial -> Math.abs(trial.get("cueS").asDouble() - 106) < 7)
                .hasSizeGreaterThan(5)
                .anyMatch(trial -> trial.get("trial").asInt() == 50)
                .allSatisfy(trial -> assertThat(trial.get("reason").asText()).startsWith("the watch saw"));
        assertThat(found.get("rejected")).hasSizeLessThan(20);
        assertThat(screen(take, "--no-rejection", "--one-band", "--no-watch").toString())
                .doesNotContain("the watch saw");
    }

    private JsonNode screen(Patients.Take take, Object... flags) throws IOException {
        Path file = take.write(Files.createTempDirectory(folder, "take").resolve("p.vhdr"));
        return Cli.json(Stream.concat(Stream.of("screen", file, "--shuffles", 2000), Arrays.stream(flags))
                .toArray());
    }

    private Patients.Take part(double fromShare, double toShare) throws IOException {
        try (Recording recording = Recordings.open(whole)) {
            int first = (int) (fromShare * recording.sampleCount());
            int count = (int) (toShare * recording.sampleCount()) - first;
            float[] values = new float[count * recording.layout().count()];
            recording.read(first, count, values);
            List<Marker> markers = recording.markers().stream()
                    .filter(marker -> marker.sample() >= first && marker.sample() < first + count)
                    .map(marker -> marker.at(marker.sample() - first))
                    .toList();
            return new Patients.Take(recording.layout(), values, markers);
        }
    }

    private static double aucOf(Path folder) throws IOException {
        DoubleStream.Builder moving = DoubleStream.builder();
        DoubleStream.Builder resting = DoubleStream.builder();
        try (Session session = Session.open(folder);
                DecisionRows rows = session.decisions()) {
            Decision step = new Decision();
            while (rows.next(step)) {
                if (step.valid && !step.phase.equals(Decision.IDLE)) {
                    (step.phase.equals(Decision.MOVE) ? moving : resting).add(step.score);
                }
            }
        }
        return RankSum.auc(moving.build().toArray(), resting.build().toArray());
    }
}
