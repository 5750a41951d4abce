package org.cortiloop.drivers.lsl;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.drivers.testing.DeviceRig;
import org.cortiloop.drivers.testing.Keys;
import org.cortiloop.drivers.testing.LoopbackPort;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Two outlets that behave as liblsl's are described to, on ports of their own: three floats at 100 Hz, and markers. */
public final class LiblslRig implements DeviceRig<LslSettings> {
    static final String FLOAT_TESTS =
            "02c976be9f0c24fe40000080400000a0c00000c040" + "02c976be9f0c24fe4000000040000040c000008040";
    static final String STRING_TESTS = "02c976be9f0c24fe4001023130".repeat(2);

    final Offer signal;
    final Offer markers;
    final List<String> queries = new CopyOnWriteArrayList<>();

    private final Responder discovery = new Responder(0);
    private volatile boolean markersWanted;
    private double stampS = 10;
    private int level;

    /** One stream. A test may change its fields before the driver starts. */
    final class Offer {
        final String name;
        final LoopbackPort port = new LoopbackPort(this::greet);
        final Responder service;
        volatile String format;
        volatile String tests;
        volatile String desc = "";
        volatile String sourceId = "unit-1";
        volatile String answer = "Byte-Order: 1234\r\nSuppress-Subnormals: 0\r\nData-Protocol-Version: 110";
        volatile List<String> request = List.of();
        volatile boolean visible = true;
        volatile long subscribedNs;

        Offer(String name, String format, String tests, double clockAheadS) throws IOException {
            this.name = name;
            this.format = format;
            this.tests = tests;
            service = new Responder(clockAheadS);
        }

        String xml(String filling) {
            boolean regular = name.equals("Amp");
            return "<?xml version=\"1.0\"?>\n<info>\n\t<name>" + name + "</name><type>" + (regular ? "EEG" : "Markers")
                    + "</type><channel_count>" + (regular ? 3 : 1)
                    + "</channel_count><channel_format>" + format + "</channel_format><source_id>" + sourceId
                    + "</source_id><nominal_srate>" + (regular ? "100.0000000000000" : "0.000000000000000")
                    + "</nominal_srate><version>1.100000000000000</version><created_at>620.1</created_at><uid>" + uid()
                    + "</uid><session_id>default</session_id><hostname>rig</hostname><v4address /><v4data_port>"
                    + port.port() + "</v4data_port><v4service_port>" + service.socket.getLocalPort()
                    + "</v4service_port><v6address /><v6data_port>0</v6data_port><v6service_port>0</v6service_port><desc>"
                    + filling + "</desc></info>\n";
        }

        String uid() {
            return "uid-" + name.toLowerCase(Locale.ROOT);
        }

        boolean fits(String query) {
            return visible
                    && Pattern.compile("\\b(\\w+)='([^']*)'")
                            .matcher(query)
                            .results()
                            .allMatch(term -> xml("").contains("<" + term.group(1) + ">" + term.group(2) + "<"));
        }

        private boolean greet(Socket client) throws IOException {
            BufferedReader lines =
                    new BufferedReader(new InputStreamReader(client.getInputStream(), StandardCharsets.UTF_8));
            String first = lines.readLine();
            if ("LSL:fullinfo".equals(first)) {
                client.getOutputStream().write(xml(desc).getBytes(StandardCharsets.UTF_8));
                return false;
            }
            request = Stream.concat(Stream.ofNullable(first), lines.lines().takeWhile(line -> !line.isEmpty()))
                    .toList();
            client.getOutputStream()
                    .write(("LSL/110 200 OK\r\nUID: " + uid() + "\r\n" + answer + "\r\n\r\n")
                            .getBytes(StandardCharsets.US_ASCII));
            subscribedNs = System.nanoTime();
            client.getOutputStream().write(HexFormat.of().parseHex(tests));
            return true;
        }
    }

    final class Responder {
        final DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());

        Responder(double clockAheadS) throws IOException {
            new Thread(() -> serve(clockAheadS), "rig").start();
        }

