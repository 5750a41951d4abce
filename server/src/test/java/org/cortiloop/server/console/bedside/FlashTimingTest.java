package org.cortiloop.server.console.bedside;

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
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Reply;
import org.cortiloop.feedback.udp.UdpSender;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Tap;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.replay.Verification;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.live.SteppedSession;
import org.cortiloop.server.live.host.Host;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A screen on another machine, played by the test, against a session that has real sockets. */
class FlashTimingTest {
    private static final double DRAWS_LATE_MS = 80;
    private static final double REPORTS_LATE_MS = 150;
    private static final int FLASHES = 16;

    private record Drawn(long id, double atMs) {}

    private final ObjectMapper json = new ObjectMapper();
    private final Deque<Drawn> unreported = new ArrayDeque<>();
    private final StepClock steps = new StepClock(40, 256);
    private long step;
    private int reported;
    private long newestId = -1;

    @Test
    void aFlashIsMarkedWhereItWasDrawnHoweverLateAndOftenItIsReported(@TempDir Path out) throws Exception {
        Path folder = out.resolve("session");
        try (DatagramSocket screen = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                DatagramSocket stranger = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            screen.setSoTimeout(60_000);
            Protocol protocol = Protocol.parse("""
                    paradigm: p300-speller
                    amplifier: {driver: simulated, patient: spelling}
                    speller: {text: A, repetitions: 2, leadInS: 1, beforeS: 0.5}
                    loop: {warmUp: false, staleMs: 20000}
                    feedback: {udp: [{to: "127.0.0.1:PORT"}]}
                    """.replace("PORT", Integer.toString(screen.getLocalPort())));
            StreamInfo stream = new StreamInfo(protocol.amplifier().layout().orElseThrow(), "noise", true);
            try (SteppedSession session = new SteppedSession(protocol, folder, stream, new Tap() {}, cue -> {})) {
                while (reported < FLASHES) {
                    showOneStep(session, screen, stranger);
                }
            }
        }
        try (Session session = Session.open(folder)) {
            List<Event> flashes = session.events().stream()
                    .filter(event -> event.is(Event.FLASH_DRAWN))
                    .toList();
            assertThat(flashes.stream().map(flash -> flash.whole("flash")))
                    .hasSize(FLASHES)
                    .doesNotHaveDuplicates();
            assertThat(flashes)
                    .allSatisfy(flash -> assertThat((double) flash.whole("lateSamples")
                                    * 1000
                                    / session.layout().rateHz())
                            .isCloseTo(DRAWS_LATE_MS, within(4.0)));
            assertThat(Verification.of(session).identical()).isTrue();
        }
    }

    private void showOneStep(SteppedSession session, DatagramSocket screen, DatagramSocket stranger)
            throws IOException {
        step++;
        session.deliver((int) (steps.endOf(step) - steps.endOf(step - 1)));
        DatagramPacket packet = receive(screen);
        JsonNode scene = json.readTree(packet.getData(), 0, packet.getLength()).get("scene");
        for (JsonNode flash : scene.get("flashes")) {
            if (flash.get("id").asLong() > newestId) {
                newestId = flash.get("id").asLong();
                double dueMs = session.nowMs() + flash.get("inMs").asDouble();
                unreported.add(new Drawn(newestId, dueMs + DRAWS_LATE_MS));
                send(stranger, Reply.flash(newestId, dueMs), packet);
            }
        }
        while (!unreported.isEmpty() && unreported.peek().atMs() + REPORTS_LATE_MS < session.nowMs()) {
            Drawn drawn = unreported.remove();
            send(screen, Reply.flash(drawn.id(), drawn.atMs()), packet);
            send(screen, Reply.flash(drawn.id(), drawn.atMs() + 100), packet);
            reported++;
        }
        // Its answer shows that the reports have been heard, and that screens are told the clock of a real session.
        double beforeMs = (double) Host.REAL.nowNs() / 1e6;
        send(screen, Reply.probe(0), packet);
        DatagramPacket answer = receive(screen);
        assertThat(Reply.parse(answer.getData(), answer.getLength()).serverMs())
                .isBetween(beforeMs - 1, (double) Host.REAL.nowNs() / 1e6 + 1);
    }

    private static DatagramPacket receive(DatagramSocket screen) throws IOException {
        DatagramPacket packet =
                new DatagramPacket(new byte[UdpSender.MAX_DATAGRAM_BYTES], UdpSender.MAX_DATAGRAM_BYTES);
        screen.receive(packet);
        return packet;
    }

    private static void send(DatagramSocket socket, Reply reply, DatagramPacket step) throws IOException {
        ByteBuffer bytes = reply.toDatagram();
        socket.send(new DatagramPacket(bytes.array(), bytes.limit(), step.getSocketAddress()));
    }
}
