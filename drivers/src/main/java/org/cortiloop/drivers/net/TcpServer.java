package org.cortiloop.drivers.net;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.cortiloop.dsp.input.Words;

/** Listening ports that share one thread, so that what is sent on any of them leaves in the order given. */
public final class TcpServer implements AutoCloseable {
    /** Ten seconds of 64 channels at 12 kHz. */
    private static final int MAX_BACKLOG_BYTES = 32 << 20;

    private static final int MAX_CLIENTS = 64;

    private final EventLoopGroup thread =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("outlet", true), NioIoHandler.newFactory());
    private int clients;

    /** Returns the address that it got. {@code welcome} sets up each client, on the server's thread. */
    public InetSocketAddress listen(InetSocketAddress address, Consumer<Channel> welcome) throws IOException {
        ChannelFuture bound = new ServerBootstrap()
                .group(thread)
                .channel(NioServerSocketChannel.class)
                .childOption(ChannelOption.TCP_NODELAY, true)
                .childOption(ChannelOption.SO_KEEPALIVE, true)
                .childOption(
                        ChannelOption.WRITE_BUFFER_WATER_MARK,
                        new WriteBufferWaterMark(MAX_BACKLOG_BYTES / 2, MAX_BACKLOG_BYTES))
                .childHandler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel client) {
                        admit(client, welcome);
                    }
                })
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new IOException(Words.reason(bound.cause()), bound.cause());
        }
        return (InetSocketAddress) bound.channel().localAddress();
    }

    /** Runs the task on the server's thread, after all that were given before. */
    public void execute(Runnable task) {
        thread.execute(task);
    }

    @Override
    public void close() {
        // A shutdown closes the clients first, and only then runs what is waiting to be sent.
        if (!thread.isShuttingDown()) {
            thread.submit(() -> {}).awaitUninterruptibly(5, TimeUnit.SECONDS);
        }
        thread.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(5, TimeUnit.SECONDS);
    }

    private void admit(Channel client, Consumer<Channel> welcome) {
        if (clients == MAX_CLIENTS) {
            client.close();
            return;
        }
        clients++;
        client.closeFuture().addListener(closed -> clients--);
        welcome.accept(client);
        client.pipeline().addLast(new ChannelInboundHandlerAdapter() {
            @Override
            public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                context.close();
            }
        });
    }
}
