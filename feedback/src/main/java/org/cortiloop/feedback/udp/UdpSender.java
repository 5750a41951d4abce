package org.cortiloop.feedback.udp;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;

/**
 * Sends decisions to one target from the caller's thread. It never waits and allocates nothing, and a receiver that is
 * absent or slow costs nothing.
 */
public final class UdpSender implements Closeable {
    public static final int MAX_DATAGRAM_BYTES = 12_288;

    private final InetSocketAddress address;
    private final UdpTarget.Format format;
    /** Not connected: a connected socket would throw for each datagram that nobody listens to. */
    private final DatagramChannel channel;

    private final AsciiLine line = new AsciiLine();
    private boolean allSent;

    public UdpSender(UdpTarget target) throws IOException {
        address = target.resolve();
        format = target.format();
        channel = DatagramChannel.open();
        channel.configureBlocking(false);
        if (address.getAddress().isLoopbackAddress()) {
            channel.bind(new InetSocketAddress(
                    address.getAddress() instanceof java.net.Inet6Address ? "::1" : "127.0.0.1", 0));
        }
    }

    /** Returns whether the operating system took all of it. */
    public boolean send(Decision decision, boolean simulated) {
        allSent = true;
        if (format == UdpTarget.Format.JSON) {
            sendJson(decision, simulated);
        } else {
            sendStates(decision, simulated);
        }
        return allSent;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    /** Lets a selector wait for what a player sends back; the key's attachment is the address that may send it. */
    void register(Selector selector) throws IOException {
        if (format == UdpTarget.Format.JSON) {
            channel.register(selector, SelectionKey.OP_READ, address);
        }
    }

    private void sendJson(Decision decision, boolean simulated) {
        line.add("{\"v\":1,\"seq\":").add(decision.seq).add(",\"sample\":").add(decision.sample);
        line.add(",\"phase\":\"").add(decision.phase).add("\",\"value\":").addDecimal(decision.value);
        line.add(",\"intent\":")
                .add(decision.intent)
                .add(",\"on\":")
                .add(decision.on)
                .add(",\"valid\":")
                .add(decision.valid);
        for (int i = 0; i < decision.columnNames.size(); i++) {
            line.add(",\"").add(decision.columnNames.get(i)).add("\":");
            if (Double.isFinite(decision.columns[i])) {
                line.addDecimal(decision.columns[i]);
            } else {
                line.add("null");
            }
        }
        if (decision.scene != null) {
            decision.scene.writeTo(line.add(",\"scene\":"), decision.sample);
        }
        flush(line.add(simulated ? ",\"simulated\":true}" : "}"));
    }

    /** One line to a datagram, and the signal last, since receivers take that as the end of a block. */
    private void sendStates(Decision decision, boolean simulated) {
        boolean moving = decision.phase.equals(Decision.MOVE);
        boolean named = !decision.namedStates.isEmpty();
        sendState("Running ", decision.run > 0 ? 1 : 0);
        if (named) {
            sendState("Feedback ", moving ? 1 : 0);
        } else {
            sendState("TargetCode ", moving ? 1 : 0);
            sendState("Feedback ", moving && decision.scored ? 1 : 0);
        }
        sendState("Intent ", decision.intent ? 1 : 0);
        sendState("On ", decision.on ? 1 : 0);
        sendState("Valid ", decision.valid ? 1 : 0);
        if (simulated) {
            sendState("Simulated ", 1);
        }
        if (named) {
            for (int i = 0; i < decision.namedStates.size(); i++) {
                Decision.NamedState state = decision.namedStates.get(i);
                sendColumn(decision, state.column(), state.name());
            }
        } else {
            for (int i = 0; i < decision.columnNames.size(); i++) {
                sendColumn(decision, i, decision.columnNames.get(i));
            }
            flush(line.add("Signal(0,0) ").addDecimal(decision.value).add("\n"));
        }
    }

    private void sendColumn(Decision decision, int column, String name) {
        if (Double.isFinite(decision.columns[column])) {
            flush(line.add(name).add(" ").addDecimal(decision.columns[column]).add("\n"));
        }
    }

    private void sendState(String name, long value) {
        flush(line.add(name).add(value).add("\n"));
    }

    private void flush(AsciiLine text) {
        try {
            allSent &= channel.send(text.take(), address) > 0;
        } catch (IOException e) {
            allSent = false;
        }
    }
}
