package org.cortiloop.drivers.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToIntFunction;
import org.cortiloop.drivers.brainvision.BrainVisionWriter;
import org.cortiloop.drivers.recording.ReadOptions;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.dsp.testing.Prerequisites;

/** Checks that a real recording, converted for a device, decides the same through its driver as in a replay. */
public final class SameDecisions {
    private static final String RECORDING = "data/motor/S001R03.edf";
    private static final double SECONDS = 26;

    private final DeviceRig<?> rig;
    private final ChannelLayout layout;
    private final float[] frames;
    private final int[] triggers;

    /** Resamples linearly, and turns the cues T0, T1 and T2 into the trigger codes 1, 2 and 3. */
    private SameDecisions(DeviceRig<?> rig) throws IOException {
        this.rig = rig;
        layout = rig.layout();
        triggers = new int[(int) (SECONDS * layout.rateHz()) / DeviceRig.BLOCK * DeviceRig.BLOCK];
        frames = new float[triggers.length * layout.count()];
        try (Recording real = Recordings.open(Prerequisites.shared(RECORDING), ReadOptions.NONE)) {
            int width = real.layout().count();
            int firstChannel = real.layout().indexOf("C3");
            double step = real.layout().rateHz() / layout.rateHz();
            float[] source = new float[(int) real.sampleCount() * width];
            real.read(0, (int) real.sampleCount(), source);
            for (int i = 0; i < frames.length; i++) {
                int frame = i / layout.count();
                double at = frame * step;
                int left = ((int) at) * width + (firstChannel + i % layout.count()) % width;
                frames[i] = rig.quantise(source[left] + (at - (int) at) * (source[left + width] - source[left]));
            }
            for (Marker cue : real.markers()) {
                int frame = (int) Math.max(1, Math.round((double) cue.sample() / step));
                if (frame < triggers.length) {
                    triggers[frame] = cue.label().charAt(1) - '0' + 1;
                }
            }
        }
    }

    /** The last argument runs a {@code cortiloop} command, and returns its exit status. */
    public static void check(DeviceRig<?> rig, Path folder, ToIntFunction<String[]> cortiloop) throws Exception {
        SameDecisions converted = new SameDecisions(rig);
        String protocol = converted.writeProtocol(folder).toString();
        Path replayed = folder.resolve("replayed");
        Path live = folder.resolve("live");
        assertThat(cortiloop.applyAsInt(new String[] {
                    "replay",
                    converted.writeRecording(folder).toString(),
                    "--protocol",
                    protocol,
                    "--out",
                    replayed.toString()
                }))
                .isZero();
        String duration = Double.toString((converted.triggers.length - 0.5) / converted.layout.rateHz());
        CompletableFuture<Integer> run = CompletableFuture.supplyAsync(
                () -> cortiloop.applyAsInt(new String[] {
                    "run", protocol, "--start", "--port", "0", "--duration", duration, "--out", live.toString()
                }),
                task -> new Thread(task, "run").start());
        converted.play(live.resolve("signal.eeg"), run);

        assertThat(run.get()).isZero();
        List<String> decisions = Files.readAllLines(live.resolve("decisions.csv"));
        assertThat(decisions).hasSizeGreaterThan(600).isEqualTo(Files.readAllLines(replayed.resolve("decisions.csv")));
        assertThat(decisions)
                .anyMatch(row -> row.contains(",move,") && !row.contains(",0.0,"))
                .anyMatch(row -> row.contains(",rest,"));
        assertThat(Files.mismatch(live.resolve("signal.eeg"), folder.resolve("converted.eeg")))
                .isEqualTo(-1);
    }

    /** About a second at a time, each when the last is on disk, so that no buffer on the way overflows. */
    private void play(Path recorded, CompletableFuture<Integer> run) throws IOException {
        Await.until("the driver to start the device", () -> rig.isStreaming() || run.isDone());
        int piece = (int) layout.rateHz() / DeviceRig.BLOCK * DeviceRig.BLOCK;
        for (int from = 0; from < triggers.length && !run.isDone(); from += piece) {
            int to = Math.min(triggers.length, from + piece);
            rig.send(
                    Arrays.copyOfRange(frames, from * layout.count(), to * layout.count()),
                    Arrays.copyOfRange(triggers, from, to));
            Await.until(
                    "the session to take them",
                    () -> run.isDone() || recorded.toFile().length() >= (long) to * layout.count() * Float.BYTES);
        }
    }

    private Path writeRecording(Path folder) throws IOException {
        Path header = folder.resolve("converted.vhdr");
        try (BrainVisionWriter writer = new BrainVisionWriter(header, layout, null)) {
            writer.writeFrames(frames, 0, triggers.length);
            for (int t = 0; t < triggers.length; t++) {
                if (triggers[t] != 0) {
                    writer.writeMarker(new Marker(t, 1, "Trigger", Integer.toString(triggers[t])));
                }
            }
        }
        return header;
    }

    private Path writeProtocol(Path folder) throws IOException {
        return Files.writeString(
                folder.resolve("protocol.yaml"),
                String.join(
                        "\n",
                        "amplifier: " + Keys.json(rig.driver().name(), rig.settings(60_000)),
                        "signal: {reference: average" + (layout.rateHz() > 2000 ? ", decimateToHz: 1000}" : "}"),
                        "features: {channels: ['" + layout.names().get(0) + "', '"
                                + layout.names().get(layout.count() - 1) + "'], bandsHz: [[10, 14], [18, 22]]}",
                        "trials: {moveMarkers: ['2', '3'], restMarkers: ['1']}",
                        "loop: {warmUp: false, staleMs: 600000, giveUpS: 60}"));
    }
}
