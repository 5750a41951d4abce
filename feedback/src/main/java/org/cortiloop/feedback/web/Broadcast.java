package org.cortiloop.feedback.web;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** One-way text messages to every client of a WebSocket route. What clients send is discarded. Thread-safe. */
public final class Broadcast {
    private final List<Channel> clients = new CopyOnWriteArrayList<>();

    /** Never waits: a client that is behind misses this message. */
    public void send(String message) {
        byte[] utf8 = message.getBytes(StandardCharsets.UTF_8);
        for (Channel client : clients) {
            if (client.isWritable()) {
                client.writeAndFlush(new TextWebSocketFrame(Unpooled.wrappedBuffer(utf8)), client.voidPromise());
            }
        }
    }

    public int clientCount() {
        return clients.size();
    }

    void add(Channel client) {
        clients.add(client);
        client.closeFuture().addListener(closed -> clients.remove(client));
    }
}
