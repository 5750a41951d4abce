package org.cortiloop.drivers.lsl;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.drivers.net.TcpServer;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/** The sockets of a set of outlets. Queries and clock probes have a thread of their own, and hold up no sample. */
final class OutletHost implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(OutletHost.class.getName());
    private static final Pattern QUERY =
            Pattern.compile("LSL:shortinfo\r\n([^\r\n]*)\r\n([1-9]\\d{0,4}) (\\S{1,100})\\s*");
    private static final Pattern PROBE = Pattern.compile("LSL:timedata\r\n(-?\\d{1,10}) ([-+.\\deE]{1,40})\\s*");

    private final OutletSettings settings;
    private final String password;
    private final TcpServer data = new TcpServer();
    private final EventLoopGroup control = new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("lsl-discovery", true), NioIoHandler.newFactory());
    private final List<Outlet> outlets = new CopyOnWriteArrayList<>();
    private final int port;

    private interface Binder {
        int bind(int port) throws IOException;
    }

    /** A query that does not hold the password gets no answer; with an empty one, all do. */
    OutletHost(OutletSettings settings, String password) {
        this.settings = settings;
        this.password = password;
        try {
            DatagramChannel discovery = listen(settings.port(), settings.port() != 0, outlets);
            port = discovery.localAddress().getPort();
            joinGroups(discovery);
        } catch (IOException e) {
            close();
            throw cannotListen(e);
        }
    }

    int port() {
        return port;
    }

    Outlet add(Outlet.Shape shape) {
        Outlet outlet = new Outlet(shape, data);
        try {
            int dataPort =
                    firstFree(wanted -> data.listen(new InetSocketAddress(settings.host(), wanted), outlet::welcome)
                            .getPort());
            int servicePort = firstFree(wanted ->
                    listen(wanted, false, List.of(outlet)).localAddress().getPort());
            outlet.describe(hostname(), dataPort, servicePort);
        } catch (IOException e) {
            throw cannotListen(e);
        }
        outlets.add(outlet);
        return outlet;
    }

    @Override
    public void close() {
        control.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(5, TimeUnit.SECONDS);
        data.close();
    }

    /** Without a look-up, which could take seconds. */
    static String hostname() {
        try {
            return Objects.requireNonNullElse(System.getenv("COMPUTERNAME"), "").isEmpty()
                    ? Files.readString(Path.of("/etc/hostname")).strip()
                    : System.getenv("COMPUTERNAME");
        } catch (IOException e) {
            return "localhost";
        }
    }

    /** Other programs sweep LSL's own range, so only streams on LSL's own discovery port take ports from it. */
    private int firstFree(Binder binder) throws IOException {
        for (int wanted = LslScope.FIRST_SERVICE_PORT;
                port == LslScope.DISCOVERY_PORT && wanted <= LslScope.LAST_SERVICE_PORT;
                wanted++) {
            try {
                return binder.bind(wanted);
            } catch (IOException e) {
                LOG.log(System.Logger.Level.DEBUG, "The port is taken", e);
            }
        }
        return binder.bind(0);
    }

    private DatagramChannel listen(int wanted, boolean shared, List<Outlet> served) throws IOException {
        io.netty.channel.ChannelFactory<NioDatagramChannel> ipv4 =
                () -> new NioDatagramChannel(SocketProtocolFamily.INET);
        ChannelFuture bound = new Bootstrap()
                .group(control)
                .channelFactory(ipv4)
                .option(ChannelOption.SO_REUSEADDR, shared)
                .handler(new Responder(served))
                .bind(settings.host(), wanted)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new IOException(Words.reason(bound.cause()), bound.cause());
        }
        return (DatagramChannel) bound.channel();
    }

    private void joinGroups(DatagramChannel discovery) throws IOException {
        for (String group : settings.scope().groups()) {
            InetSocketAddress address = new InetSocketAddress(group, port);
            for (NetworkInterface adapter : NetworkInterface.networkInterfaces().toList()) {
                if (address.getAddress().isMulticastAddress() && adapter.isUp() && adapter.supportsMulticast()) {
                    // An adapter without IPv4 refuses, and the others still serve.
                    discovery.joinGroup(address, adapter).awaitUninterruptibly();
                }
            }
        }
    }

    private InputException cannotListen(IOException cause) {
        return new InputException(
                "The LSL outlet cannot listen on " + settings.host() + ":" + settings.port() + " ("
                        + Words.reason(cause) + "); check its address and port.",
                cause);
    }

    private final class Responder extends SimpleChannelInboundHandler<DatagramPacket> {
        private final List<Outlet> served;

        Responder(List<Outlet> served) {
            this.served = served;
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
            double receivedS = LslWire.seconds(System.nanoTime());
            String text = packet.content().toString(StandardCharsets.UTF_8);
            Matcher probe = PROBE.matcher(text);
            Matcher query = QUERY.matcher(text);
            if (probe.matches()) {
                reply(
                        context,
                        " " + probe.group(1) + " " + probe.group(2) + " " + ClockOffset.text(receivedS) + " "
                                + ClockOffset.text(LslWire.seconds(System.nanoTime())),
                        packet.sender());
            } else if (query.matches()
                    && query.group(1).contains(password)
                    && Integer.parseInt(query.group(2)) <= 65_535) {
                InetSocketAddress asker =
                        new InetSocketAddress(packet.sender().getAddress(), Integer.parseInt(query.group(2)));
                served.forEach(outlet -> outlet.answer(query.group(1))
                        .ifPresent(xml -> reply(context, query.group(3) + LslWire.LINE_END + xml, asker)));
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            LOG.log(System.Logger.Level.DEBUG, "A datagram was not answered", cause);
        }

        private void reply(ChannelHandlerContext context, String text, InetSocketAddress to) {
            context.writeAndFlush(new DatagramPacket(Unpooled.copiedBuffer(text, StandardCharsets.UTF_8), to));
        }
    }
}
