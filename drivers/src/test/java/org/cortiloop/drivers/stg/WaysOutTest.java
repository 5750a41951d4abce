package org.cortiloop.drivers.stg;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.cortiloop.drivers.stimulator.Stimulator;
import org.cortiloop.drivers.stimulator.Waveform;
import org.cortiloop.drivers.testing.PseudoTerminal;
import org.cortiloop.dsp.testing.Await;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A process ends with a loaded stimulator behind a trigger box that makes an edge when its port opens or closes. */
class WaysOutTest {
    @TempDir
    Path folder;

    /** "both" is the server and its bridge, as a terminal signals them. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "INT both, INT both",
                "TERM server",
                "HUP both",
                "KILL bridge, TERM server",
                "exit",
                "exception",
                "reloading, TERM server",
                "KILL server"
            })
    void thePortClosesOnlyOnAnEmptyDevice(String acts) throws Exception {
        StandInStg device = new StandInStg(folder);
        Path output = folder.resolve("output");
        try (PseudoTerminal box = new PseudoTerminal(folder.resolve("box"))) {
            // A shell that runs the tests in the background would have its children ignore INT and HUP.
            Process server = new ProcessBuilder(
                            "env",
                            "--default-signal",
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-XX:TieredStopAtLevel=1",
                            "-XX:+UseSerialGC",
                            "-cp",
                            System.getProperty("java.class.path"),
                            Server.class.getName(),
                            folder.toString())
                    .redirectErrorStream(true)
                    .redirectOutput(output.toFile())
                    .start();
            try {
                Await.value("the port to open", box::read);
                device.edge();
                Await.until("the download", () -> Files.readString(output).contains("loaded"));
                device.misbehave("sluggish");
                for (String act : acts.split(", ", -1)) {
                    perform(act, server, device);
                }
                Await.until("the port to close", () -> box.read().isEmpty());
                // Nothing can run in a killed process, so there the device is only emptied soon after.
                if (!acts.equals("KILL server")) {
                    List<String> atClosing = device.log();
                    device.edge();
                    assertThat(atClosing)
                            .filteredOn(line -> !line.startsWith("disconnected"))
                            .endsWith("emptied");
                }
                assertThat(server.waitFor(60, TimeUnit.SECONDS)).isTrue();
                device.await("disconnected empty");
                assertThat(device.log()).noneMatch(line -> line.startsWith("played") || line.startsWith("HAZARD"));
            } finally {
                server.destroyForcibly();
            }
        }
    }

    private void perform(String act, Process server, StandInStg device) throws IOException, InterruptedException {
        String[] words = act.split(" ", -1);
        if (words.length == 1) {
            Files.createFile(folder.resolve(act));
            return;
        }
        String pids = (words[1].equals("server") ? "" : device.bridgePid() + " ")
                + (words[1].equals("bridge") ? "" : server.pid());
        new ProcessBuilder("sh", "-c", "kill -s " + words[0] + " " + pids)
                .start()
                .waitFor();
    }

    /** Keeps a stimulator loaded, and never closes it. */
    static final class Server {
        private Server() {}

        public static void main(String[] arguments) throws IOException {
            Path folder = Path.of(arguments[0]);
            Waveform pulse = new Waveform(
                    List.of(new Waveform.Step(-2000, 200), new Waveform.Step(2000, 200), new Waveform.Step(0, 20)));
            Stg4008Driver.Settings settings = new Stg4008Driver.Settings(
                    folder.resolve("StgBridge.exe"), null, folder.resolve("box").toString(), 115_200, 1);
            Stimulator stimulator = new Stg4008Driver().open(settings, 1, System.out::println);
            stimulator.load(pulse);
            System.out.println("loaded");
            while (!Files.exists(folder.resolve("exit"))) {
                if (Files.exists(folder.resolve("exception"))) {
                    throw new IllegalStateException("planted");
                }
                try {
                    stimulator.keepAlive();
                    if (Files.exists(folder.resolve("reloading"))) {
                        stimulator.load(pulse);
                    }
                } catch (IOException e) {
                    System.out.println(e.getMessage());
                }
                LockSupport.parkNanos(20_000_000);
            }
            System.exit(1);
        }
    }
}
