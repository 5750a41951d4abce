package org.cortiloop.drivers.rda;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.DefaultMaxMessagesRecvByteBufAllocator;
import java.nio.ByteBuffer;

/** Has Netty read into the same buffer every time, which spares each block a trip through the pool's cold code. */
final class OneBuffer extends DefaultMaxMessagesRecvByteBufAllocator {
    private static final int BYTES = 256 << 10;

    private final ByteBuf buffer =
            Unpooled.unreleasableBuffer(Unpooled.wrappedBuffer(ByteBuffer.allocateDirect(BYTES)));

    @Override
    @SuppressWarnings("deprecation")
    public Handle newHandle() {
        return new MaxMessageHandle() {
            @Override
            public ByteBuf allocate(ByteBufAllocator pool) {
                return buffer.clear();
            }

            @Override
            public int guess() {
                return BYTES;
            }
        };
    }
}
