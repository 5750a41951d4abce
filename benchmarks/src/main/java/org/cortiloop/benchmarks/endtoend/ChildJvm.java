package org.cortiloop.benchmarks.endtoend;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Another JVM with this one's flags and class path, and its output in files. Closing it ends it. */
final class ChildJvm implements AutoCloseable {
    private final Process process;
    private final Path out;
    private final Path err;
    private final Path collectionLog;

    ChildJvm(Path folder, Class<?> main, Object... arguments) throws IOException {
        out = folder.resolve(main.getSimpleName() + ".out");
        err = folder.resolve(main.getSimpleName() + ".err");
        collectionLog = folder.resolve(main.getSimpleName() + ".gc");
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of(
                "-Xlog:gc:file=\"" + collectionLog + "\"",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
        process = new ProcessBuilder(command)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
    }

    boolean isAlive() {
        return process.isAlive();
    }

    String errors() throws IOException {
        return Files.readAllLines(err).stream()
                .filter(line -> !line.startsWith("WARNING"))
                .collect(Collectors.joining(" "));
    }

    /** Asks it to end in order, and returns its standard output. */
    String finish() throws IOException, InterruptedException {
        process.destroy();
        process.waitFor();
        return Files.readString(out);
    }

    double cpuS() {
        return process.info()
                .totalCpuDuration()
                .map(time -> (double) time.toNanos() / 1e9)
                .orElse(Double.NaN);
    }

    long collections() throws IOException {
        return Files.readAllLines(collectionLog).stream()
                .filter(line -> line.contains(" GC("))
                .count();
    }

    /** The most memory that it has held; null where the system does not say. */
    @Nullable
    Long peakResidentMb() throws IOException {
        return status("VmHWM", 1024);
    }

    @Nullable
    Long residentMb() throws IOException {
        return status("VmRSS", 1024);
    }

    @Nullable
    Long threads() throws IOException {
        return status("Threads", 1);
    }

    /** Open files and sockets. */
    @Nullable
    Long handles() {
        String[] open = systemFile("fd").toFile().list();
        return open == null ? null : (Long) (long) open.length;
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private @Nullable Long status(String key, long divisor) throws IOException {
        if (!Files.exists(systemFile("status"))) {
            return null;
        }
        Matcher found = Pattern.compile(key + ":\\s*(\\d+)").matcher(Files.readString(systemFile("status")));
        return found.find() ? Long.parseLong(found.group(1)) / divisor : null;
    }

    private Path systemFile(String name) {
        return Path.of("/proc", Long.toString(process.pid()), name);
    }
}
