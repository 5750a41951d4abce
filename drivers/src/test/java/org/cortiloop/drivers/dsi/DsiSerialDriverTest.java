package org.cortiloop.drivers.dsi;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.cortiloop.drivers.amplifier.AmplifierStatus.State;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.testing.AmplifierContract.Bench;
import org.cortiloop.drivers.testing.PseudoTerminal;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.testing.Await;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DsiSerialDriverTest {
    private final HeadsetRig rig = new HeadsetRig();

    private Bench bench(String keys) {
        return new Bench(rig, rig.driver().create(rig.with(keys)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e6})
    void impedancesComeInKiloohmsWhicheverUnitTheLibraryUses(double megohm) throws IOException {
        rig.device.note("megohm", megohm);
        try (Bench bench = bench("impedances: true").awaitStreaming()) {
            assertThat(bench.sink.impedances)
                    .hasSize(7)
                    .containsEntry("LE", 250.0)
                    .containsEntry("F3", 1750.0);
        }
    }

    @Test
    void theEarsBecomeTheReferenceAndALowBatteryIsTold() throws IOException {
        rig.device.note("battery", 9);
        try (Bench bench = bench("reference: 'ears'").awaitStreaming()) {
            rig.sendKnownBytes();
            Await.until("a frame and a warning", () -> bench.sink.frameCount() > 0 && !bench.sink.warnings.isEmpty());

            assertThat(bench.sink.frame(0)).containsExactly(-4.5f, 4.5f, 10.5f, -3, -1.5f, 28.5f, -1.5f);
            StreamInfo stream = bench.sink.streams.get(0);
            assertThat(stream.layout().names()).containsExactly("F4", "C4", "P4", "P3", "C3", "F3", "Pz");
            assertThat(stream.details())
                    .containsEntry("reference", "linked ears")
                    .containsEntry("library", "libDSI 1.18.2");
            assertThat(stream.delayMs()).isEqualTo(53.3);
            assertThat(bench.sink.batteryPercent).containsExactly(9.0);
        }
    }

    @Test
    void aCrcFailureIsAGapAndStopsNothing() throws IOException {
        try (Bench bench = bench("").awaitStreaming()) {
            bench.pass(new int[8]);
            rig.device.note("damaged", 1);
            bench.pass(new int[8]);
            assertThat(bench.sink.gaps).containsExactly(new Gap(8, 0));
        }
    }

    @Test
    void aFrozenLibraryIsReportedFromAnotherThread() throws IOException {
        rig.device.note("frozen", 1);
        try (Bench bench = bench("stallMs: 100")) {
            try {
                assertThat(bench.sink.awaitStatus("has stalled").state()).isEqualTo(State.STALLED);
            } finally {
                rig.device.note("frozen", 0);
            }
        }
    }

    @Test
    void aMissingPortIsNamedAndAFreeOneIsTriedAgain(@TempDir Path folder) throws IOException {
        rig.device.note("refusals", 2);
        try (Bench bench = bench("port: '" + folder.resolve("rfcomm") + "'")) {
            assertThat(bench.sink.awaitStatus("There is no serial port").state())
                    .isEqualTo(State.UNREACHABLE);
            PseudoTerminal port = new PseudoTerminal(folder.resolve("rfcomm"));
            try (port) {
                bench.awaitStreaming();
            }
        }
    }
}
