package org.cortiloop.feedback.udp;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.List;
import java.util.function.Consumer;
import org.cortiloop.drivers.threads.Threads;

/** Hears what players send back to the sockets that their steps come from, and answers their clock probes. */
public final class ReplyListener implements Closeable {
    private static final int MAX_REPLY_BYTES = 512;

    private final Selector selector = Selector.open();
    private final Consumer<Reply> listener;
    private final ByteBuffer datagram = ByteBuffer.allocate(MAX_REPLY_BYTES);
    private final Thread thread;

    /** The listener is called on a thread of this one's own, and only for datagrams from a sender's target. */
    public ReplyListener(List<UdpSender> senders, Consumer<Reply> listener) throws IOException {
        this.listener = listener;
        for (UdpSender sender : senders) {
            sender.register(selector);
        }
        thread = Threads.startDaemon("cortiloop-replies", this::listen);
    }

    /** The listener hears nothing more once this has returned. */
    @Override
    public void close() throws IOException {
        selector.close();
        Threads.join(thread);
    }

    private void listen() {
        try {
            while (selector.isOpen()) {
                selector.select(this::receive);
            }
        } catch (IOException | java.nio.channels.ClosedSelectorException closed) {
            // The session is over.
        }
    }

    private void receive(SelectionKey key) {
        DatagramChannel channel = (DatagramChannel) key.channel();
        try {
            java.net.SocketAddress from = channel.receive(datagram.clear());
            Reply reply = key.attachment().equals(from) ? Reply.parse(datagram.array(), datagram.position()) : null;
            if (reply == null) {
                return;
            }
            if (reply.type() == Reply.Type.PROBE) {
                channel.send(new Reply(Reply.Type.CLOCK, 0, reply.playerMs(), Reply.nowMs(), 0).toDatagram(), from);
            }
            listener.accept(reply);
        } catch (IOException lost) {
            // As with any datagram, the next may get through.
        }
    }
}
