package org.cortiloop.server.docs;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Signals;

/** The files that the manual's commands name, and that a reader would bring. Each is made once, when it is first needed. */
final class StandIns {
    private static final String MOTOR = """
            amplifier: {driver: brainamp-rda}
            signal: {reference: average}
            features: {channels: [C3], bandsHz: [[18, 22]]}
            trials: {moveMarkers: [T1, T2], restMarkers: [T0]}
            """;
    private static final int SWEEP_FRAMES = 1200;
    private static final ChannelLayout SWEEP_LAYOUT = ChannelLayout.ofVoltages(List.of("G35", "G36", "G37"), 2000);

    private final Path folder;
    private final Map<String, Optional<Path>> made = new HashMap<>();

    StandIns(Path folder) {
        this.folder = folder;
    }

    Optional<Path> find(String name) {
        if (!made.containsKey(name)) {
            try {
                made.put(name, Optional.ofNullable(make(name, folder.resolve(name.replaceAll("[/*]", "-")))));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return made.get(name);
    }

    private Path make(String name, Path file) throws IOException {
        return switch (name) {
            case "recording.edf", "run3.edf" -> motor("S007R03.edf");
            case "run7.edf" -> motor("S007R07.edf");
            case "rest1.edf" -> motor("S001R01.edf");
            case "rest2.edf", "P01/rest" -> motor("S003R01.edf");
            case "SESSION", "day1" -> replayed("S001R03.edf", file);
            case "day2" -> replayed("S001R07.edf", file);
            case "day3" -> replayed("S001R11.edf", file);
            case "sessions/P01/*", "sessions/P01-day3" -> find("SESSION").orElseThrow();
            case "protocol.yaml" -> Files.writeString(file, MOTOR);
            case "reach.yaml" ->
                Files.writeString(file, "paradigm: trajectory\namplifier: {driver: simulated, patient: reaching}");
            case "sides.json" -> {
                Cli.json(
                        "train",
                        "lda",
                        motor("S007R03.edf"),
                        "--class=left=T1",
                        "--class=right=T2",
                        "--folds=2",
                        "--features=4",
                        "--model",
                        file);
                yield file;
            }
            case "S001R01.dat" -> shared("bci2000/cursor_2023.dat");
            case "amplifier.prm" ->
                Files.writeString(file, "Source int SamplingRate= 256\nSource int SampleBlockSize= 8\n");
            case "task.prm" -> shared("bci2000/prm/CursorTask_SignalGenerator.prm");
            case "weights.prm" -> shared("bci2000/prm/DebugCAR.prm");
            case "grasping.vhdr" -> shared("intracranial/fingers_run1.vhdr");
            case "sessions/P01/2026-03-02_10-15-00/learned-model.json" -> {
                Path learning = Files.writeString(
                        folder.resolve("learning.yaml"),
                        "classifier: {learn: tangent}\ntrials: {moveMarkers: [T1, T2], restMarkers: [T0]}");
                Cli.json("replay", motor("S007R03.edf"), "--protocol", learning, "--out", file);
                yield file.resolve("learned-model.json");
            }
            case "fingers.vhdr" -> shared("trajectory/fingerflex_sub1_features.vhdr");
            case "scalp.dat" -> shared("p300/s08_test.vhdr");
            case "grid.dat", "grid-later.dat" -> asGrid(shared("p300/s08_train.vhdr"), folder.resolve(name + ".vhdr"));
            case "samples.csv" -> Files.writeString(file, "C3,C4\n" + "1.5,-2\n-1,0.5\n".repeat(500));
            case "cues.csv" -> Files.writeString(file, "onset,duration,label\n1,2,move\n");
            case "session.csv" -> annotated(file);
            case "sweep" -> sweep(folder.resolve("sweep.vhdr"));
            case "target.csv" -> table(file, SWEEP_LAYOUT, response(4, 0));
            default -> {
                if (name.matches("S\\d{3}R\\d\\d\\.edf")) {
                    yield motor(name);
                } else if (name.matches("s\\d\\d_(train|test)\\.vhdr")) {
                    yield shared("p300/" + name);
                } else if (name.matches("(deploy/)?examples/.*")) {
                    yield Prerequisites.PROJECT_ROOT.resolve(name.replaceFirst("^examples", "deploy/examples"));
                }
                yield null;
            }
        };
    }

    private static Path shared(String name) {
        return Prerequisites.shared("data/" + name);
    }

    private static Path motor(String name) {
        return shared("motor/" + name);
    }

    private Path replayed(String run, Path session) {
        Cli.json("replay", motor(run), "--protocol", find("protocol.yaml").orElseThrow(), "--out", session);
        return session;
    }

    /** Scalp channels under a grid's names. */
    private static Path asGrid(Path scalp, Path vhdr) throws IOException {
        try (Recording recording = Recordings.open(scalp)) {
            int channels = recording.layout().count();
            float[] values = new float[(int) recording.sampleCount() * channels];
            recording.read(0, (int) recording.sampleCount(), values);
            List<String> names =
                    IntStream.rangeClosed(1, channels).mapToObj(c -> "G" + c).toList();
            return Signals.write(
                    vhdr, ChannelLayout.ofVoltages(names, recording.layout().rateHz()), values, recording.markers());
        }
    }

    /** A DSI-7's channels of noise, with a table of events beside them. */
    private Path annotated(Path csv) throws IOException {
        List<String> tasks = List.of("left stretch", "right stretch", "left stretch", "right tap");
        StringBuilder events = new StringBuilder("start,end,task,stimulation\n");
        for (int trial = 0; trial < 8; trial++) {
            events.append(2 + 10 * trial)
                    .append(',')
                    .append(11 + 10 * trial)
                    .append(',')
                    .append(tasks.get(trial % 4))
                    .append(trial < 4 ? ",off\n" : ",2.5 mA\n");
        }
        Files.writeString(folder.resolve("session_events.csv"), events);
        ChannelLayout layout = ChannelLayout.ofVoltages(List.of("P3", "C3", "F3", "F4", "C4", "P4"), 300);
        return table(csv, layout, Signals.noise(layout, 83 * 300, 1));
    }

    /** Six responses each to 1 to 8 mA, after one silent stretch. */
    private static Path sweep(Path vhdr) throws IOException {
        FloatBuffer values =
                FloatBuffer.allocate(49 * SWEEP_FRAMES * SWEEP_LAYOUT.count()).put(response(0, 0));
        List<Marker> markers = new ArrayList<>();
        for (int pulse = 1; pulse <= 48; pulse++) {
            int amplitudeMa = pulse % 8 + 1;
            values.put(response(amplitudeMa, pulse));
            markers.add(new Marker((long) pulse * SWEEP_FRAMES, 1, "Stimulus", amplitudeMa + " mA"));
        }
        return Signals.write(vhdr, SWEEP_LAYOUT, values.array(), markers);
    }

    private static float[] response(double amplitudeMa, long seed) {
        float[] values = Signals.noise(SWEEP_LAYOUT, SWEEP_FRAMES, seed);
        for (int i = 0; i < values.length; i++) {
            int frame = i / SWEEP_LAYOUT.count();
            double fromPeak = (1000 * frame / SWEEP_LAYOUT.rateHz() - 60) / 15;
            values[i] += (float) (40 * amplitudeMa * fromPeak * Math.exp(-fromPeak * fromPeak));
        }
        return values;
    }

    private static Path table(Path csv, ChannelLayout layout, float[] values) throws IOException {
        StringBuilder text = new StringBuilder("time," + String.join(",", layout.names()));
        for (int frame = 0; frame < values.length / layout.count(); frame++) {
            text.append('\n').append(frame / layout.rateHz());
            for (int c = 0; c < layout.count(); c++) {
                text.append(',').append(values[frame * layout.count() + c]);
            }
        }
        return Files.writeString(csv, text.append('\n'));
    }
}
