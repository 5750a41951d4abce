package org.cortiloop.benchmarks.endtoend;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SocketChannel;

/** The floor: a process that reads each RDA message whole and answers with a datagram, doing nothing in between. */
public final class BareRelay {
    private static final int HEADER_BYTES = 24;
    private static final int LENGTH_OFFSET = 16;

    private BareRelay() {}

    /** Takes the TCP port to read from, the UDP port to answer to, and the largest message's size. */
    public static void main(String[] arguments) throws IOException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        ByteBuffer message =
                ByteBuffer.allocateDirect(Integer.parseInt(arguments[2])).order(ByteOrder.LITTLE_ENDIAN);
        ByteBuffer answer = ByteBuffer.allocateDirect(100);
        try (SocketChannel in = SocketChannel.open(new InetSocketAddress(loopback, Integer.parseInt(arguments[0])));
                DatagramChannel out = DatagramChannel.open()
                        .connect(new InetSocketAddress(loopback, Integer.parseInt(arguments[1])))) {
            boolean open = true;
            while (open) {
                open = relay(in, message, out, answer);
            }
        }
    }

    private static boolean relay(SocketChannel in, ByteBuffer message, DatagramChannel out, ByteBuffer answer)
            throws IOException {
        while (message.position() < HEADER_BYTES || message.position() < message.getInt(LENGTH_OFFSET)) {
            if (in.read(message) < 0) {
                return false;
            }
        }
        // The block's number follows the header.
        out.write(answer.clear().putInt(0, message.getInt(HEADER_BYTES)));
        message.flip().position(message.getInt(LENGTH_OFFSET)).compact();
        return true;
    }
}
