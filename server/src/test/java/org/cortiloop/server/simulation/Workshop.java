package org.cortiloop.server.simulation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.cortiloop.drivers.rda.RdaDriver;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Folders;
import org.cortiloop.server.testing.Signals;

/** What seeds share: a folder, in memory where the system has one, and the protocols and models that are slow to make. */
final class Workshop implements AutoCloseable {
    static final double MODEL_RATE_HZ = 250;

    private final Path folder;
    private final Map<String, Protocol> protocols = new HashMap<>();
    private final Map<String, Path> models = new HashMap<>();
    private final AmplifierChoice<?> amplifier = new AmplifierChoice<>(new RdaDriver(), RdaDriver.Settings.loopback(1));

    private final ClassLoader usualLoader = Thread.currentThread().getContextClassLoader();

    Workshop() throws IOException {
        Thread.currentThread().setContextClassLoader(new Remembering(usualLoader));
        Path memory = Path.of("/dev/shm");
        folder = Files.isWritable(memory) && memory.toFile().getUsableSpace() > 1L << 30
                ? Files.createTempDirectory(memory, "cortiloop-simulation")
                : Files.createTempDirectory("cortiloop-simulation");
    }

    /** For the record alone: nothing connects to it. */
    AmplifierChoice<?> amplifier() {
        return amplifier;
    }

    /** The same path each time, and not there yet. */
    Path freshSession() throws IOException {
        Path session = folder.resolve("session");
        if (Files.exists(session)) {
            Folders.delete(session);
        }
        return session;
    }

    Protocol protocolOf(Scenario scenario) {
        Recipe recipe = scenario.recipe();
        String yaml = "loop: {waiting: " + scenario.waiting() + ", staleMs: " + scenario.staleMs() + ", bufferS: "
                + scenario.bufferS() + "}\n" + recipe.yaml();
        return protocols.computeIfAbsent(
                yaml,
                text -> recipe.modelKey() == null
                        ? Protocol.parse(text)
                        : Protocol.parse(text)
                                .withValue(
                                        recipe.modelKey(),
                                        models.computeIfAbsent(recipe.name(), this::train)
                                                .toString()));
    }

    @Override
    public void close() throws IOException {
        Thread.currentThread().setContextClassLoader(usualLoader);
        Folders.delete(folder);
    }

    /** On a minute of the simulated signal, which has a cue every two seconds and a target that follows it. */
    private Path train(String paradigm) {
        int frames = (int) (60 * MODEL_RATE_HZ);
        int width = Recipe.CHANNELS.size() + 1;
        Brain brain = new Brain(new SplittableRandom(1), MODEL_RATE_HZ);
        float[] values = new float[frames * width];
        List<Marker> markers = new ArrayList<>();
        for (int t = 0; t < frames; t++) {
            if (t % 500 == 0) {
                brain.moving = !brain.moving;
                markers.add(new Marker(t, 500, "Stimulus", brain.moving ? "S1" : "S2"));
            }
            System.arraycopy(brain.next(1), 0, values, t * width, width - 1);
            values[t * width + width - 1] = (brain.moving ? 1 : -1) + t % 7 / 100f;
        }
        Path model = folder.resolve(paradigm + ".json");
        try {
            List<String> names =
                    Stream.concat(Recipe.CHANNELS.stream(), Stream.of("X")).toList();
            Path recording = Signals.write(
                    folder.resolve(paradigm + ".vhdr"),
                    ChannelLayout.ofVoltages(names, MODEL_RATE_HZ),
                    values,
                    markers);
            boolean wiener = paradigm.equals("trajectory");
            String flags = wiener
                    ? "--inputs C3,C4 --targets X --compare none --transform log --relevance 1"
                    : "--class left=S1 --class right=S2 --channels C3,C4 --window-ms 400";
            org.cortiloop.server.training.ModelTraining.run(
                    ModelKind.named(wiener ? "wiener" : "tangent"),
                    List.of(flags.split(" ")),
                    List.of(recording),
                    model,
                    null,
                    warning -> {},
                    Job.UNWATCHED);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return model;
    }

    /** Reading a protocol searches every jar for drivers and paradigms, which would take most of a seed's time. */
    private static final class Remembering extends ClassLoader {
        private final Map<String, List<URL>> found = new ConcurrentHashMap<>();

        Remembering(ClassLoader parent) {
            super(parent);
        }

        @Override
        public java.util.Enumeration<URL> getResources(String name) {
            return Collections.enumeration(found.computeIfAbsent(
                    name, key -> getParent().resources(key).toList()));
        }
    }
}
