package org.cortiloop.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.server.cli.Cortiloop;

/** Runs {@code cortiloop} commands for tests: in this process, or in one of their own. */
public final class Cli {
    /** The quick compiler alone, and scalar kernels: a command keeps up with the clock from its start, and costs least. */
    public static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1");

    private Cli() {}

    /** What a finished command left. */
    public record Result(int status, String out, String err) {
        /** Standard output as the one JSON object that it must be. */
        public JsonNode json() {
            try {
                return new ObjectMapper()
                        .enable(com.fasterxml.jackson.databind.DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                        .readTree(out);
            } catch (IOException e) {
                throw new AssertionError("Not one JSON object: " + out + err, e);
            }
        }
    }

    public static Result run(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Cortiloop.execute(
                new PrintWriter(out), new PrintWriter(err), words(arguments).toArray(String[]::new));
        return new Result(status, out.toString(), err.toString());
    }

    /** Runs a command with {@code --json}; it must succeed. */
    public static JsonNode json(Object... arguments) {
        Result result =
                run(Stream.concat(Arrays.stream(arguments), Stream.of("--json")).toArray());
        assertThat(result.status()).as("%s%s", result.out(), result.err()).isZero();
        return result.json();
    }

    /** Starts a command in a new JVM. */
    public static Child start(Object... arguments) throws IOException {
        return start(List.of(), QUICK_START, arguments);
    }

    /** Starts a command in a new JVM with these flags, behind a wrapper such as a shell. */
    public static Child start(List<String> wrapper, List<String> javaFlags, Object... arguments) throws IOException {
        return launch(wrapper, javaFlags, "", arguments);
    }

    /** Starts a command in a new JVM with a plug-in at the end of its class path. */
    public static Child startWith(Path plugin, Object... arguments) throws IOException {
        return launch(List.of(), QUICK_START, File.pathSeparator + plugin, arguments);
    }

    private static Child launch(List<String> wrapper, List<String> javaFlags, String moreClassPath, Object[] arguments)
            throws IOException {
        List<String> command = new ArrayList<>(wrapper);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(javaFlags);
        command.addAll(List.of(
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path") + moreClassPath,
                Cortiloop.class.getName()));
        command.addAll(words(arguments));
        return new Child(command);
    }

    private static List<String> words(Object[] arguments) {
        return Arrays.stream(arguments).map(String::valueOf).toList();
    }

    /** A running command. Closing it kills it. */
    public static final class Child implements AutoCloseable {
        private final Path out = Files.createTempFile("cortiloop", ".out");
        private final Path err = Files.createTempFile("cortiloop", ".err");
        private final Process process;

        private Child(List<String> command) throws IOException {
            process = new ProcessBuilder(command)
                    .redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start();
        }

        /** Waits until the command has printed something that fits, and returns that. */
        public String awaitOutput(String regex) {
            try {
                return Await.value(
                                "output like " + regex,
                                () -> Pattern.compile(regex)
                                        .matcher(output())
                                        .results()
                                        .findFirst())
                        .group();
            } catch (AssertionError e) {
                throw new AssertionError(e.getMessage() + " in: " + output(), e);
            }
        }

        /** All that it has printed so far. */
        public String output() {
            try {
                return new String(Files.readAllBytes(out), StandardCharsets.UTF_8)
                        + new String(Files.readAllBytes(err), StandardCharsets.UTF_8);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        /** As Ctrl-C does. */
        public Result interrupt() throws IOException, InterruptedException {
            process.destroy();
            return await();
        }

        public Result await() throws IOException, InterruptedException {
            assertThat(process.waitFor(120, TimeUnit.SECONDS))
                    .as("the command ended")
                    .isTrue();
            return new Result(process.exitValue(), Files.readString(out), Files.readString(err));
        }

        @Override
        public void close() throws IOException {
            process.destroyForcibly().onExit().join();
            Files.deleteIfExists(out);
            Files.deleteIfExists(err);
        }
    }
}
