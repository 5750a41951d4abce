package org.cortiloop.drivers.net;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The clients of one stream. One that falls far behind is cut off: it holds up nobody, and misses nothing unawares. */
public final class Audience {
    private final List<Channel> clients = new CopyOnWriteArrayList<>();

    /** For the server's thread. */
    public void add(Channel client) {
        clients.add(client);
        client.closeFuture().addListener(closed -> clients.remove(client));
    }

    public boolean isEmpty() {
        return clients.isEmpty();
    }

    /** For the server's thread. Releases the message. */
    public void send(ByteBuf message) {
        for (Channel client : clients) {
            if (client.isWritable()) {
                client.writeAndFlush(message.retainedDuplicate(), client.voidPromise());
            } else {
                client.close();
            }
        }
        message.release();
    }
}
