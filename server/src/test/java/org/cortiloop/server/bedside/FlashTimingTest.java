package org.cortiloop.server.bedside;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.cortiloop.feedback.udp.Reply;
import org.cortiloop.feedback.udp.UdpSender;
import org.cortiloop.server.core.Event;
import org.cortiloop.server.protocol.Protocol;
import org.cortiloop.server.replay.Verification;
import org.cortiloop.server.session.Session;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A screen on another machine, played by the test, against a session in real time. */
class FlashTimingTest {
    private static final double DRAWS_LATE_MS = 80;
    private static final double REPORTS_LATE_MS = 150;

    private record Drawn(long id, double atMs) {}

    private final ObjectMapper json = new ObjectMapper();
    private final Deque<Drawn> unreported = new ArrayDeque<>();
    private double leastLagMs = Double.POSITIVE_INFINITY;
    private long newestId = -1;

    @Test
    void aFlashIsMarkedWhereItWasDrawnHoweverLateAndOftenItIsReported(@TempDir Path out) throws Exception {
        Path folder = out.resolve("session");
        try (DatagramSocket screen = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                DatagramSocket stranger = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                Bedside bedside = new Bedside(false, warning -> {})) {
            screen.setSoTimeout(60_000);
            bedside.launch(Protocol.parse("""
                    paradigm: p300-speller
                    amplifier: {driver: simulated, patient: spelling}
                    speller: {text: A, repetitions: 2, leadInS: 1, beforeS: 0.5}
                    loop: {warmUp: false, staleMs: 20000}
                    feedback: {udp: [{to: "127.0.0.1:PORT"}]}
                    """.replace("PORT", Integer.toString(screen.getLocalPort()))), folder, true);
            while (newestId < 15) {
                showOneStep(screen, stranger);
            }
        }
        try (Session session = Session.open(folder)) {
            List<Event> flashes = session.events().stream()
                    .filter(event -> event.is(Event.FLASH_DRAWN))
                    .toList();
            assertThat(flashes.stream().map(flash -> flash.whole("flash")))
                    .hasSizeGreaterThan(8)
                    .doesNotHaveDuplicates();
            double[] lateMs = flashes.stream()
                    .mapToDouble(flash -> (double) flash.whole("lateSamples")
                            * 1000
                            / session.layout().rateHz())
                    .sorted()
                    .toArray();
            assertThat(lateMs[lateMs.length / 2]).isCloseTo(DRAWS_LATE_MS, within(25.0));
            assertThat(Verification.of(session).identical()).isTrue();
        }
    }

    private void showOneStep(DatagramSocket screen, DatagramSocket stranger) throws IOException {
        DatagramPacket packet =
                new DatagramPacket(new byte[UdpSender.MAX_DATAGRAM_BYTES], UdpSender.MAX_DATAGRAM_BYTES);
        screen.receive(packet);
        JsonNode scene = json.readTree(packet.getData(), 0, packet.getLength()).path("scene");
        if (scene.isMissingNode()) {
            return;
        }
        send(screen, Reply.probe(0), packet);
        leastLagMs = Math.min(leastLagMs, Reply.nowMs() - scene.get("nowMs").asDouble());
        for (JsonNode flash : scene.get("flashes")) {
            if (flash.get("id").asLong() > newestId) {
                newestId = flash.get("id").asLong();
                double dueMs = leastLagMs
                        + scene.get("nowMs").asDouble()
                        + flash.get("inMs").asDouble();
                unreported.add(new Drawn(newestId, dueMs + DRAWS_LATE_MS));
                send(stranger, Reply.flash(newestId, dueMs), packet);
            }
        }
        while (!unreported.isEmpty() && unreported.peek().atMs() + REPORTS_LATE_MS < Reply.nowMs()) {
            Drawn drawn = unreported.remove();
            send(screen, Reply.flash(drawn.id(), drawn.atMs()), packet);
            send(screen, Reply.flash(drawn.id(), drawn.atMs() + 100), packet);
        }
    }

    private static void send(DatagramSocket socket, Reply reply, DatagramPacket step) throws IOException {
        ByteBuffer bytes = reply.toDatagram();
        socket.send(new DatagramPacket(bytes.array(), bytes.limit(), step.getSocketAddress()));
    }
}
