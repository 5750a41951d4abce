package org.cortiloop.server.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.cortiloop.drivers.amplifier.PacedAmplifier;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.server.console.bedside.Bedside;
import org.cortiloop.server.console.bedside.Course;
import org.cortiloop.server.console.bedside.DataFolder;
import org.cortiloop.server.console.bedside.ModelShelf;
import org.cortiloop.server.console.bedside.OpenSession;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Sender;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.live.Ending;
import org.cortiloop.server.live.RunOptions;
import org.cortiloop.server.live.stimulation.Stimulation;
import org.cortiloop.server.testing.Cli;

/** Records live sessions and trains models into a new folder, for {@link CompatibilityTest} to open ever after. */
public final class FixtureWriter {
    /** Those that the model and the signal alone decide. */
    private static final List<String> SCORES = List.of("auc", "accuracy", "loss", "meanCorrelation", "rmse", "r2");

    private static final String STIMULATION = """
            stimulation:
              stimulator: {driver: simulated, loadMs: 20}
              electrode: {output: 1, diameterMm: 4}
              pulse: {amplitudeMa: 6, phaseUs: 200}
              rateHz: 2
              blanking: {marker: R1}
              limits: {maxAmplitudeMa: 6, maxRateHz: 2, maxSessionChargeUc: 200, maxDataAgeMs: 2000}
            """;
    private static final String MOTOR = """
            features: {channels: [G36], bandsHz: [[18, 22]]}
            trials: {count: 3, moveS: 2, restS: 1.5, leadInS: 1}
            """;

    private final Path folder;
    private final Expected expected = new Expected(new TreeMap<>(), new TreeMap<>());

    private FixtureWriter(Path folder) {
        this.folder = folder;
    }

    public static void main(String[] arguments) throws IOException {
        if (arguments.length != 1 || Files.exists(Path.of(arguments[0]))) {
            throw new IllegalArgumentException(
                    "Name one folder that does not exist yet; fixtures are never rewritten.");
        }
        Path folder = Files.createDirectory(Path.of(arguments[0]));
        FixtureWriter writer = new FixtureWriter(folder);
        writer.writeMotor();
        writer.writeSpeller();
        writer.writeSteering();
        writer.writePulses();
        writer.expected.write(folder);
    }

    private void writeMotor() throws IOException {
        record("rest", "rest", "rest: {durationS: 3, leadInS: 1}\n");
        record("screening", "screening", "trials: {count: 6, cueS: 0, moveS: 2, holdS: 0, restS: 2, leadInS: 1}\n");
        record("motor-feedback", "motor-feedback", "signal: {reference: average}\n" + MOTOR, FixtureWriter::interfere);
        record(
                "motor-learning",
                "motor-feedback",
                "classifier: {learn: tangent, channels: [G35, G36, G37]}\ntrials: {count: 5, moveS: 2, restS: 2, leadInS: 1}\n");
        train("lda", "screening", "motor-feedback", "--folds 2");
        train("svm", "screening", "motor-feedback", "--folds 2");
        train("tangent", "screening", "motor-feedback", "--folds 2");
        record(
                "motor-stimulation",
                "motor-feedback",
                "classifier: {model: ../trained/tangent.json}\n"
                        + "trials: {count: 4, moveS: 2, restS: 2, leadInS: 1}\n" + STIMULATION);
        try (Bedside bedside = new Bedside(false, warning -> System.err.println(warning))) {
            bedside.train(new ModelShelf(new DataFolder(folder)), Expected.PARTICIPANT, "lda", List.of("screening"));
            Await.until(
                    "the console's training", () -> !bedside.training().state().running());
            assertThat(bedside.training().state().error()).isNull();
        }
    }

    private void writeSpeller() throws IOException {
        String speller = "speller: {matrix: [[A, B, C], [D, E, F], [G, H, I]], repetitions: 4, leadInS: 1, beforeS: 1,"
                + " afterS: 0.5, text: %s}\n";
        record("speller-calibration", "p300-speller", String.format(Locale.ROOT, speller, "BEAD"));
        Cli.json("train", "p300", session("speller-calibration"), "--model", Expected.model(folder, "p300"));
        record(
                "speller",
                "p300-speller",
                String.format(Locale.ROOT, speller, "HI") + "classifier: {model: ../trained/p300.json}\n");
        score("p300", "speller");
        train("erp-model", "speller-calibration", "speller", "--inputs G35,G36 --targets G37,G44");
    }

    private void writeSteering() throws IOException {
        record("cursor", "cursor", """
                features: {channels: [G44], bandsHz: [[19, 23]]}
                control: {y: {weights: {G44: 1}}}
                trials: {count: 3, leadInS: 1, targetS: 0.5, maxMoveS: 1.5, resultS: 0.3, restS: 0.3}
                """);
        String sides = "trials: {count: %d, moveS: 2, restS: 0.5, leadInS: 1}\n";
        record("left-right-calibration", "left-right", String.format(Locale.ROOT, sides, 8));
        train(
                "eegnet",
                "left-right-calibration",
                "left-right-calibration",
                "--epochs 10 --folds 2 --notch-hz 0 --kernel 32 --from-s 0.5");
        record(
                "left-right",
                "left-right",
                String.format(Locale.ROOT, sides, 2) + "classifier: {model: ../trained/eegnet.json}\n");

        String task = "task: {trials: %d, targets: 4, travelS: 0.8, holdS: 0.3, timeoutS: 2, restS: 0.8}\n";
        String flags = "--compare none --bands-hz 8:16,16:30 --bin-ms 100";
        record("trajectory-calibration", "trajectory", String.format(Locale.ROOT, task, 8));
        train("wiener", "trajectory-calibration", "trajectory-calibration", flags + " --taps 5");
        train(
                "esn",
                "trajectory-calibration",
                "trajectory-calibration",
                flags + " --units 30 --connectivity 0.2 --output bent");
        record(
                "trajectory",
                "trajectory",
                String.format(Locale.ROOT, task, 2) + "decoder: {model: ../trained/esn.json}\n");
    }

