package org.cortiloop.dsp.testing;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Assumptions;

/** What tests need from outside the project. A test skips when it is absent, and fails instead when CI=true. */
public final class Prerequisites {
    public static final Path PROJECT_ROOT =
            Path.of(System.getProperty("cortiloop.root", "..")).toAbsolutePath().normalize();
    private static final Path PYTHON = Path.of("/usr/bin/python3");

    private Prerequisites() {}

    public static void require(boolean present, String what) {
        if (!present && "true".equals(System.getenv("CI"))) {
            throw new AssertionError(what + " is missing, and CI may not skip");
        }
        Assumptions.assumeTrue(present, what + " is missing");
    }

    /** A file of the reference material beside the checkout. */
    public static Path shared(String relative) {
        Path file = PROJECT_ROOT.resolveSibling("shared").resolve(relative);
        require(Files.exists(file), "../shared/" + relative);
        return file;
    }

    /** Runs a script on the system's Python, which must have the module, and returns its standard output. */
    public static String python(String module, String script, Object... arguments) {
        require(Files.isExecutable(PYTHON), "Debian's python3");
        String probe = "import importlib.util, sys; print(importlib.util.find_spec(sys.argv[1]) is not None)";
        require(run(probe, module).strip().equals("True"), "The Python module " + module);
        return run(script, arguments);
    }

    private static String run(String script, Object... arguments) {
        List<String> command = new ArrayList<>(List.of(PYTHON.toString(), "-X", "utf8", "-c", script));
        Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
        try {
            ProcessBuilder python = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
            // On matrices this small, further threads of the linear algebra only spin.
            python.environment().put("OMP_NUM_THREADS", "1");
            Process process = python.start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.waitFor() != 0) {
                throw new AssertionError("Python failed after printing: " + output);
            }
            return output;
        } catch (IOException | InterruptedException e) {
            throw new AssertionError("Python could not be run", e);
        }
    }
}
