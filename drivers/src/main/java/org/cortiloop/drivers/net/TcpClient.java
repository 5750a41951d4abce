package org.cortiloop.drivers.net;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.DefaultMaxMessagesRecvByteBufAllocator;
import io.netty.channel.ManualIoEventLoop;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** Netty, driven by the thread that made this, so that a driver needs no second one. Reading allocates nothing. */
public final class TcpClient implements AutoCloseable {
    private static final int CONNECT_TIMEOUT_MS = 3000;
    private static final long WAIT_NS = 100_000_000;

    private final ManualIoEventLoop loop = new ManualIoEventLoop(Thread.currentThread(), NioIoHandler.newFactory());

    /** Returns at once. The request is sent when the connection stands. */
    public Link connect(InetSocketAddress address, int bufferBytes, byte[] request) {
        Link link = new Link(Unpooled.buffer(bufferBytes, bufferBytes));
        if (address.isUnresolved()) {
            link.end("no such host");
            return link;
        }
        ChannelFuture attempt = new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MS)
                .option(ChannelOption.SO_KEEPALIVE, true)
                .option(ChannelOption.RECVBUF_ALLOCATOR, new SameBuffer(link.bytes))
                .handler(link.new Reader())
                .connect(address);
        link.channel = attempt.channel();
        attempt.addListener(done -> {
            link.connected = done.isSuccess();
            if (link.connected) {
                attempt.channel().writeAndFlush(Unpooled.wrappedBuffer(request));
            } else {
                link.end(explain(done.cause()));
            }
        });
        return link;
    }

    /** Waits until something happens on a link, or a tenth of a second. */
    public void poll() {
        loop.run(WAIT_NS);
    }

    public void pollNow() {
        loop.runNow();
    }

    @Override
    public void close() {
        loop.shutdownGracefully(0, 0, TimeUnit.SECONDS);
        while (!loop.isTerminated()) {
            loop.runNow();
        }
    }

    private static String explain(Throwable failure) {
        if (failure instanceof io.netty.channel.ConnectTimeoutException) {
            return "no answer";
        }
        return failure instanceof ConnectException ? "refused" : Words.reason(failure);
    }

    /** One connection. Its state changes only within a poll. */
    public static final class Link {
        private final ByteBuf bytes;
        private @Nullable Channel channel;
        private @Nullable String ending;
        private boolean connected;
        private long arrivalNs;

        private Link(ByteBuf bytes) {
            this.bytes = bytes;
        }

        /** What has come. The reader discards what it has dealt with, to make room. */
        public ByteBuf bytes() {
            return bytes;
        }

        public long arrivalNs() {
            return arrivalNs;
        }

        public boolean hasConnected() {
            return connected;
        }

        /** Why nothing more will come, in a word or two; null while it may. */
        public @Nullable String ending() {
            return ending;
        }

        public void close() {
            if (channel != null) {
                channel.close();
            }
        }

        private void end(String reason) {
            ending = ending == null ? reason : ending;
        }

        private final class Reader extends ChannelInboundHandlerAdapter {
            @Override
            public void channelRead(ChannelHandlerContext context, Object message) {
                arrivalNs = System.nanoTime();
                bytes.release();
            }

            @Override
            public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                end(Words.reason(cause));
                context.close();
            }

            @Override
            public void channelInactive(ChannelHandlerContext context) {
                end("closed by the other side");
            }
        }
    }

    /** Has Netty append to one buffer, so that a packet which TCP has cut is whole again with no copy. */
    private static final class SameBuffer extends DefaultMaxMessagesRecvByteBufAllocator {
        private final ByteBuf bytes;

        SameBuffer(ByteBuf bytes) {
            this.bytes = bytes;
        }

        @Override
        public ExtendedHandle newHandle() {
            return new MaxMessageHandle() {
                @Override
                public int guess() {
                    return bytes.writableBytes();
                }

                @Override
                public ByteBuf allocate(ByteBufAllocator unused) {
                    return bytes.retain();
                }
            };
        }
    }
}
