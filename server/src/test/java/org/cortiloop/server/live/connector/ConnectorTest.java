package org.cortiloop.server.live.connector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.dsp.testing.SparePort;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.protocol.ConnectorSettings;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.paradigm.cursor.CursorType;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConnectorTest {
    private static final ConnectorSettings SETTINGS =
            new ConnectorSettings("127.0.0.1:20320", List.of("grip*", "Running"), List.of("go", "start", "armed"));

    private final List<Event> events = new CopyOnWriteArrayList<>();

    private List<String> details(String type, String detail) {
        return events.stream()
                .filter(event -> event.is(type))
                .map(event -> event.text(detail))
                .toList();
    }

    @Test
    void onlyAllowedNamesAndChangesGetThroughAndNoneIsACommand() {
        Admission admission = new Admission(SETTINGS, false, events::add);
        admission.onDatagram("GripLeft 3.9\r\nGripLeft 3\ngo 1\nOther 1\nGO\nSignal(0,0) 1\nGripLeft -1\nMore 2\n", 0);
        admission.onDatagram("start 1\narmed 1\nRunning 1\nGripLeft 0", 1);
        assertThat(details(Event.MARKER, "description"))
                .containsExactly("GripLeft=3", "go", "GO", "start", "armed", "Running=1", "GripLeft=0");
        assertThat(details(Event.WARNING, "message")).hasSize(3);
        assertThat(events).allMatch(event -> event.is(Event.MARKER) || event.is(Event.WARNING));
    }

    @Test
    void withAStimulatorNoParadigmSeesAMarker() {
        new Admission(SETTINGS, true, events::add).onDatagram("go 1\n", 0);
        assertThat(events).extracting(Event::type).containsExactly(Admission.RECORDED_ONLY);
    }

    @Test
    void aFloodIsCutAndAStateThatItCostIsTakenLater() {
        Admission admission = new Admission(SETTINGS, false, events::add);
        admission.onDatagram("go 1\n".repeat(5000) + "Grip 1\n", 0);
        assertThat(events).hasSize(Admission.MAX_EVENTS_PER_S + 1);
        admission.onDatagram("Grip 1\n", 1_000_000_000);
        assertThat(details(Event.MARKER, "description")).endsWith("Grip=1");
    }

    @Test
    void aTakenPortIsNamed() throws IOException {
        try (DatagramSocket other = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            ConnectorSettings taken =
                    new ConnectorSettings("127.0.0.1:" + other.getLocalPort(), List.of("*"), List.of());
            assertThatThrownBy(() -> new ConnectorInput(taken, false, events::add).close())
                    .hasMessageContaining("connector.listen");
        }
    }

    @Test
    void aLiveCursorSessionTalksBothWaysAndVerifies(@TempDir Path folder) throws Exception {
        int port = SparePort.next();
        Set<String> heard = new HashSet<>();
        Path out = folder.resolve("out");
        try (DatagramSocket peer = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            Path protocol = Files.writeString(
                    folder.resolve("p.yaml"),
                    "paradigm: cursor\n" + new CursorType().demoProtocol()
                            + "amplifier: {driver: simulated, patient: steering}\nloop: {warmUp: false, giveUpS: 120, bufferS: 60}\n"
                            + "connector: {listen: '127.0.0.1:" + port + "', states: [Grip]}\n"
                            + "feedback: {udp: [{to: '127.0.0.1:" + peer.getLocalPort() + "', format: bci2000}]}\n");
            try (Cli.Child run = Cli.start("run", protocol, "--start", "--port", 0, "--out", out)) {
                peer.setSoTimeout(120_000);
                DatagramPacket packet = new DatagramPacket(new byte[100], 100);
                while (!heard.contains("Signal(2,0)")) {
                    peer.receive(packet);
                    heard.add(new String(packet.getData(), 0, packet.getLength(), StandardCharsets.US_ASCII)
                            .split(" ", 2)[0]);
                }
                byte[] line = "Grip 7\n".getBytes(StandardCharsets.US_ASCII);
                peer.send(new DatagramPacket(line, line.length, InetAddress.getLoopbackAddress(), port));
                Await.until(
                        "the state's event",
                        () -> Files.exists(out.resolve("events.jsonl"))
                                && Files.readString(out.resolve("events.jsonl")).contains("Grip=7"));
                assertThat(run.interrupt().status()).isZero();
            }
        }
        assertThat(heard).contains("TargetCode", "ResultCode", "Feedback", "CursorPosX", "CursorPosY", "Signal(1,0)");
        try (Session session = Session.open(out)) {
            assertThat(session.markers()).anyMatch(marker -> marker.matches("Grip=7"));
            assertThat(session.events())
                    .filteredOn(event -> event.text("description").equals("Grip=7"))
                    .map(event -> event.text("via") + " " + event.text("peer"))
                    .containsExactly("connector 127.0.0.1");
        }
        assertThat(Cli.json("verify", out).get("identical").asBoolean()).isTrue();
    }
}
