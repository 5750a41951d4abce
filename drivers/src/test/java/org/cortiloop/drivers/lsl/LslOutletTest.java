package org.cortiloop.drivers.lsl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.testing.CapturingSink;
import org.cortiloop.drivers.testing.Counting;
import org.cortiloop.drivers.timing.StampWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Await;
import org.junit.jupiter.api.Test;

class LslOutletTest {
    private static final ChannelLayout LAYOUT = ChannelLayout.ofVoltages(List.of("C3", "a<b", "C4"), 100);
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private static LslOutlet outlet() {
        LslOutlet outlet = new LslOutlet(new OutletSettings("J", LslScope.MACHINE, null, 0), List.of("value"));
        outlet.begin(new StreamInfo(LAYOUT, "a test", false, 53.3, Map.of(StreamInfo.REFERENCE, "Pz")));
        return outlet;
    }

    /** Sends the texts in order, and returns the first reply. As in liblsl, queries name another port than their own. */
    private static String ask(int port, String... texts) throws IOException {
        try (DatagramSocket from = new DatagramSocket(0, LOOPBACK);
                DatagramSocket back = new DatagramSocket(0, LOOPBACK)) {
            for (String text : texts) {
                byte[] bytes = text.replace("PORT", Integer.toString(back.getLocalPort()))
                        .getBytes(StandardCharsets.UTF_8);
                (text.contains("PORT") ? from : back).send(new DatagramPacket(bytes, bytes.length, LOOPBACK, port));
            }
            DatagramPacket reply = new DatagramPacket(new byte[4000], 4000);
            back.setSoTimeout(60_000);
            back.receive(reply);
            return new String(reply.getData(), 0, reply.getLength(), StandardCharsets.UTF_8);
        }
    }

    private static String query(String xpath, String id) {
        return "LSL:shortinfo\r\n" + xpath + "\r\nPORT " + id + "\r\n";
    }

    private static String field(String xml, String name) {
        return xml.replaceFirst("(?s).*?<" + name + ">(.*?)<.*", "$1");
    }

    private static Socket request(String xml, String text) throws IOException {
        Socket socket = new Socket(LOOPBACK, Integer.parseInt(field(xml, "v4data_port")));
        socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
        return socket;
    }

