package org.cortiloop.feedback.player;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Stands in for the loop: repeats the step it was last given every 40 ms. */
final class StepSender implements AutoCloseable {
    private final DatagramSocket socket = new DatagramSocket(new InetSocketAddress("127.0.0.1", 0));
    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    private final InetSocketAddress target;
    private volatile String fields;
    private long seq;

    StepSender(InetSocketAddress target) throws IOException {
        this.target = target;
        clock.scheduleAtFixedRate(this::sendStep, 0, 40, TimeUnit.MILLISECONDS);
    }

    void repeat(String phase, boolean on) {
        repeat("\"phase\":\"" + phase + "\",\"on\":" + on + ",\"valid\":true");
    }

    void repeat(String jsonFields) {
        fields = jsonFields;
    }

    /** After one last step, which none can follow. */
    void fallSilentAfter(String jsonFields) {
        clock.execute(() -> {
            fields = jsonFields;
            sendStep();
            fields = null;
        });
    }

    void send(String datagram) {
        byte[] bytes = datagram.getBytes(StandardCharsets.UTF_8);
        try {
            socket.send(new DatagramPacket(bytes, bytes.length, target));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void sendStep() {
        String current = fields;
        if (current != null) {
            send("{\"v\":1,\"seq\":" + seq++ + ",\"sample\":80,\"value\":0.5,\"intent\":true," + current + "}");
        }
    }

    @Override
    public void close() {
        clock.shutdownNow();
        socket.close();
    }
}
