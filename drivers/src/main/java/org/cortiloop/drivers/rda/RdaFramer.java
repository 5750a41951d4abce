package org.cortiloop.drivers.rda;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Cuts a byte stream into whole messages, however TCP has split or joined them. */
final class RdaFramer {
    /** Takes a message, positioned after its header and limited to its end. */
    interface Handler {
        void onMessage(int type, ByteBuffer body, long arrivalNs) throws ProtocolException;
    }

    private final Handler handler;
    private ByteBuffer message = allocate(1 << 16).limit(RdaWire.HEADER_BYTES);

    RdaFramer(Handler handler) {
        this.handler = handler;
    }

    void accept(ByteBuffer bytes, long arrivalNs) throws ProtocolException {
        while (bytes.hasRemaining()) {
            int count = Math.min(bytes.remaining(), message.remaining());
            bytes.get(message.array(), message.position(), count);
            message.position(message.position() + count);
            if (message.position() == RdaWire.HEADER_BYTES) {
                expectBody();
            }
            if (!message.hasRemaining()) {
                handler.onMessage(
                        message.getInt(RdaWire.TYPE_OFFSET), message.position(RdaWire.HEADER_BYTES), arrivalNs);
                message.clear().limit(RdaWire.HEADER_BYTES);
            }
        }
    }

    private void expectBody() throws ProtocolException {
        if (message.getLong(0) != RdaWire.GUID_FIRST_HALF || message.getLong(Long.BYTES) != RdaWire.GUID_SECOND_HALF) {
            throw new ProtocolException("a message does not begin with RDA's signature");
        }
        int length = message.getInt(RdaWire.LENGTH_OFFSET);
        if (length < RdaWire.HEADER_BYTES || length > RdaWire.MAX_MESSAGE_BYTES) {
            throw new ProtocolException(
                    "a message claims " + Integer.toUnsignedString(length) + " bytes, and the limit is 64 MB");
        }
        if (length > message.capacity()) {
            message = allocate(length + length / 8).put(message.flip());
        }
        message.limit(length);
    }

    private static ByteBuffer allocate(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
