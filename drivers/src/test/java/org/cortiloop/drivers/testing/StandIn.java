package org.cortiloop.drivers.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cortiloop.dsp.testing.Prerequisites;

/** A C library in a vendor's place, compiled once per run. It shows a binding to be right, and nothing of the device. */
public final class StandIn implements AutoCloseable {
    private static final Map<String, Path> BUILT = new HashMap<>();

    private final Path file;
    private final NativeLibrary library;

    public StandIn(String source, String fileName) {
        file = build(source, fileName);
        library = NativeLibrary.getInstance(file.toString());
        call("reset");
    }

    public Path file() {
        return file;
    }

    /** Hands the device frames in its own units, with the trigger as a further column. */
    public void push(float[] frames, int[] triggers) {
        int channels = frames.length / triggers.length;
        float[] rows = new float[frames.length + triggers.length];
        for (int t = 0; t < triggers.length; t++) {
            System.arraycopy(frames, t * channels, rows, t * (channels + 1), channels);
            rows[t * (channels + 1) + channels] = triggers[t];
        }
        call("push", rows, triggers.length, channels + 1);
    }

    public void plug(boolean in) {
        call("plug", in ? 1 : 0);
    }

    public void note(String name, double value) {
        call("note", name, value);
    }

    public double fact(String name) {
        return library.getFunction("standin_fact").invokeDouble(new Object[] {name});
    }

    public boolean isHeld() {
        return call("held") != 0;
    }

    public boolean isStreaming() {
        return call("streaming") != 0;
    }

    /** Fails if any call came out of order or with a wrong argument. */
    @Override
    public void close() {
        assertThat(library.getFunction("standin_complaint").invokeString(new Object[0], false))
                .isEmpty();
    }

    private int call(String name, Object... arguments) {
        return library.getFunction("standin_" + name).invokeInt(arguments);
    }

    private static synchronized Path build(String source, String fileName) {
        Prerequisites.require(Platform.isLinux() && Files.isExecutable(Path.of("/usr/bin/gcc")), "gcc on Linux");
        return BUILT.computeIfAbsent(source, unused -> {
            try {
                Path folder = Files.createTempDirectory(Files.createDirectories(Path.of("target", "stand-ins")), source)
                        .toAbsolutePath();
                for (String name : List.of(source + ".c", "standin.h")) {
                    try (InputStream text = StandIn.class.getResourceAsStream(name)) {
                        Files.copy(text, folder.resolve(name));
                    }
                }
                Process gcc = new ProcessBuilder(
                                "/usr/bin/gcc",
                                "-O1",
                                "-Wall",
                                "-Wextra",
                                "-Werror",
                                "-Wno-unused-function",
                                "-shared",
                                "-fPIC",
                                "-pthread",
                                "-Wl,-Bsymbolic,-z,nodelete",
                                "-o",
                                fileName,
                                source + ".c")
                        .directory(folder.toFile())
                        .redirectErrorStream(true)
                        .start();
                String output = new String(gcc.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
                assertThat(gcc.waitFor()).as(output).isZero();
                return folder.resolve(fileName);
            } catch (IOException | InterruptedException e) {
                throw new AssertionError("The stand-in could not be built", e);
            }
        });
    }
}
