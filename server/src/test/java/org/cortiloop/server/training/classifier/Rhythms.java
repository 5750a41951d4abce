package org.cortiloop.server.training.classifier;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Signals;

/** Made-up EEG at 100 Hz. A 10 Hz rhythm on C3 shrinks after each marker {@code go}, and is back after {@code stop}. */
final class Rhythms {
    static final ChannelLayout LAYOUT = ChannelLayout.ofVoltages(List.of("Fp1", "C3", "Cz", "C4", "CP3", "Oz"), 100);
    static final int PHASE_FRAMES = 300;
    static final String TRIALS = "trials: {moveMarkers: [go], restMarkers: [stop]}\n";

    final float[] values;
    final List<Marker> markers = new ArrayList<>();

    /** The rhythm keeps this share of its size in movement. */
    Rhythms(int trials, double share, long seed) {
        int frames = 2 * trials * PHASE_FRAMES;
        values = Signals.noise(LAYOUT, frames, seed);
        for (int t = 0; t < frames; t++) {
            boolean moving = t / PHASE_FRAMES % 2 == 1;
            values[t * LAYOUT.count() + 1] += (float) ((moving ? share : 1) * 20 * Math.sin(2 * Math.PI * t / 9.7));
            if (t % PHASE_FRAMES == 0) {
                markers.add(new Marker(t, 1, "Stimulus", moving ? "go" : "stop"));
            }
        }
    }

    Path write(Path vhdr) throws IOException {
        return Signals.write(vhdr, LAYOUT, values, markers);
    }

    static JsonNode train(String kind, Path recording, Path model, Object... flags) {
        return Cli.json(Stream.concat(
                        Stream.of(
                                "train",
                                kind,
                                recording,
                                "--model",
                                model,
                                "--class",
                                "rest=stop",
                                "--class",
                                "move=go"),
                        Arrays.stream(flags))
                .toArray());
    }

    /** The scores by sample, as text, of the rows of a CSV file that hold the given text. */
    static Map<String, String> scoresIn(Path csv, String holding) throws IOException {
        List<String> lines = Files.readAllLines(csv);
        List<String> header = List.of(lines.get(0).split(","));
        return lines.stream()
                .skip(1)
                .filter(line -> line.contains(holding))
                .map(line -> line.split(",", -1))
                .collect(Collectors.toMap(
                        cells -> cells[header.indexOf("sample")], cells -> cells[header.indexOf("score")]));
    }
}