        private void serve(double clockAheadS) {
            DatagramPacket packet = new DatagramPacket(new byte[2000], 2000);
            try {
                while (true) {
                    socket.receive(packet);
                    String[] lines =
                            new String(packet.getData(), 0, packet.getLength(), StandardCharsets.UTF_8).split("\r\n");
                    double nowS = (double) System.nanoTime() / 1e9 + clockAheadS;
                    if (lines[0].equals("LSL:timedata")) {
                        reply(" " + lines[1] + " " + nowS + " " + nowS, packet.getPort());
                        continue;
                    }
                    queries.add(lines[1]);
                    for (Offer offer : List.of(signal, markers)) {
                        if (offer.fits(lines[1])) {
                            reply(
                                    lines[2].split(" ")[1] + "\r\n" + offer.xml(""),
                                    Integer.parseInt(lines[2].split(" ")[0]));
                        }
                    }
                }
            } catch (IOException closed) {
                // The rig's end.
            }
        }

        private void reply(String text, int port) throws IOException {
            byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
            socket.send(new DatagramPacket(bytes, bytes.length, InetAddress.getLoopbackAddress(), port));
        }
    }

    public LiblslRig() throws IOException {
        this(0);
    }

    LiblslRig(double markerClockAheadS) throws IOException {
        signal = new Offer("Amp", "float32", FLOAT_TESTS, 0);
        markers = new Offer("Cues", "string", STRING_TESTS, markerClockAheadS);
        signal.desc = channels("microvolts", "uV", "\u00B5V");
    }

    static String channels(String... units) {
        List<String> names = List.of("C3", "Cz", "C4");
        return IntStream.range(0, units.length)
                .mapToObj(c -> "<channel><label>" + names.get(c) + "</label><unit>" + units[c] + "</unit></channel>")
                .collect(Collectors.joining("", "<channels>", "</channels>"));
    }

    LslSettings with(String keys) {
        markersWanted = keys.contains("markers:");
        return Keys.of(LslSettings.class, "stallMs: 60000, port: " + discovery.socket.getLocalPort(), keys);
    }

    void mark(double atS, String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        markers.port.send(ByteBuffer.allocate(14 + bytes.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) 2)
                .putDouble(atS)
                .put((byte) 4)
                .putInt(bytes.length)
                .put(bytes)
                .array());
    }

    @Override
    public AmplifierDriver<LslSettings> driver() {
        return new LslDriver();
    }

    @Override
    public LslSettings settings(double stallMs) {
        return with("markers: 'Cues', stallMs: " + stallMs);
    }

    @Override
    public ChannelLayout layout() {
        return ChannelLayout.ofVoltages(List.of("C3", "Cz", "C4"), 100);
    }

    @Override
    public float quantise(double microvolts) {
        return (float) microvolts;
    }

    /** The signal does not wait for a marker stream that is slow to answer, so the test has to. */
    @Override
    public boolean isStreaming() {
        return signal.port.hasClient() && (!markersWanted || !markers.visible || markers.port.hasClient());
    }

    @Override
    public boolean isHeld() {
        return signal.port.hasClient() || markers.port.hasClient();
    }

    /** Only a chunk's first sample carries a stamp. */
    @Override
    public void send(float[] frames, int[] triggers) {
        ByteBuffer samples = ByteBuffer.allocate(8 + 13 * triggers.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) 2)
                .putDouble(stampS);
        for (int t = 0; t < triggers.length; level = triggers[t++], stampS += 0.01) {
            (t == 0 ? samples : samples.put((byte) 1))
                    .putFloat(frames[3 * t])
                    .putFloat(frames[3 * t + 1])
                    .putFloat(frames[3 * t + 2]);
            if (triggers[t] != level && triggers[t] != 0) {
                mark(stampS + 0.002, Integer.toString(triggers[t]));
            }
        }
        signal.port.send(samples.array());
    }

    @Override
    public float[] sendKnownBytes() {
        signal.port.send(
                HexFormat.of().parseHex("0200000000000024400000803f0000004000004040" + "01000080400000a0400000c040"));
        return new float[] {1, 2, 3};
    }

    @Override
    public long lose() {
        stampS += 0.01;
        return 1;
    }

    @Override
    public void unplug() throws IOException {
        signal.visible = false;
        signal.port.plug(false);
    }

    @Override
    public void plugIn() throws IOException {
        signal.port.plug(true);
        signal.visible = true;
    }

    @Override
    public void close() throws IOException {
        discovery.socket.close();
        for (Offer offer : List.of(signal, markers)) {
            offer.service.socket.close();
            offer.port.close();
        }
    }
}
