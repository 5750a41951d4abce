package org.cortiloop.drivers.stg;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.dsp.testing.Prerequisites;

/** The real bridge, compiled by Mono against the stand-in library, in a folder that is the stand-in device's world. */
public final class StandInStg {
    private static final List<String> FILES = List.of("McsUsbNet.dll", "StgBridge.exe");
    private static Path built;

    public final Path bridge;
    private final Path folder;

    public StandInStg(Path folder) throws IOException, InterruptedException {
        this.folder = folder;
        bridge = folder.resolve("StgBridge.exe");
        for (String name : FILES) {
            Files.copy(build().resolve(name), folder.resolve(name));
        }
        Files.createFile(folder.resolve("log"));
    }

    public void misbehave(String fault) throws IOException {
        Files.writeString(folder.resolve("faults"), fault);
    }

    /** An edge on trigger input 1. */
    public void edge() throws IOException {
        Files.write(folder.resolve("edges"), new byte[1], StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }

    /** What the device did, a line each. */
    public List<String> log() throws IOException {
        return Files.readAllLines(folder.resolve("log"));
    }

    /** The first sync output's last program, as levels and microseconds. */
    public String sync() throws IOException {
        return Files.readString(folder.resolve("sync"));
    }

    /** The process of the first bridge that connected. */
    public long bridgePid() throws IOException {
        return Long.parseLong(log().get(0).split(" ")[1]);
    }

    public void await(String start) {
        Await.until("the device to log '" + start + "'", () -> log().stream().anyMatch(line -> line.startsWith(start)));
    }

    private static synchronized Path build() throws IOException, InterruptedException {
        Prerequisites.require(Files.isExecutable(Path.of("/usr/bin/mcs")), "Mono's compiler");
        if (built == null) {
            Path into = Files.createTempDirectory(
                    Files.createDirectories(Path.of("target").toAbsolutePath()), "stg-bridge");
            compile("-target:library", "-out:" + into.resolve(FILES.get(0)), "src/test/csharp/McsUsbNet.cs");
            // The language level of the compiler that comes with Windows.
            compile(
                    "-langversion:5",
                    "-r:" + into.resolve(FILES.get(0)),
                    "-out:" + into.resolve(FILES.get(1)),
                    "stg-bridge/StgBridge.cs",
                    "stg-bridge/StgDevice.cs");
            built = into;
        }
        return built;
    }

    private static void compile(String... arguments) throws IOException, InterruptedException {
        List<String> command = Stream.concat(
                        Stream.of("/usr/bin/mcs", "-warn:4", "-warnaserror"), Arrays.stream(arguments))
                .toList();
        Process compiler = new ProcessBuilder(command)
                .directory(Prerequisites.PROJECT_ROOT.resolve("drivers").toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(compiler.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(compiler.waitFor()).as(output).isZero();
    }
}
