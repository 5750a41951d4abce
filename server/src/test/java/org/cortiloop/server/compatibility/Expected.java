package org.cortiloop.server.compatibility;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.cortiloop.server.engine.session.Session;

/**
 * The content of a fixture folder's {@code expected.json}: what the release that wrote it found there.
 *
 * @param sessions by name
 * @param models by kind
 */
record Expected(Map<String, Contents> sessions, Map<String, Score> models) {
    static final String PARTICIPANT = "simulated";
    private static final String FILE = "expected.json";

    /** How much a session holds. */
    record Contents(long samples, int markers, int gaps, int events, long steps) {
        static Contents of(Session session, long steps) {
            return new Contents(
                    session.sampleCount(),
                    session.markers().size(),
                    session.gaps().size(),
                    session.events().size(),
                    steps);
        }
    }

    /** Keys of {@code evaluate --json} on one session. */
    record Score(String session, Map<String, Double> numbers) {}

    static Expected read(Path folder) throws IOException {
        return new ObjectMapper().readValue(folder.resolve(FILE).toFile(), Expected.class);
    }

    void write(Path folder) throws IOException {
        Files.writeString(
                folder.resolve(FILE), new ObjectMapper().valueToTree(this).toPrettyString() + "\n");
    }

    static Path session(Path folder, String name) {
        return folder.resolve("sessions").resolve(PARTICIPANT).resolve(name);
    }

    /** As a user would write it, with the defaults left out. */
    static Path protocol(Path folder, String name) {
        return folder.resolve("protocols").resolve(name + ".yaml");
    }

    static Path model(Path folder, String kind) {
        return folder.resolve("trained").resolve(kind + ".json");
    }
}
