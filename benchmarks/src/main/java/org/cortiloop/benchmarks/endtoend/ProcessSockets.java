package org.cortiloop.benchmarks.endtoend;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.ToIntFunction;
import org.cortiloop.drivers.threads.Threads;
import org.jspecify.annotations.Nullable;

/** The two sockets to one measured process: blocks go out by TCP, and a thread notes when each one's datagram comes. */
final class ProcessSockets implements Closeable {
    private static final int CONNECT_PATIENCE_S = 120;

    private final ServerSocketChannel listener =
            ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    private final DatagramChannel answers =
            DatagramChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    private final AtomicLongArray answeredNs;
    private @Nullable SocketChannel connection;

    /** Blocks count from 1; {@code blockOf} tells which one a datagram answers, or 0 for none. */
    ProcessSockets(int blocks, ToIntFunction<ByteBuffer> blockOf) throws IOException {
        answeredNs = new AtomicLongArray(blocks + 1);
        Threads.startDaemon("answers", () -> receive(blockOf));
    }

    int tcpPort() {
        return listener.socket().getLocalPort();
    }

    int udpPort() {
        return answers.socket().getLocalPort();
    }

    void awaitConnection(ChildJvm child) throws IOException {
        listener.socket().setSoTimeout(1000);
        for (int waitedS = 0; connection == null; waitedS++) {
            try {
                connection = listener.socket().accept().getChannel().setOption(StandardSocketOptions.TCP_NODELAY, true);
            } catch (SocketTimeoutException e) {
                if (!child.isAlive() || waitedS > CONNECT_PATIENCE_S) {
                    throw new IOException("the measured process did not connect: " + child.errors(), e);
                }
            }
        }
    }

    void send(ByteBuffer message) throws IOException {
        message.rewind();
        while (message.hasRemaining()) {
            Objects.requireNonNull(connection).write(message);
        }
    }

    /** 0 if no datagram has come for this block. */
    long answeredNs(int block) {
        return answeredNs.get(block);
    }

    void forget(int block) {
        answeredNs.set(block, 0);
    }

    @Override
    public void close() throws IOException {
        try (listener;
                answers) {
            if (connection != null) {
                connection.close();
            }
        }
    }

    private void receive(ToIntFunction<ByteBuffer> blockOf) {
        ByteBuffer datagram = ByteBuffer.allocateDirect(2048);
        try {
            while (answers.receive(datagram.clear()) != null) {
                long nowNs = System.nanoTime();
                int block = blockOf.applyAsInt(datagram.flip());
                if (block >= 0 && block < answeredNs.length()) {
                    answeredNs.set(block, nowNs);
                }
            }
        } catch (IOException closed) {
            // The measurement is over.
        }
    }
}