    private static String answer(String xml, String text) throws IOException {
        try (Socket socket = request(xml, text)) {
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private static Socket subscribe(String xml, String testSamples) throws IOException {
        String uid = field(xml, "uid");
        Socket socket = request(
                xml,
                "LSL:streamfeed/110 " + uid
                        + "\r\nNative-Byte-Order: 1234\r\nEndian-Performance: 2.47962e+06\r\nMax-Buffer-Length: 36000\r\n\r\n");
        String header = "LSL/110 200 OK\r\nUID: " + uid
                + "\r\nByte-Order: 1234\r\nSuppress-Subnormals: 0\r\nData-Protocol-Version: 110\r\n\r\n";
        assertThat(socket.getInputStream().readNBytes(header.length()))
                .asString(StandardCharsets.US_ASCII)
                .isEqualTo(header);
        assertThat(HexFormat.of().formatHex(socket.getInputStream().readNBytes(testSamples.length() / 2)))
                .isEqualTo(testSamples);
        return socket;
    }

    private static ByteBuffer read(Socket socket, int count) throws IOException {
        return ByteBuffer.wrap(socket.getInputStream().readNBytes(count)).order(ByteOrder.LITTLE_ENDIAN);
    }

    @Test
    void queriesProbesAndRequestsAreAnsweredAsLiblslDoes() throws IOException {
        try (LslOutlet outlet = outlet()) {
            String reply = ask(
                    outlet.port(),
                    query("name='K'", "1"),
                    query("name=[", "2"),
                    query("session_id='default' and desc/reference/label='Pz'", "13454641471124721121"));

            assertThat(reply)
                    .startsWith("13454641471124721121\r\n<?xml")
                    .contains("<name>J</name>", "<nominal_srate>100.0<", "<v6data_port>0<", "<desc></desc>");
            assertThat(field(reply, "uid")).isLowerCase();
            assertThat(ask(Integer.parseInt(field(reply, "v4service_port")), "LSL:timedata\r\n7 12.5\r\n"))
                    .matches(" 7 12.5 -?\\d+\\.\\d+ -?\\d+\\.\\d+");
            assertThat(answer(reply, "LSL:fullinfo\r\n"))
                    .contains("<label>a&lt;b</label><unit>microvolts</unit>", "<compensated_lag>0.0533<");
            assertThat(answer(reply, "LSL:shortinfo\r\ntype='EEG'\r\n")).contains("<desc></desc>");
            assertThat(answer(reply, "LSL:streamfeed/110 other\r\nA: 1\r\n\r\n"))
                    .isEqualTo("LSL/110 404 Not found");
            assertThat(answer(reply, "LSL:streamfeed/200 \r\nA: 1\r\n\r\n"))
                    .isEqualTo("LSL/110 505 Version not supported");
            assertThat(answer(reply, "LSL:streamfeed\r\n")).contains("505");
        }
    }

    @Test
    void samplesMarkersAndFiguresShareOneClockThatAllowsForTheDelay() throws IOException {
        try (LslOutlet outlet = outlet();
                Socket signal = subscribe(ask(outlet.port(), query("type='EEG'", "1")), LiblslRig.FLOAT_TESTS);
                Socket markers = subscribe(ask(outlet.port(), query("type='Markers'", "1")), LiblslRig.STRING_TESTS);
                Socket figures = subscribe(
                        ask(outlet.port(), query("name='J-decisions'", "1")),
                        "02c976be9f0c24fe400000005000007041" + "02c976be9f0c24fe400000003000007041")) {
            outlet.onMarker(new Marker(1, 1, "Stimulus", "go"));
            outlet.onFrames(new float[] {1, 2, 3, 4, 5, 6}, 2, 10_063_300_000L);
            outlet.onFigures(1, new double[] {0.73});

            ByteBuffer samples = read(signal, 42);
            assertThat(samples.getDouble(1)).isCloseTo(10, within(1e-9));
            assertThat(samples.getDouble(22)).isCloseTo(10.01, within(1e-9));
            assertThat(HexFormat.of().formatHex(samples.array(), 30, 42)).isEqualTo("000080400000a0400000c040");
            assertThat(read(markers, 13).array())
                    .startsWith(Arrays.copyOfRange(samples.array(), 21, 30))
                    .endsWith(1, 2, 'g', 'o');
            ByteBuffer figure = read(figures, 17);
            assertThat(List.of(figure.getDouble(1), figure.getDouble(9))).containsExactly(samples.getDouble(22), 0.73);
        }
    }

    @Test
    void theWarmUpsStreamAnswersOnlyItsOwnInlet() throws IOException {
        LslDriver driver = new LslDriver();
        CapturingSink sink = new CapturingSink();
        try (Emulator<LslSettings> emulator = driver.emulateForWarmUp(
                                () -> new Counting(LAYOUT, 1000),
                                new EmulatorOptions(0, 40, Double.POSITIVE_INFINITY, Set.of()))
                        .orElseThrow();
                Amplifier amplifier = driver.create(emulator.settings())) {
            int port = emulator.settings().port();
            assertThat(port).isGreaterThan(LslScope.LAST_SERVICE_PORT);
            assertThat(ask(
                            port,
                            query("", "all"),
                            query("type='EEG'", "eeg"),
                            query("name='" + emulator.settings().name() + "'", "own")))
                    .startsWith("own");
            amplifier.start(sink);
            Await.until("the stream", () -> sink.frameCount() >= 1000);
        }
        Counting.assertWhole(sink);
        assertThat(sink.streams.get(0).simulated()).isTrue();
    }

    @Test
    void stampsFollowASlowOrFastDeviceThroughLateBlocksAndShowOnlyRealGaps() {
        for (double ppm : new double[] {-200, 200}) {
            StampClock clock = new StampClock(1000, 0);
            StampWatch watch = new StampWatch(1000, null);
            Random random = new Random(1);
            List<Long> gaps = new ArrayList<>();
            double takenS = 0;
            for (int block = 0; block < 10_000; block++) {
                if (block == 5000) {
                    clock.onGap(1);
                }
                takenS += (block == 5000 ? 0.041 : 0.04) * (1 + ppm / 1e6);
                clock.onBlock(40, (long) ((takenS + (random.nextInt(50) == 0 ? 0.03 * random.nextDouble() : 0)) * 1e9));
                IntStream.range(0, 40)
                        .mapToLong(t -> watch.lostBefore(clock.stampS(t), 0))
                        .filter(lost -> lost != StampWatch.NO_GAP)
                        .forEach(gaps::add);
            }
            assertThat(gaps).containsExactly(1L);
            assertThat(clock.stampS(39)).isCloseTo(takenS, within(2e-4));
        }
    }
}
