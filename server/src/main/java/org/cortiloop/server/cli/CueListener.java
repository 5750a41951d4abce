package org.cortiloop.server.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.Closeable;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.feedback.udp.Decision;

/** Lets simulated patients "watch the screen": it reads the phase from step datagrams. */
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
        Thread thread = new Thread(() -> listen(patients), "cues");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() {
        socket.close();
    }

    private void listen(CuedPatients patients) {
        ObjectMapper json = new ObjectMapper();
        DatagramPacket packet = new DatagramPacket(new byte[2048], 2048);
        while (!socket.isClosed()) {
            try {
                socket.receive(packet);
                patients.onCue(Cue.of(json.readTree(packet.getData(), 0, packet.getLength())
                        .path("phase")
                        .asText()
                        .equals(Decision.MOVE)));
            } catch (IOException closedOrNoStep) {
                patients.onCue(Cue.of(false));
            }
        }
    }
}
