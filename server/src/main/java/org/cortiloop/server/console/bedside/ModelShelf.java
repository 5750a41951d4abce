package org.cortiloop.server.console.bedside;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.engine.protocol.ParadigmType;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.Trainable;
import org.cortiloop.server.engine.session.Folders;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.settings.SettingsWriter;
import org.cortiloop.server.plot.ReportFiles;
import org.cortiloop.server.training.ModelTraining;

/**
 * A participant's models, each in a folder {@code models/PARTICIPANT/TIME-KIND} with its report and a protocol that uses it.
 * Any thread may call it.
 */
public final class ModelShelf {
    private static final String ENTRY = "training.json";
    private static final String MODEL = "model.json";
    private static final String PROTOCOL = "protocol.yaml";
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("yyyy-MM-dd_HH-mm-ss", Locale.ROOT);

    /**
     * One model.
     *
     * @param result what its training found, for people
     */
    public record Entry(
            String id, String kind, List<String> sessions, boolean simulated, String result, List<String> warnings) {}

    /** What is to be trained, checked as far as is quick. */
    record Order(String participant, ModelKind kind, List<Path> sessions, Protocol lastProtocol, boolean simulated) {}

    private final DataFolder data;

    public ModelShelf(DataFolder data) {
        this.data = data;
    }

    /** The paradigm that uses what is learnt from sessions of this one. */
    private static Optional<Trainable<?>> learnerFrom(String paradigm) {
        ParadigmType<?> recorded = ParadigmType.named(paradigm);
        for (ParadigmType<?> type : ParadigmType.all().values()) {
            if (type instanceof Trainable<?> trainable && trainable.learnsFrom(recorded)) {
                return Optional.of(trainable);
            }
        }
        return Optional.empty();
    }

    /** Oldest first. */
    public List<Entry> list(String participant) throws IOException {
        List<Entry> entries = new ArrayList<>();
        for (Path folder : data.models(participant)) {
            if (Files.isRegularFile(folder.resolve(ENTRY))) {
                entries.add(TrainingFile.read(folder.resolve(ENTRY), String.valueOf(folder.getFileName())));
            }
        }
        return entries;
    }

    public String report(String participant, String id) throws IOException {
        return Files.readString(folderOf(participant, id).resolve("report.html"));
    }

    public Protocol protocol(String participant, String id) throws IOException {
        return Protocol.read(folderOf(participant, id).resolve(PROTOCOL).toAbsolutePath());
    }

    Order order(String participant, String kindName, List<String> sessionIds) throws IOException {
        if (sessionIds.isEmpty()) {
            throw new InputException("Choose at least one session to train on.");
        }
        List<Path> folders = new ArrayList<>();
        Set<Boolean> simulated = new HashSet<>();
        Set<String> tasks = new TreeSet<>();
        Protocol last = null;
        for (String id : new TreeSet<>(sessionIds)) {
            folders.add(data.session(participant, id));
            try (Session session = Session.open(folders.get(folders.size() - 1))) {
                simulated.add(session.simulated());
                last = session.lastProtocol();
            }
            String paradigm = last.paradigmType().name();
            tasks.add(learnerFrom(paradigm).map(type -> type.name()).orElse(paradigm));
        }
        if (tasks.size() > 1) {
            throw new InputException(
                    "These sessions are of different tasks (" + Words.list(tasks) + "); choose those of one.");
        }
        List<String> kinds =
                kindsFor(Objects.requireNonNull(last).paradigmType().name());
        if (!kinds.contains(kindName)) {
            throw new InputException("Such a session cannot train a model of kind '" + kindName + "'"
                    + (kinds.isEmpty() ? "." : "; it can train " + Words.list(kinds) + "."));
        }
        if (simulated.size() > 1) {
            throw new InputException("Simulated sessions must not be mixed with real ones; choose only one sort.");
        }
        return new Order(participant, ModelKind.named(kindName), folders, last, simulated.contains(true));
    }

    /** The kinds of model that sessions of this paradigm can train, the usual one first. */
    public static List<String> kindsFor(String paradigm) {
        return learnerFrom(paradigm).map(Trainable::modelKinds).orElse(List.of());
    }

    /** Leaves a whole model, or nothing. */
    Entry train(Order order, Job.Meter meter) throws IOException {
        String stem = TIME.format(LocalDateTime.now(ZoneId.systemDefault())) + "-"
                + order.kind().name();
        Path folder = Folders.createNumbered(
                data.modelsFolder(order.participant()).toAbsolutePath().normalize(), stem, "-");
        String id = String.valueOf(folder.getFileName());
        try {
            List<String> warnings = new CopyOnWriteArrayList<>();
            Path model = folder.resolve(MODEL);
            ModelKind.Outcome outcome = ModelTraining.run(
                    order.kind(), List.of(), order.sessions(), model, ReportFiles.at(folder), warnings::add, meter);
            Files.writeString(folder.resolve(PROTOCOL), protocolUsing(order.lastProtocol(), model));
            Entry entry = new Entry(
                    id,
                    order.kind().name(),
                    order.sessions().stream()
                            .map(session -> String.valueOf(session.getFileName()))
                            .toList(),
                    order.simulated(),
                    outcome.text(),
                    warnings);
            // Last, since this file is what makes the folder a model.
            TrainingFile.write(folder.resolve(ENTRY), entry);
            return entry;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            Folders.delete(folder);
            throw e;
        }
    }

    /** It goes on from the calibration's protocol, but never takes over a stimulation that was set up for another decoder. */
    private static String protocolUsing(Protocol calibration, Path model) {
        Trainable<?> learner = learnerFrom(calibration.paradigmType().name()).orElseThrow();
        Protocol next = learner.withModel(calibration.without("stimulation"), model);
        return next.toYaml().replace(SettingsWriter.inline(model), MODEL);
    }

    private Path folderOf(String participant, String id) throws IOException {
        return data.models(participant).stream()
                .filter(folder ->
                        String.valueOf(folder.getFileName()).equals(id) && Files.isRegularFile(folder.resolve(ENTRY)))
                .findFirst()
                .orElseThrow(() -> new NoSuchFileException(id, null, participant + " has no model '" + id + "'."));
    }
}