    private void writePulses() throws IOException {
        record(
                "intensity-sweep",
                "intensity-sweep",
                "sweep: {intensitiesMa: [1, 2, 4, 6], repeats: 5}\n" + STIMULATION);
        train("intensity", "intensity-sweep", "intensity-sweep", "--band-hz 5:100 --bins 10");
        record(
                "response-hold",
                "response-hold",
                "hold: {model: ../trained/intensity.json, targetMa: 4, pulses: 4}\n" + STIMULATION);
    }

    private interface Operator {
        void operate(Bedside bedside, OpenSession session, MadeUpSignal signal);
    }

    private static void runOnce(Bedside bedside, OpenSession session, MadeUpSignal signal) {
        int run = session.course().runs() + 1;
        session.command(Event.START, Sender.commandLine());
        Await.until("the run's end", () -> {
            // A late block on a busy machine disarms it, and the run would wait for ever.
            session.stimulation()
                    .filter(stimulation -> !(Boolean) stimulation.status().get("armed"))
                    .ifPresent(Stimulation::armSimulatedWhenReady);
            return session.course().runs() == run && !session.course().isRunning();
        });
    }

    /** A whole run; then a note, a change, and a run with a gap and a pause, which is cut short. */
    private static void interfere(Bedside bedside, OpenSession session, MadeUpSignal signal) {
        Course course = session.course();
        runOnce(bedside, session, signal);
        session.note("Simulated: \"ruhig\", 5 µV, 左手", Sender.commandLine());
        bedside.change(
                Map.of("feedback.consecutive", 3, "features.bandsHz", List.of(List.of(17, 23))), Sender.commandLine());
        session.command(Event.START, Sender.commandLine());
        Await.until("a second run", () -> course.runs() == 2 && course.trialInRun() >= 1);
        signal.lose(25);
        Await.until("its second trial", () -> course.trialInRun() >= 2);
        session.command(Event.PAUSE, Sender.commandLine());
        Await.until("the pause", course::isPaused);
        session.command(Event.RESUME, Sender.commandLine());
        Await.until("its third trial", () -> course.trialInRun() >= 3);
        session.command(Event.STOP, Sender.commandLine());
        Await.until("the stop", () -> !course.isRunning());
    }

    private void record(String name, String paradigm, String keys) throws IOException {
        record(name, paradigm, keys, FixtureWriter::runOnce);
    }

    private void record(String name, String paradigm, String keys, Operator operator) throws IOException {
        // The guard counts real time.
        int speed = keys.contains(STIMULATION) ? 1 : 5;
        int rateHz = paradigm.equals("intensity-sweep") || paradigm.equals("response-hold") ? 250 : 125;
        Path file = Expected.protocol(folder, name);
        Files.createDirectories(file.getParent());
        Files.writeString(file, String.format(Locale.ROOT, """
                paradigm: %s
                participant: %s
                amplifier: {driver: simulated, rateHz: %d, speed: %d}
                loop: {warmUp: false, staleMs: 2000, bufferS: 60}
                %s""", paradigm, Expected.PARTICIPANT, rateHz, speed, keys));
        Protocol protocol = Protocol.read(file);
        MadeUpSignal signal = new MadeUpSignal(rateHz, name.hashCode());
        try (Bedside bedside = new Bedside(false, warning -> System.err.println(name + ": " + warning))) {
            OpenSession open = bedside.prepare(
                    protocol,
                    protocol.amplifier(),
                    new PacedAmplifier(signal, 20, speed),
                    new RunOptions(session(name), false, null, false, List.of()));
            CompletableFuture<Ending> ending = CompletableFuture.supplyAsync(() -> bedside.run(open));
            Await.until("the signal", () -> open.state().progress() != null);
            operator.operate(bedside, open, signal);
            open.end(Sender.commandLine());
            assertThat(ending.join().fault()).isNull();
        }
        try (Session session = Session.open(session(name))) {
            expected.sessions()
                    .put(
                            name,
                            Expected.Contents.of(
                                    session, session.end().orElseThrow().whole("steps")));
        }
    }

    private void train(String kind, String trainedOn, String scoredOn, String flags) {
        Cli.json(Stream.concat(
                        Stream.of("train", kind, session(trainedOn), "--model", Expected.model(folder, kind)),
                        Stream.of(flags.split(" ")))
                .toArray());
        score(kind, scoredOn);
    }

    private void score(String kind, String sessionName) {
        JsonNode found = Cli.json("evaluate", Expected.model(folder, kind), session(sessionName));
        Map<String, Double> numbers = new TreeMap<>();
        SCORES.stream()
                .filter(key -> found.path(key).isNumber())
                .forEach(key -> numbers.put(key, found.get(key).asDouble()));
        assertThat(numbers).as("scores in %s", found).isNotEmpty();
        expected.models().put(kind, new Expected.Score(sessionName, numbers));
    }

    private Path session(String name) {
        return Expected.session(folder, name);
    }
}
