package org.cortiloop.drivers.rda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.AmplifierStatus.State;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.SimulatedPatient;
import org.cortiloop.drivers.testing.CapturingSink;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.dsp.testing.SparePort;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RdaDriverTest {
    private static final PatientSettings PATIENT = PatientSettings.of(64, 1, 5);
    private static final int FRAMES = 9000;

    private final CapturingSink sink = new CapturingSink();
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();

    @AfterEach
    void closeAll() throws Exception {
        for (AutoCloseable one : opened) {
            one.close();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "split, 0",
        "pycorder impedances resolutions bursts split unknown repeat, 0",
        "int16, 0.25",
        "int16 resolutions, 0.25"
    })
    void harmlessQuirksChangeNoSampleAndNoMarker(String quirks, float toleranceUv) throws IOException {
        connect(emulate(0, quirks.split(" ")).settings().port());
        Await.until("frames", () -> sink.frameCount() >= FRAMES);
        CapturingSink direct = CapturingSink.of(new SimulatedPatient(PATIENT), FRAMES);
        for (int t = 0; t < FRAMES; t += 7) {
            assertThat(sink.frame(t)).containsExactly(direct.frame(t), within(toleranceUv));
        }
        assertThat(List.copyOf(sink.markers).subList(1, 3)).isEqualTo(direct.markers.subList(1, 3));
        assertThat(sink.gaps).isEmpty();
        assertThat(sink.streams).singleElement().matches(StreamInfo::simulated);
    }

    @Test
    void aDroppedBlockIsAGapAtItsPlace() {
        connect(emulate(0, "skip").settings().port());
        Await.until("a gap", () -> !sink.gaps.isEmpty());
        assertThat(sink.gaps.get(0)).isEqualTo(new Gap(40L * (RdaPlayback.QUIRK_PERIOD_BLOCKS - 1), 40));
    }

    @Test
    void aMarkerWithNoDurationAndNoDescriptionIsKept() {
        connect(emulate(0, "odd-markers").settings().port());
        Await.until("the marker", () -> sink.markers.contains(new Marker(3960, 1, "SyncStatus", "")));
        assertThat(sink.markers.get(1).durationSamples()).isEqualTo(1);
    }

    @Test
    void stopAndStartBeginANewStream() {
        connect(emulate(0, "other-channels").settings().port());
        Await.until("a second stream", () -> sink.streams.size() >= 2);
        assertThat(sink.streams.get(1).layout().names()).startsWith("Other", "G2");
    }

    @Test
    void monitoringOffIsToldFromAStall() {
        connect(emulate(0, "monitoring-off").settings().port(), 400);
        assertThat(sink.awaitStatus("monitoring is off").state()).isEqualTo(State.IDLE);
        assertThat(sink.statuses).noneMatch(status -> status.state() == State.STALLED);
    }

    @Test
    void aStallIsReportedDespiteKeepAlivesAndEndsInANewConnection() {
        connect(emulate(0, "stall").settings().port(), 400);
        assertThat(sink.awaitStatus("has stalled").state()).isEqualTo(State.STALLED);
        Await.until("a second stream", () -> sink.streams.size() >= 2);
    }

    @Test
    void aLostRecorderIsReportedAndFoundAgain() {
        Emulator<RdaDriver.Settings> first = emulate(SparePort.next());
        connect(first.settings().port());
        sink.awaitStatus("Receiving");
        first.close();
        assertThat(sink.awaitStatus("was refused").state()).isEqualTo(State.UNREACHABLE);
        emulate(first.settings().port());
        Await.until("a second stream", () -> sink.streams.size() >= 2);
    }

    @Test
    void anotherProtocolOnThePortIsNamedAsSuch() throws IOException {
        try (ServerSocket other = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            connect(other.getLocalPort());
            try (Socket socket = other.accept()) {
                socket.getOutputStream().write("HTTP/1.1 400 Bad Request\r\n\r\n".getBytes(StandardCharsets.US_ASCII));
                assertThat(sink.awaitStatus("not valid RDA").state()).isEqualTo(State.UNREACHABLE);
            }
        }
    }

    private Emulator<RdaDriver.Settings> emulate(int port, String... quirks) {
        Emulator<RdaDriver.Settings> emulator = new RdaDriver()
                .emulate(() -> new SimulatedPatient(PATIENT), new EmulatorOptions(port, 40, 20, Set.of(quirks)))
                .orElseThrow();
        opened.push(emulator);
        return emulator;
    }

    private void connect(int port) {
        connect(port, 60_000);
    }

    private void connect(int port, double stallMs) {
        Amplifier amplifier = new RdaDriver()
                .create(new RdaDriver.Settings(RdaDriver.Settings.loopback(port).host(), port, stallMs, null));
        opened.push(amplifier);
        amplifier.start(sink);
    }
}
