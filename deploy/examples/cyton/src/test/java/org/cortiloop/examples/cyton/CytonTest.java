package org.cortiloop.examples.cyton;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.testing.AmplifierContract;
import org.cortiloop.drivers.testing.CapturingSink;
import org.cortiloop.drivers.testing.SameDecisions;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.server.cli.Cortiloop;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CytonTest extends AmplifierContract {
    @TempDir
    Path folder;

    @Override
    protected CytonRig rig() throws IOException {
        return new CytonRig(folder.resolve("dongle"));
    }

    @Test
    void aRealRecordingDecidesAsInAReplay() throws Exception {
        try (CytonRig rig = rig()) {
            SameDecisions.check(
                    rig,
                    folder,
                    arguments -> Cortiloop.execute(
                            new PrintWriter(Writer.nullWriter()),
                            new PrintWriter(System.err, true, StandardCharsets.UTF_8),
                            arguments));
        }
    }

    @Test
    void aDaisyIsDetachedAndTheBoardIsStoppedAtTheEnd() throws IOException {
        CytonRig rig = rig();
        rig.greeting = "OpenBCI V3 8-16 channel\nOn Daisy ADS1299 Device ID: 0x3E\n$$$";
        try (Bench bench = new Bench(rig).awaitStreaming()) {
            bench.amplifier.close();
            Await.until("the last command", () -> rig.commands.toString().equals("svc/3bs"));
        }
    }

    @Test
    void aDamagedPacketIsAGapAndTheNextIsFound() throws IOException {
        CytonRig rig = rig();
        try (Bench bench = new Bench(rig).awaitStreaming()) {
            bench.pass(new int[8]);
            rig.terminal.write(new byte[] {(byte) 0xA0, 8, 1, 2, 3, 4});
            rig.sendKnownBytes();
            Await.until("the next packet", () -> bench.sink.frameCount() == 9);
            assertThat(bench.sink.gaps).extracting(Gap::sample).containsExactly(8L);
        }
    }

    @Test
    void aBusyAMissingAndASilentPortAreExplained() throws IOException {
        CytonRig rig = rig();
        try (Bench bench = new Bench(rig).awaitStreaming()) {
            try (Amplifier second = rig.amplifier(1000)) {
                CapturingSink sink = new CapturingSink();
                second.start(sink);
                assertThat(sink.awaitStatus("dongle").message()).contains("is held by another program");
            }
            rig.unplug();
            bench.sink.awaitStatus("There is no serial port");
            rig.greeting = "Failure: Communications timeout - Device failed to poll host$$$";
            rig.plugIn();
            bench.sink.awaitStatus("No Cyton answers");
        }
    }
}
