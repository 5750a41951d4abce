package org.cortiloop.server.training.speller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.drivers.recording.SimulationLabel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Three sources each reach one of twelve contacts, and the scalp through a known mixing. A fourth reaches no contact. */
class SimulatedHeadTest {
    private static final double[] LATENCIES_S = {0.22, 0.35, 0.5, 0.6};
    private static final List<String> CONTACTS =
            IntStream.rangeClosed(1, 12).mapToObj(number -> "G" + number).toList();
    private static final List<String> SCALP = List.of("Fz", "Cz", "Pz", "Oz");
    private static final double[][] TO_SCALP = {
        {0.1, -0.05, 0, 0}, {0, 0.2, 0, 0}, {-0.08, 0.1, 0.15, 0}, {0, 0, 0, 0.2}
    };

    @TempDir
    Path folder;

    @Test
    void theMixingIsFoundAcrossDaysAndRatesAndAnUnseenSourceIsNot() throws IOException {
        Path model = folder.resolve("erp.json");
        Path report = folder.resolve("report.html");
        JsonNode result = Cli.json("train", "erp-model", scalp(1), grid(2), "--model", model, "--report", report);

        for (JsonNode channel : result.get("channels")) {
            int site = SCALP.indexOf(channel.get("channel").asText());
            if (site == 3) {
                assertThat(channel.get("mae").asDouble()).isGreaterThan(0.4);
                continue;
            }
            assertThat(channel.get("mae").asDouble()).isLessThan(0.15);
            for (int source = 0; source < 3; source++) {
                assertThat(channel.at("/weights/G" + (4 * source + 1)).asDouble())
                        .isCloseTo(TO_SCALP[site][source], within(0.02));
            }
        }
        assertThat(result.get("channels")).hasSize(4);
        assertThat(Files.readString(report)).contains("SIMULATED", "Error map", "Actual against predicted", "Pz (ms)");

        JsonNode later = Cli.json("evaluate", model, grid(3), scalp(4));
        assertThat(later.at("/channels/2/mae").asDouble()).isLessThan(0.15);
        assertThat(later.get("targetFlashes").asInt()).isEqualTo(120);
        assertThat(Cli.run("evaluate", model, scalp(5)).err()).contains("The model needs channel G1");
    }

    @Test
    void oneRecordingNeedsTwoSetsOfChannelsThatDoNotOverlap() throws IOException {
        Path scalp = scalp(1);
        Path model = folder.resolve("erp.json");

        assertThat(Cli.run("train", "erp-model", scalp, "--model", model).err())
                .contains("both --inputs and --targets");
        assertThat(Cli.run("train", "erp-model", scalp, "--model", model, "--inputs", "*z", "--targets", "Cz")
                        .err())
                .contains("would predict themselves: Cz");
        assertThat(model).doesNotExist();
    }

    private Path grid(long seed) throws IOException {
        double[][] mixing = new double[12][4];
        IntStream.range(0, 3).forEach(source -> mixing[4 * source][source] = 1);
        return day(ChannelLayout.ofVoltages(CONTACTS, 1200), mixing, 40, seed);
    }

    private Path scalp(long seed) throws IOException {
        return day(ChannelLayout.ofVoltages(SCALP, 256), TO_SCALP, 4, seed);
    }

    /** A is attended, 60 times over; its row and its column flash more than an epoch apart. */
    private Path day(ChannelLayout layout, double[][] mixing, double noiseUv, long seed) throws IOException {
        double rateHz = layout.rateHz();
        int channels = layout.count();
        float[] values = Signals.noise(layout, (int) (150 * rateHz), seed);
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) (values[i] * noiseUv / 10 + 500 * (i % channels));
        }
        List<Marker> markers = new ArrayList<>(List.of(SimulationLabel.MARKER));
        for (int flash = 0; flash < 720; flash++) {
            int onset = (int) Math.round((3 + 0.2 * flash) * rateHz);
            markers.add(new Marker(onset, 1, "Stimulus", "S " + (flash % 12 + 1)));
            if (flash % 6 != 0) {
                continue;
            }
            markers.add(new Marker(onset, 1, "Comment", "target"));
            for (int t = 0; t < rateHz; t++) {
                for (int source = 0; source < 4; source++) {
                    double uv = 100 * Math.exp(-Math.pow((t / rateHz - LATENCIES_S[source]) / 0.05, 2));
                    for (int c = 0; c < channels; c++) {
                        values[(onset + t) * channels + c] += (float) (mixing[c][source] * uv);
                    }
                }
            }
        }
        return Signals.write(folder.resolve("day" + seed + ".vhdr"), layout, values, markers);
    }
}
