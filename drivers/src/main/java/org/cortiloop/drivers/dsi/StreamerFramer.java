package org.cortiloop.drivers.dsi;

import io.netty.buffer.ByteBuf;
import java.net.ProtocolException;
import org.cortiloop.drivers.amplifier.Feed;

/** Cuts DSI-Streamer's bytes into packets by their length, and seeks the magic only to recover. */
final class StreamerFramer {
    private static final int MAX_STRAY_BYTES = 4096;

    private final StreamerDecoder decoder;
    private final String address;
    private int strayBytes;
    private boolean seenSample;

    StreamerFramer(StreamerDecoder decoder, String address) {
        this.decoder = decoder;
        this.address = address;
    }

    boolean hasSeenSample() {
        return seenSample;
    }

    /** Decodes and discards the packets that are whole, and returns whether there were any. */
    boolean takePackets(ByteBuf bytes, long arrivalNs, Feed feed) throws ProtocolException {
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
                seenSample = true;
                decoder.onSample(bytes, at + StreamerWire.HEADER_BYTES, length, arrivalNs, feed);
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
