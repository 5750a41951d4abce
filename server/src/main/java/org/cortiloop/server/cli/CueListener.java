package org.cortiloop.server.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.Closeable;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.threads.Threads;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.feedback.udp.UdpSender;

/** Lets simulated patients "watch the screen": it reads the phase, arrow and targets from step datagrams, but no flashes. */
final class CueListener implements Closeable {
    private final DatagramSocket socket;

    CueListener(InetSocketAddress address, CuedPatients patients) {
        try {
            socket = new DatagramSocket(address);
        } catch (IOException e) {
            throw new InputException(
                    "Cannot listen for cues on UDP port " + address.getPort() + " (" + Words.reason(e)
                            + "); choose another with --cues.",
                    e);
        }
        patients.onCue(Cue.of(false));
        Threads.startDaemon("cues", () -> listen(patients));
    }

    @Override
    public void close() {
        socket.close();
    }

    private void listen(CuedPatients patients) {
        ObjectMapper json = new ObjectMapper();
        DatagramPacket packet =
                new DatagramPacket(new byte[UdpSender.MAX_DATAGRAM_BYTES], UdpSender.MAX_DATAGRAM_BYTES);
        while (!socket.isClosed()) {
            try {
                socket.receive(packet);
                patients.onCue(cueOf(json.readTree(packet.getData(), 0, packet.getLength())));
            } catch (IOException closedOrNoStep) {
                patients.onCue(Cue.of(false));
            }
        }
    }

    private static Cue cueOf(JsonNode step) {
        Cue cue = Cue.of(step.path("phase").asText().equals(Decision.MOVE));
        JsonNode scene = step.path("scene");
        cue.side = Integer.signum(scene.path("side").asInt());
        cue.cursorX = scene.path("x").asDouble();
        cue.cursorY = scene.path("y").asDouble();
        for (JsonNode target : scene.path("targets")) {
            if (target.path("goal").asBoolean()) {
                cue.hasGoal = true;
                cue.goalX = target.path("x").asDouble();
                cue.goalY = target.path("y").asDouble();
            }
        }
        return cue;
    }
}
