package org.cortiloop.drivers.rda;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.ConnectTimeoutException;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import jdk.net.ExtendedSocketOptions;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** Keeps a TCP connection to Recorder, watches it for silence, and makes a new one when it is lost. */
final class RdaAmplifier implements Amplifier {
    private static final int CONNECT_TIMEOUT_MS = 3000;
    private static final int PROBE_EVERY_S = 2;

    private final RdaDriver.Settings settings;
    private final EventLoopGroup thread =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("amplifier", true), NioIoHandler.newFactory());
    private final OneBuffer readBuffer = new OneBuffer();
    private volatile boolean closed;

    RdaAmplifier(RdaDriver.Settings settings) {
        this.settings = settings;
    }

    @Override
    public void start(SampleSink sink) {
        thread.execute(
                () -> connect(sink, new RdaStatus(sink, settings.host() + ":" + settings.port(), settings.delayMs())));
    }

    @Override
    public void close() {
        closed = true;
        thread.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(5, TimeUnit.SECONDS);
    }

    private void connect(SampleSink sink, RdaStatus status) {
        ChannelFuture attempt = new Bootstrap()
                .group(thread)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MS)
                .option(ChannelOption.SO_KEEPALIVE, true)
                // While monitoring is off nothing need flow, so only these can find a recorder that has vanished.
                .option(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPIDLE), PROBE_EVERY_S)
                .option(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPINTERVAL), PROBE_EVERY_S)
                .option(ChannelOption.RECVBUF_ALLOCATOR, readBuffer)
                .handler(new Connection(sink, status))
                .connect(settings.host(), settings.port());
        attempt.addListener(done -> {
            if (!done.isSuccess() && !closed) {
                explain(done.cause(), status);
                retry(sink, status);
            }
        });
    }

    private void retry(SampleSink sink, RdaStatus status) {
        thread.schedule(() -> connect(sink, status), RdaConnection.RETRY_MS, TimeUnit.MILLISECONDS);
    }

    private static void explain(Throwable failure, RdaStatus status) {
        if (failure instanceof ConnectTimeoutException) {
            status.unreachable("no answer");
        } else if (failure instanceof ConnectException) {
            status.refused();
        } else {
            status.unreachable(failure instanceof UnknownHostException ? "no such host" : Words.reason(failure));
        }
    }

    private final class Connection extends ChannelInboundHandlerAdapter {
        private final SampleSink sink;
        private final RdaStatus status;
        private final RdaConnection connection;
        private @Nullable Future<?> watchdog;

        Connection(SampleSink sink, RdaStatus status) {
            this.sink = sink;
            this.status = status;
            connection = new RdaConnection(sink, status, settings.stallMs());
        }

        @Override
        public void channelActive(ChannelHandlerContext context) {
            connection.onConnected(System.nanoTime());
            watchdog = context.executor()
                    .scheduleWithFixedDelay(
                            () -> watch(context),
                            RdaConnection.WATCH_MS,
                            RdaConnection.WATCH_MS,
                            TimeUnit.MILLISECONDS);
        }

        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            ByteBuf bytes = (ByteBuf) message;
            try {
                connection.onBytes(
                        bytes.internalNioBuffer(bytes.readerIndex(), bytes.readableBytes()), System.nanoTime());
            } finally {
                bytes.release();
            }
            closeIfGivenUp(context);
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            connection.onFailure(cause);
            closeIfGivenUp(context);
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            if (watchdog != null) {
                watchdog.cancel(false);
            }
            if (!closed) {
                connection.onClosed();
                retry(sink, status);
            }
        }

        private void watch(ChannelHandlerContext context) {
            connection.watch(System.nanoTime());
            closeIfGivenUp(context);
        }

        private void closeIfGivenUp(ChannelHandlerContext context) {
            if (connection.isGivenUp()) {
                context.close();
            }
        }
    }
}
