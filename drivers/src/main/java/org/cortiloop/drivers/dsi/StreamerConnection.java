package org.cortiloop.drivers.dsi;

import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.util.Objects;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.Connection;
import org.cortiloop.drivers.amplifier.Feed;
import org.cortiloop.drivers.net.TcpClient;
import org.jspecify.annotations.Nullable;

/** One TCP connection to DSI-Streamer. It frames packets by their length, and seeks the magic only to recover. */
final class StreamerConnection implements Connection {
    private static final int BUFFER_BYTES = 256 << 10;
    private static final int MAX_STRAY_BYTES = 4096;
    private static final long FIRST_SAMPLE_NS = 1_000_000_000;

    private final DsiStreamerDriver.Settings settings;
    private final String address;
    private final TcpClient client = new TcpClient();
    private final StreamerDecoder decoder;
    private TcpClient.@Nullable Link opened;
    private int strayBytes;
    private long connectedNs;
    private boolean firstSampleDue = true;

    StreamerConnection(DsiStreamerDriver.Settings settings) {
        this.settings = settings;
        address = settings.host() + ":" + settings.port();
        decoder = new StreamerDecoder(settings, "DSI-Streamer at " + address);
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
        if (firstSampleDue && System.nanoTime() - connectedNs > FIRST_SAMPLE_NS) {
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

    /** Returns whether there were any. */
    private boolean takePackets(TcpClient.Link link, Feed feed) throws ProtocolException {
        ByteBuf bytes = link.bytes();
        while (bytes.isReadable(StreamerWire.HEADER_BYTES)) {
            int at = bytes.readerIndex();
            if (bytes.getByte(at) != StreamerWire.MAGIC_FIRST || bytes.getInt(at + 1) != StreamerWire.MAGIC_REST) {
                skipStray(bytes);
                continue;
            }
            int length = bytes.getUnsignedShort(at + StreamerWire.LENGTH_AT);
            if (!bytes.isReadable(StreamerWire.HEADER_BYTES + length)) {
                break;
            }
            strayBytes = 0;
            bytes.skipBytes(StreamerWire.HEADER_BYTES + length);
            int type = bytes.getUnsignedByte(at + StreamerWire.TYPE_AT);
            if (type == StreamerWire.SAMPLE) {
                firstSampleDue = false;
                decoder.onSample(bytes, at + StreamerWire.HEADER_BYTES, length, link.arrivalNs(), feed);
            } else if (type == StreamerWire.EVENT) {
                decoder.onEvent(bytes, at + StreamerWire.HEADER_BYTES, length, feed);
            }
        }
        boolean any = bytes.readerIndex() > 0;
        bytes.discardReadBytes();
        return any;
    }

    private void skipStray(ByteBuf bytes) throws ProtocolException {
        if (++strayBytes > MAX_STRAY_BYTES) {
            throw new ProtocolException(
                    "What " + address + " sends is not DSI-Streamer's protocol; check amplifier.port.");
        }
        decoder.onDamage();
        bytes.skipBytes(1);
    }
}
