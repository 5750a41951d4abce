package org.cortiloop.drivers.lsl;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.SocketTimeoutException;
import java.net.StandardSocketOptions;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.UUID;
import org.cortiloop.dsp.input.Words;

/** Asks which streams there are. */
final class Resolver {
    private static final int WAVE_MS = 400;
    /** After a first answer, a second stream that fits the same query gets this long to show itself. */
    private static final int STRAGGLER_MS = 100;

    private static final int MAX_STREAMS = 256;

    private final LslSettings settings;
    private volatile String lastFault = "";

    Resolver(LslSettings settings) {
        this.settings = settings;
    }

    /** Why the latest answer that could not be used was dropped; empty if there was none. */
    String lastFault() {
        return lastFault;
    }

    /** One wave, for the streams of the session that have all these properties. */
    List<FoundStream> find(Map<String, String> properties) throws IOException {
        StringJoiner query = new StringJoiner(" and ").add(Xml.term("session_id", settings.sessionId()));
        properties.forEach((property, value) -> query.add(Xml.term(property, value)));
        String id = Long.toUnsignedString(UUID.randomUUID().getLeastSignificantBits());
        boolean local = settings.scope() == LslScope.MACHINE
                && settings.peers().stream().allMatch(LslScope.LOOPBACK::equals);
        try (DatagramSocket socket =
                new DatagramSocket(local ? new InetSocketAddress(LslScope.LOOPBACK, 0) : new InetSocketAddress(0))) {
            socket.setBroadcast(settings.scope() != LslScope.MACHINE);
            socket.setOption(
                    StandardSocketOptions.IP_MULTICAST_TTL, settings.scope().timeToLive());
            byte[] message = String.join(
                            LslWire.LINE_END, "LSL:shortinfo", query.toString(), socket.getLocalPort() + " " + id, "")
                    .getBytes(StandardCharsets.UTF_8);
            for (InetSocketAddress destination : settings.scope().destinations(settings.peers(), settings.port())) {
                try {
                    socket.send(new DatagramPacket(
                            message,
                            message.length,
                            InetAddress.getByName(destination.getHostString()),
                            destination.getPort()));
                } catch (IOException e) {
                    lastFault = destination.getHostString() + " cannot be asked (" + Words.reason(e) + ")";
                }
            }
            return collect(socket, id + LslWire.LINE_END);
        }
    }

    private List<FoundStream> collect(DatagramSocket socket, String opening) throws IOException {
        Map<String, FoundStream> byUid = new LinkedHashMap<>();
        DatagramPacket reply = new DatagramPacket(new byte[0xFFFF], 0xFFFF);
        long endNs = System.nanoTime() + WAVE_MS * 1_000_000L;
        try {
            while (byUid.size() < MAX_STREAMS && endNs - System.nanoTime() > 0) {
                socket.setSoTimeout((int) Math.max(1, (endNs - System.nanoTime()) / 1_000_000));
                socket.receive(reply);
                String text = new String(reply.getData(), 0, reply.getLength(), StandardCharsets.UTF_8);
                boolean first = byUid.isEmpty();
                if (text.startsWith(opening)
                        && add(text.substring(opening.length()), reply.getAddress(), byUid)
                        && first) {
                    endNs = System.nanoTime() + STRAGGLER_MS * 1_000_000L;
                }
            }
        } catch (SocketTimeoutException waveIsOver) {
            // Whoever was going to answer has.
        }
        return List.copyOf(byUid.values());
    }

    private boolean add(String xml, InetAddress host, Map<String, FoundStream> byUid) {
        try {
            FoundStream found = FoundStream.parse(xml, host);
            byUid.putIfAbsent(found.uid(), found);
            return true;
        } catch (ProtocolException e) {
            lastFault = "a stream at " + host.getHostAddress() + " cannot be used (" + Words.reason(e) + ")";
            return false;
        }
    }
}
