package org.cortiloop.feedback.web;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Text messages to every one of a set of WebSocket clients. Thread-safe. */
public final class Broadcast implements Consumer<Peer> {
    private final List<Peer> clients = new CopyOnWriteArrayList<>();

    /** Never waits: a client that is behind misses this message. */
    public void send(String message) {
        byte[] utf8 = message.getBytes(StandardCharsets.UTF_8);
        for (Peer client : clients) {
            client.sendText(utf8);
        }
    }

    public int clientCount() {
        return clients.size();
    }

    /** Adds a client, until it closes. */
    @Override
    public void accept(Peer client) {
        clients.add(client);
        client.onClose(() -> clients.remove(client));
    }
}
