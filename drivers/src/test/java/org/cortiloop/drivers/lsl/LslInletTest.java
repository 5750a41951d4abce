package org.cortiloop.drivers.lsl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.drivers.amplifier.AmplifierStatus.State;
import org.cortiloop.drivers.testing.AmplifierContract.Bench;
import org.cortiloop.drivers.testing.Keys;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Await;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LslInletTest {
    private static Bench bench(LiblslRig rig, String keys) {
        return new Bench(rig, rig.driver().create(rig.with(keys)));
    }

    @ParameterizedTest
    @CsvSource({
        "double64, 16777217, 4321",
        "int32, 65537, 1234",
        "int16, 257, 4321",
        "int8, 1, 0",
        "int64, 2147483649, 1234",
        "float32, 0, 4321"
    })
    void everyFormatIsReadInEitherByteOrderAndScaled(String format, long base, String order) throws IOException {
        LiblslRig rig = new LiblslRig();
        ByteBuffer bytes =
                ByteBuffer.allocate(200).order(order.equals("4321") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        for (long[] sample :
                new long[][] {{base + 4, -base - 5, base + 6}, {base + 2, -base - 3, base + 4}, {7, -8, 9}}) {
            bytes.put((byte) 2).putDouble(123_456.789);
            for (long value : sample) {
                switch (format) {
                    case "double64" -> bytes.putDouble((double) value);
                    case "float32" -> bytes.putFloat((float) value);
                    case "int64" -> bytes.putLong(value);
                    case "int32" -> bytes.putInt((int) value);
                    case "int16" -> bytes.putShort((short) value);
                    default -> bytes.put((byte) value);
                }
            }
        }
        rig.signal.format = format;
        rig.signal.tests = HexFormat.of().formatHex(bytes.array(), 0, bytes.position());
        rig.signal.answer = "byte-order: " + order + " ; a comment\r\nData-Protocol-Version: 110";
        rig.signal.desc = LiblslRig.channels("millivolts", "V", "g");
        try (Bench bench = bench(rig, "")) {
            Await.until("a frame", () -> bench.sink.frameCount() == 1);
            assertThat(bench.sink.frame(0)).containsExactly(7000, -8e6f, 9);
            assertThat(rig.queries).startsWith("session_id='default' and type='EEG'");
            boolean waveMissed = bench.sink.statuses.stream().anyMatch(status -> status.state() == State.UNREACHABLE);
            assertThat(rig.queries).matches(queries -> queries.size() == 1 || waveMissed, "no further query");
            assertThat(rig.signal.request)
                    .startsWith("LSL:streamfeed/110 uid-amp")
                    .contains("Max-Buffer-Length: 3000", "Endian-Performance: 0");
        }
    }

    @Test
    void markersFromAnotherClockFindTheirSamplesEarlyOrLateAndAllowForTheDelay() throws IOException {
        LiblslRig rig = new LiblslRig(1000);
        try (Bench bench = bench(rig, "markers: 'Cues', delayMs: 50").awaitStreaming()) {
            rig.mark(1010.30, "early");
            bench.pass(new int[80]);
            rig.mark(1010.20, "sp\u00E4t");
            rig.mark(5, "another clock");
            bench.pass(new int[8]);

            assertThat(bench.sink.markers).extracting(Marker::label).containsExactly("early", "sp\u00E4t");
            assertThat(bench.sink.markers.get(0).sample()).isCloseTo(35, within(1L));
            assertThat(bench.sink.markers.get(1).sample()).isCloseTo(25, within(1L));
            // A stream that was slow to answer adds two warnings. Any other is there before the signal.
            boolean wasSlow = bench.sink.warnings.get(0).contains("goes on without markers");
            assertThat(bench.sink.warnings)
                    .hasSize(wasSlow ? 3 : 1)
                    .last()
                    .asString()
                    .contains("left out");
            assertThat(wasSlow || rig.markers.subscribedNs - rig.signal.subscribedNs < 0)
                    .isTrue();
        }
    }

    @Test
    void theSignalGoesOnWhileTheMarkerStreamIsAway() throws IOException {
        LiblslRig rig = new LiblslRig();
        rig.markers.visible = false;
        try (Bench bench = new Bench(rig).awaitStreaming()) {
            bench.pass(new int[8]);
            rig.markers.visible = true;
            Await.until("the markers", () -> bench.sink.warnings.size() == 2);
            bench.pass(new int[] {0, 0, 2, 0, 0, 0, 0, 0});

            assertThat(bench.sink.warnings.get(0)).contains("'Cues' was not found");
            assertThat(bench.sink.markers).extracting(Marker::sample).containsExactly(10L);
            assertThat(bench.sink.streams).hasSize(1);
        }
    }

    @Test
    void aReconnectionTakesNoOtherSourceOfTheSameName() throws IOException {
        LiblslRig rig = new LiblslRig();
        try (Bench bench = bench(rig, "").awaitStreaming()) {
            bench.pass(new int[8]);
            rig.unplug();
            rig.signal.sourceId = "next-bed";
            rig.plugIn();
            assertThat(bench.sink.awaitStatus("'next-bed'").state()).isEqualTo(State.UNREACHABLE);
            assertThat(bench.sink.streams).hasSize(1);
        }
    }

    @Test
    void aMissingUnitIsToldAndAChannelCanBeTheTrigger() throws IOException {
        LiblslRig rig = new LiblslRig();
        rig.signal.desc = "";
        try (Bench bench = bench(rig, "triggerChannel: 'ch2'").awaitStreaming()) {
            rig.send(new float[] {1, 0, 2, 3, 9, 4}, new int[2]);
            Await.until("frames", () -> bench.sink.frameCount() == 2);
            assertThat(bench.sink.frame(1)).containsExactly(3, 4);
            assertThat(bench.sink.markers).extracting(Marker::label).containsExactly("9");
            assertThat(bench.sink.warnings).singleElement().asString().contains("amplifier.unit");
        }
    }

    @Test
    void whatCannotBeReadIsRefusedInWords() throws IOException {
        Map<String, Consumer<LiblslRig>> faults = Map.of(
                "protocol 1.00", rig -> rig.signal.answer = "Byte-Order: 1234",
                "test samples are wrong", rig -> rig.signal.tests = LiblslRig.FLOAT_TESTS.replace("c040", "c041"),
                "not plain XML", rig -> rig.signal.desc = "&unknown;");
        for (Map.Entry<String, Consumer<LiblslRig>> fault : faults.entrySet()) {
            LiblslRig rig = new LiblslRig();
            fault.getValue().accept(rig);
            try (Bench bench = bench(rig, "")) {
                bench.sink.awaitStatus(fault.getKey());
            }
        }
        try (Bench bench = bench(new LiblslRig(), "name: 'Cues'")) {
            assertThat(bench.sink.awaitStatus("amplifier.markers").state()).isEqualTo(State.FAILED);
        }
        assertThatThrownBy(() -> Xml.parse("<!DOCTYPE info [<!ENTITY e 'x'>]><info>&e;</info>"))
                .hasMessageContaining("DOCTYPE");
    }

    @Test
    void aClockReplyGivesTheOffsetAndTheRoundTrip() {
        assertThat(ClockOffset.of(" 7 12.5 1012.75 1013", 7, 13.25)).contains(new ClockOffset(-1000, 0.5));
        assertThat(ClockOffset.of(" 8 12.5 1012.75 1013", 7, 13.25)).isEmpty();
    }

    /** Only the lists are looked at; nothing is sent. */
    @Test
    void discoveryStaysOnLoopbackUnlessAsked() {
        LslSettings usual = Keys.of(LslSettings.class);
        assertThat(usual.scope().destinations(usual.peers(), usual.port()))
                .hasSize(33)
                .extracting(InetSocketAddress::getHostString)
                .containsOnly("127.0.0.1");
        assertThat(Keys.of(OutletSettings.class).host()).isEqualTo("127.0.0.1");
        assertThat(LslScope.SITE.destinations(List.of("lab-pc"), 5000))
                .extracting(InetSocketAddress::getHostString)
                .containsExactly(
                        "127.0.0.1", "lab-pc", "255.255.255.255", "224.0.0.1", "224.0.0.183", "239.255.172.215");
    }
}
