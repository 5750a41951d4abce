package org.cortiloop.server.live.connector;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.DatagramChannel;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.cortiloop.drivers.threads.Threads;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Sender;
import org.cortiloop.server.engine.protocol.ConnectorSettings;

/** Listens for AppConnector lines on a thread of its own. It never answers. */
public final class ConnectorInput implements AutoCloseable {
    private static final int MAX_DATAGRAM_BYTES = 65_536;

    private final DatagramChannel channel;
    private final Admission admission;
    private final Consumer<Event> events;
    private String peer = "";

    /**
     * Starts to listen.
     *
     * @param stimulating whether the session has a stimulator. What comes is then only recorded, and no paradigm sees
     *     it, since a marker could open a phase in which stimuli are given
     * @param events takes events that are not yet placed, on the connector's thread
     * @throws InputException if the address cannot be had
     */
    public ConnectorInput(ConnectorSettings settings, boolean stimulating, Consumer<Event> events) {
        admission = new Admission(
                settings, stimulating, event -> events.accept(event.from(Sender.now(Sender.CONNECTOR, peer))));
        this.events = events;
        channel = bind(settings.address());
        Threads.startDaemon("connector-input", this::listen);
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException alreadyBroken) {
            // Nothing is sent through it, so nothing is lost.
        }
    }

    private void listen() {
        ByteBuffer datagram = ByteBuffer.allocate(MAX_DATAGRAM_BYTES);
        try {
            while (true) {
                peer = ((InetSocketAddress) channel.receive(datagram.clear()))
                        .getAddress()
                        .getHostAddress();
                admission.onDatagram(
                        StandardCharsets.ISO_8859_1.decode(datagram.flip()).toString(), System.nanoTime());
            }
        } catch (ClosedChannelException closed) {
            // The session has ended.
        } catch (IOException e) {
            events.accept(Event.warning(
                    Event.Origin.SERVER, "The connector has stopped listening: " + Words.reason(e) + "."));
        }
    }

    private static DatagramChannel bind(InetSocketAddress address) {
        try {
            DatagramChannel channel = DatagramChannel.open();
            try {
                return channel.bind(address);
            } catch (IOException e) {
                channel.close();
                throw e;
            }
        } catch (IOException e) {
            throw InputException.forKey(
                    "connector.listen",
                    "The connector cannot listen on " + address.getHostString() + ":" + address.getPort() + " ("
                            + Words.reason(e) + "); close the program that does, or change connector.listen.",
                    e);
        }
    }
}
