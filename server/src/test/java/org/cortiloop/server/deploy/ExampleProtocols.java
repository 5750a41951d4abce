package org.cortiloop.server.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.cortiloop.dsp.testing.Prerequisites;

/** The example protocols that ship in the archive. */
public final class ExampleProtocols {
    private ExampleProtocols() {}

    public static List<Path> papers() throws IOException {
        return in("papers");
    }

    public static List<Path> amplifiers() throws IOException {
        return in("amplifiers");
    }

    private static List<Path> in(String folder) throws IOException {
        try (Stream<Path> files = Files.list(
                Prerequisites.PROJECT_ROOT.resolve("deploy/examples/protocols").resolve(folder))) {
            return files.sorted().toList();
        }
    }
}
