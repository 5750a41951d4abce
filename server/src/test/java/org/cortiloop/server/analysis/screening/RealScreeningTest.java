package org.cortiloop.server.analysis.screening;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.engine.trials.Rejection;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The figures are those of MNE and SciPy, from the data set's SOURCES.md. */
class RealScreeningTest {
    private static Screening screen(String runs, ScreeningOptions options) throws IOException {
        List<Path> files = Arrays.stream(runs.split(" "))
                .map(run -> Prerequisites.shared("data/motor/" + run + ".edf"))
                .toList();
        return Screening.of(
                files,
                options.markers(List.of("T1", "T2"), List.of("T0"))
                        .reference(List.of("average"))
                        .rejection(Rejection.NONE)
                        .permutations(20_000, 0.01, 1));
    }

    @ParameterizedTest
    @CsvSource({
        "S001R03 S001R07 S001R11, 45, Fc3, 24, 0.390, Fc3, 24, -0.390, 0.140, 0.236, 0.20",
        "S001R03, 15, Fc3, 12, 0.633, Fc3, 12, -0.633, 0.311, 0.165, 0.53",
        "S001R04, 15, Cp3, 12, 0.377, Pz, 14, -0.466, 0.262, 0.057, 0.52",
        "S003R03 S003R07, 30, Fc3, 26, 0.136, Po8, 20, 0.372, 0.000, 0.061, 0.29",
        "S004R03, 15, C3, 20, 0.790, C3, 20, -0.790, 0.681, 0.677, 0.52",
        "S004R04, 15, Cp2, 8, 0.762, Fpz, 4, -0.965, 0.346, 0.000, 0.51",
        "S007R03 S007R07, 30, Cp5, 14, 0.540, Cp5, 14, -0.540, 0.213, 0.292, 0.29",
        "S007R04, 15, C5, 14, 0.619, C5, 14, -0.619, 0.367, 0.338, 0.52"
    })
    void matchesTheReferenceTableAndSuggestsOnlyASignificantSensorimotorDrop(
            String runs,
            int trials,
            String dropChannel,
            double dropHz,
            double dropR2,
            String bestChannel,
            double bestHz,
            double bestR2,
            double c3At12,
            double c3At22,
            double threshold)
            throws IOException {
        ScreeningResult found = screen(runs, new ScreeningOptions()).result();
        assertThat(List.of(found.moveTrials(), found.restTrials())).containsOnly(trials);
        assertPeak(found.bestSensorimotorDrop(), dropChannel, dropHz, -dropR2);
        assertPeak(found.best().get(0), bestChannel, bestHz, bestR2);
        double[] c3 = found.map().signedR2()[found.map().channels().indexOf("C3")];
        assertThat(Math.abs(c3[5])).isCloseTo(c3At12, within(0.001));
        assertThat(Math.abs(c3[10])).isCloseTo(c3At22, within(0.001));
        assertThat(found.threshold()).isCloseTo(threshold, within(0.02));
        if (dropR2 > threshold) {
            assertThat(found.suggested().channels().get(0)).isEqualTo(dropChannel);
            assertThat(dropHz)
                    .isBetween(
                            found.suggested().bandsHz().get(0).get(0),
                            found.suggested().bandsHz().get(0).get(1));
            assertThat(found.suggested().sign()).isEqualTo(-1);
        } else {
            assertThat(found.suggested().channels()).isEmpty();
            assertThat(found.verdict()).contains("no significant sensorimotor drop");
        }
    }

    @Test
    void theClinicianCanConfineTheChoice() throws IOException {
        ScreeningResult.Suggestion confined = screen(
                        "S004R03", new ScreeningOptions().confineTo(List.of("c3", "C4"), List.of(new Band(9, 13))))
                .result()
                .suggested();
        assertThat(confined.channels()).isNotEmpty().isSubsetOf("C3", "C4");
        assertThat(confined.bandsHz().get(0)).allSatisfy(hz -> assertThat(hz).isBetween(9.0, 13.0));
    }

    @Test
    void burgFindsTheSameRhythm() throws IOException {
        ScreeningResult.Peak peak = screen(
                        "S004R03", new ScreeningOptions().spectra(ScreeningOptions.Method.BURG, 500, null))
                .result()
                .suggested()
                .peak();
        assertThat(peak.hz()).isBetween(16.0, 24.0);
        assertThat(peak.r2()).isGreaterThan(0.7);
    }

    @Test
    void screeningReplayAndReportFollowEachOther(@TempDir Path folder) throws IOException {
        Path protocol = folder.resolve("s007.yaml");
        Object[] screen = {
            "screen",
            Prerequisites.shared("data/motor/S007R03.edf"),
            "--move",
            "T1,T2",
            "--rest",
            "T0",
            "--reference",
            "average",
            "--write-protocol",
            protocol
        };
        assertThat(Cli.json(screen).at("/suggested/channels")).isNotEmpty();
        assertThat(Cli.json("check", protocol).get("channelsChecked").asBoolean())
                .isTrue();
        JsonNode replay = Cli.json(
                "replay",
                Prerequisites.shared("data/motor/S007R07.edf"),
                "--protocol",
                protocol,
                "--out",
                folder.resolve("s"));
        JsonNode session = Cli.json("report", folder.resolve("s"), "--out", folder.resolve("r.html"))
                .at("/sessions/0");
        for (String key : List.of("twv", "vpt", "cvmS")) {
            assertThat(session.get(key).asDouble())
                    .isPositive()
                    .isCloseTo(replay.get(key).asDouble(), within(1e-12));
        }
        Files.writeString(protocol, "# edited by hand\n");
        assertThat(Cli.run(screen).err()).contains("--force");
        assertThat(protocol).hasContent("# edited by hand");
    }

    private static void assertPeak(ScreeningResult.Peak peak, String channel, double hz, double signedR2) {
        assertThat(peak.channel()).isEqualTo(channel);
        assertThat(peak.hz()).isEqualTo(hz);
        assertThat(peak.sign() * peak.r2()).isCloseTo(signedR2, within(0.001));
    }
}
