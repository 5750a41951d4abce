package org.cortiloop.feedback.web;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.stream.ChunkedWriteHandler;
import io.netty.handler.timeout.IdleStateHandler;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/** Serves a table of {@link Routes} on one daemon thread, to whom its {@link Access} admits. */
public final class WebServer implements AutoCloseable {
    static final int MAX_CONNECTIONS = 64;
    static final int MAX_BODY_BYTES = 64 * 1024;
    private static final int IDLE_TIMEOUT_S = 30;

    private static final int WORKERS = 6;

    private final EventLoopGroup thread;
    private final ExecutorService workers;
    private final InetSocketAddress address;
    private final Access access;

    private WebServer(EventLoopGroup thread, ExecutorService workers, InetSocketAddress address, Access access) {
        this.thread = thread;
        this.workers = workers;
        this.address = address;
        this.access = access;
    }

    /** Listens on loopback, for whoever is at this machine. */
    public static WebServer start(InetSocketAddress address, Routes routes) {
        return start(address, routes, Access.LOCAL);
    }

    /**
     * Listens at the address; port 0 picks a free one.
     *
     * @throws InputException if the port is taken or the address cannot be used
     */
    public static WebServer start(InetSocketAddress address, Routes routes, Access access) {
        if (access.tls() == null
                && (address.isUnresolved() || !address.getAddress().isLoopbackAddress())) {
            throw new InputException(
                    "Listening at " + address.getHostString()
                            + " opens the session to the network, which needs a token and TLS; add --token-file and --keystore.");
        }
        ExecutorService workers =
                Executors.newFixedThreadPool(WORKERS, new DefaultThreadFactory("cortiloop-work", true));
        EventLoopGroup thread = new MultiThreadIoEventLoopGroup(
                1, new DefaultThreadFactory("cortiloop-web", true), NioIoHandler.newFactory());
        ChannelFuture bound = new ServerBootstrap()
                .group(thread)
                .channel(NioServerSocketChannel.class)
                .childHandler(new Admission(routes, access, workers))
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            stop(thread);
            throw new InputException(
                    "Cannot serve pages on port " + address.getPort() + " of " + address.getHostString() + " ("
                            + Words.reason(bound.cause())
                            + "): stop the program that uses it, or choose another port with --port.",
                    bound.cause());
        }
        return new WebServer(
                thread, workers, (InetSocketAddress) bound.channel().localAddress(), access);
    }

    /** The root page's address, ending in a slash. */
    public URI uri() {
        String host =
                address.getAddress().isAnyLocalAddress() ? "127.0.0.1" : NetUtil.toAddressString(address.getAddress());
        Tls tls = access.tls();
        if (tls != null && !tls.isFor(host)) {
            host = tls.name().orElse(host);
        }
        return URI.create(
                (tls == null ? "http://" : "https://") + NetUtil.toSocketAddressString(host, address.getPort()) + "/");
    }

    /** Closes every connection and frees the port. Not to be called from a handler. */
    @Override
    public void close() {
        workers.shutdown();
        stop(thread);
    }

    private static void stop(EventLoopGroup thread) {
        thread.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(5, TimeUnit.SECONDS);
    }

    private static final class Admission extends ChannelInitializer<Channel> {
        private final Routes routes;
        private final Access access;
        private final Executor workers;
        private int connectionCount;

        Admission(Routes routes, Access access, Executor workers) {
            this.access = access;
            this.workers = workers;
            this.routes = routes;
        }

        @Override
        protected void initChannel(Channel channel) {
            if (connectionCount >= MAX_CONNECTIONS) {
                channel.close();
                return;
            }
            connectionCount++;
            channel.closeFuture().addListener(closed -> connectionCount--);
            Tls tls = access.tls();
            if (tls != null) {
                channel.pipeline().addLast(new SslHandler(tls.newEngine()));
            }
            // Only a finished answer counts as activity, so a request that trickles in cannot hold its place.
            channel.pipeline()
                    .addLast(new IdleStateHandler(0, IDLE_TIMEOUT_S, 0))
                    .addLast(new HttpServerCodec())
                    .addLast(new HttpObjectAggregator(MAX_BODY_BYTES, true))
                    .addLast(new ChunkedWriteHandler())
                    .addLast(new RequestHandler(routes, access, workers));
        }
    }
}
