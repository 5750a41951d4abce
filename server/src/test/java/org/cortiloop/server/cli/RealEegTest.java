package org.cortiloop.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The main job on a real recording, against MNE and statsmodels. */
class RealEegTest {
    private static final String PROTOCOL = """
            signal: {reference: average}
            features: {channels: [C3], bandsHz: [[18, 22]]}
            trials: {moveMarkers: [T1, T2], restMarkers: [T0]}
            """;
    private static final String INDEPENDENT_LOOP = """
            import csv, sys, mne, numpy as np
            from statsmodels.regression.linear_model import burg
            from statsmodels.tsa.stattools import pacf_burg
            mne.set_log_level('error')
            source = mne.io.read_raw(sys.argv[1])
            recorded = mne.io.read_raw(sys.argv[2] + '/signal.vhdr')
            print(np.abs(source.get_data() - recorded.get_data()).max() * 1e6)
            print(np.abs(source.annotations.onset - recorded.annotations.onset).max())
            data = source.get_data() * 1e6
            c3 = data[source.ch_names.index('C3..')] - data.mean(axis=0)
            cues = np.round(source.annotations.onset * 160)
            moves = source.annotations.description != 'T0'
            waves = np.exp(-2j * np.pi / 160 * np.outer(18 + 4 * (np.arange(15) + 0.5) / 15, np.arange(17)))
            ends = [end for end in (-(-32 * k // 5) for k in range(1, 4000)) if 80 <= end <= len(c3)]
            def score(x):
                residual = x.var() * np.prod(1 - pacf_burg(x, 16)[0][1:] ** 2)
                return -np.log10(np.mean(2 * residual / np.abs(waves @ np.r_[1, -burg(x, 16)[0]]) ** 2))
            scores, ends = np.array([score(c3[end - 80:end]) for end in ends]), np.array(ends)
            phase = np.searchsorted(cues, ends) - 1
            values, shares, taught = np.zeros(len(ends)), [], {True: [], False: []}
            for index, moving in enumerate(moves):
                now = phase == index
                if taught[True] and taught[False]:
                    pools = [np.concatenate(kind[-3:]) for kind in taught.values()]
                    middle = np.mean([pool.mean() for pool in pools])
                    values[now] = (scores[now] - middle) / np.sqrt(np.mean([np.mean((pool - middle) ** 2) for pool in pools]))
                    if moving:
                        signs, on, count = values[now] > 0, False, 0
                        for i in range(4, len(signs)):
                            on = signs[i] if len(set(signs[i - 4:i + 1])) == 1 else on
                            count += on
                        shares.append(count / len(signs))
                taught[bool(moving)].append(scores[now & (moving | (ends > cues[index] + 160))])
            rows = list(csv.DictReader(open(sys.argv[2] + '/decisions.csv')))
            print(np.abs(scores - [float(row['score']) for row in rows]).max())
            print(np.abs(values - [float(row['value']) for row in rows]).max())
            print(np.mean(shares))
            """;

    @TempDir
    Path folder;

    @Test
    void aLiveRunOverTheWireIsItsReplayAndAgreesWithAnIndependentLoop() throws Exception {
        Path edf = Prerequisites.shared("data/motor/S004R03.edf");
        Path session = folder.resolve("session");
        JsonNode live;
        Path protocol;
        try (Cli.Child emulator = Cli.start(
                "emulate",
                "brainamp-rda",
                "--from",
                edf,
                "--port",
                0,
                "--speed",
                25,
                "--quirks",
                "pycorder,split,bursts,resolutions")) {
            protocol = Files.writeString(
                    folder.resolve("p.yaml"),
                    PROTOCOL
                            + "loop: {warmUp: false, staleMs: 600000, giveUpS: 60, bufferS: 200}\namplifier: {driver: brainamp-rda, stallMs: 60000, port: "
                            + emulator.awaitOutput("(?<=127.0.0.1:)\\d+") + "}");
            live = Cli.json("run", protocol, "--start", "--duration", 123, "--port", 0, "--out", session);
        }
        assertThat(live.get("samples").asLong()).isEqualTo(19_680);
        assertThat(live.get("lostSamples").asLong()).isZero();
        assertThat(Cli.json("verify", session).get("identical").asBoolean()).isTrue();
        Cli.json("replay", edf, "--protocol", protocol, "--out", folder.resolve("replayed"));
        assertThat(folder.resolve("replayed/decisions.csv")).hasSameBinaryContentAs(session.resolve("decisions.csv"));

        double[] figures = Prerequisites.python("statsmodels", INDEPENDENT_LOOP, edf, session)
                .lines()
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(Arrays.copyOf(figures, 4))
                .as("differences in samples, markers, scores and values")
                .containsOnly(new double[] {0}, within(1e-8));
        assertThat(live.get("vpt").asDouble())
                .isCloseTo(figures[4], within(1e-12))
                .isCloseTo(0.71, within(0.02));
    }

    @Test
    void theZerosAtTheEndOfARecordingMakeInvalidStepsAndNoStrangeNumber() throws IOException {
        Path protocol = Files.writeString(folder.resolve("p.yaml"), PROTOCOL);
        JsonNode summary = Cli.json(
                "replay",
                Prerequisites.shared("data/motor/S001R03.edf"),
                "--protocol",
                protocol,
                "--out",
                folder.resolve("s"));
        assertThat(summary.get("invalidSteps").asInt()).isPositive();
        assertThat(folder.resolve("s/decisions.csv"))
                .content()
                .doesNotContain("NaN", "Infinity")
                .endsWith(",0.0,0.0,0,0,0\n");
    }

    @Test
    void aMarkerThatTheRecordingLacksIsRefusedWithThoseThatItHas() throws IOException {
        Path protocol = Files.writeString(folder.resolve("p.yaml"), PROTOCOL.replace("T2", "T3"));
        Cli.Result result = Cli.run("replay", Prerequisites.shared("data/motor/S001R03.edf"), "--protocol", protocol);
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("There is no marker 'T3'; the markers are T0, T1, T2.");
    }
}
