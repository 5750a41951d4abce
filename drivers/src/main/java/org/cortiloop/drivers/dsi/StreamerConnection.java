package org.cortiloop.drivers.dsi;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.util.Objects;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.Connection;
import org.cortiloop.drivers.amplifier.Feed;
import org.cortiloop.drivers.net.TcpClient;
import org.jspecify.annotations.Nullable;

/** One TCP connection to DSI-Streamer. */
final class StreamerConnection implements Connection {
    private static final int BUFFER_BYTES = 256 << 10;
    private static final long FIRST_SAMPLE_NS = 1_000_000_000;

    private final DsiStreamerDriver.Settings settings;
    private final String address;
    private final TcpClient client = new TcpClient();
    private final StreamerDecoder decoder;
    private final StreamerFramer framer;
    private TcpClient.@Nullable Link opened;
    private long connectedNs;
    private boolean firstSampleDue = true;

    StreamerConnection(DsiStreamerDriver.Settings settings) {
        this.settings = settings;
        address = settings.host() + ":" + settings.port();
        decoder = new StreamerDecoder(settings, "DSI-Streamer at " + address);
        framer = new StreamerFramer(decoder, address);
    }

    @Override
    public void open(Feed feed) throws IOException {
        TcpClient.Link link =
                client.connect(new InetSocketAddress(settings.host(), settings.port()), BUFFER_BYTES, new byte[0]);
        while (!link.hasConnected() && link.ending() == null) {
            feed.pause(0);
            client.poll();
        }
        if (!link.hasConnected()) {
            throw new IOException(
                    "DSI-Streamer at " + address + " cannot be reached (" + link.ending()
                            + "); start it, tick the socket on in its TCP/IP tab, and check amplifier.host and amplifier.port.");
        }
        opened = link;
        connectedNs = System.nanoTime();
        feed.onStatus(new AmplifierStatus(
                AmplifierStatus.State.CONNECTING,
                "Connected to DSI-Streamer at " + address + "; if no samples come, press Start in its TCP/IP tab."));
    }

    @Override
    public void read(Feed feed) throws IOException {
        TcpClient.Link link = Objects.requireNonNull(opened);
        if (!takePackets(link, feed)) {
            client.poll();
            takePackets(link, feed);
        }
        if (firstSampleDue && !framer.hasSeenSample() && System.nanoTime() - connectedNs > FIRST_SAMPLE_NS) {
            firstSampleDue = false;
            decoder.awaitStart(feed);
        }
        if (link.ending() != null) {
            throw new IOException(
                    "The connection to DSI-Streamer at " + address + " was lost; check that it is still running.");
        }
    }

    @Override
    public void close() {
        client.close();
    }

    private boolean takePackets(TcpClient.Link link, Feed feed) throws ProtocolException {
        return framer.takePackets(link.bytes(), link.arrivalNs(), feed);
    }
}
