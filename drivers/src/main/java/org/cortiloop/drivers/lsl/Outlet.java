package org.cortiloop.drivers.lsl;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.net.ProtocolException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.drivers.net.Audience;
import org.cortiloop.drivers.net.TcpServer;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/** One stream on offer: its description, and the requests on its data port. */
final class Outlet {
    private static final int MAX_REQUEST_BYTES = 8192;
    private static final long REQUEST_TIMEOUT_S = 10;
    private static final Pattern FEED = Pattern.compile("LSL:streamfeed/(\\d{1,6}) ?(.*)");

    private final Shape shape;
    private final TcpServer server;
    private final Audience audience = new Audience();
    private final String uid = UUID.randomUUID().toString();
    private volatile String shortInfo = "";
    private volatile String fullInfo = "";
    private @Nullable Element searchable;

    /**
     * What a stream holds.
     *
     * @param desc the XML under {@code desc}
     */
    record Shape(
            String name,
            String type,
            String sourceId,
            ChannelFormat format,
            int channels,
            double rateHz,
            String desc) {}

    Outlet(Shape shape, TcpServer server) {
        this.shape = shape;
        this.server = server;
    }

    synchronized void describe(String hostname, int dataPort, int servicePort) throws ProtocolException {
        String fields = String.join(
                "",
                Xml.leaf("name", shape.name()),
                Xml.leaf("type", shape.type()),
                Xml.leaf("channel_count", shape.channels()),
                Xml.leaf("channel_format", shape.format().wireName()),
                Xml.leaf("source_id", shape.sourceId()),
                Xml.leaf("nominal_srate", BigDecimal.valueOf(shape.rateHz()).toPlainString()),
                Xml.leaf("version", "1.100000000000000"),
                Xml.leaf("created_at", ClockOffset.text(Math.max(1, LslWire.seconds(System.nanoTime())))),
                Xml.leaf("uid", uid),
                Xml.leaf("session_id", "default"),
                Xml.leaf("hostname", hostname),
                Xml.leaf("v4address", ""),
                Xml.leaf("v4data_port", dataPort),
                Xml.leaf("v4service_port", servicePort),
                Xml.leaf("v6address", ""),
                Xml.leaf("v6data_port", 0),
                Xml.leaf("v6service_port", 0));
        String declaration = "<?xml version=\"1.0\"?>\n";
        shortInfo = declaration + Xml.branch("info", fields, Xml.branch("desc")) + "\n";
        fullInfo = declaration + Xml.branch("info", fields, Xml.branch("desc", shape.desc())) + "\n";
        searchable = Xml.parse(fullInfo);
    }

    /** The short description, if the query fits. */
    synchronized Optional<String> answer(String query) {
        return searchable != null && Xml.matches(searchable, query) ? Optional.of(shortInfo) : Optional.empty();
    }

    boolean hasInlets() {
        return !audience.isEmpty();
    }

    /** Any thread may call it. Releases the samples. */
    void send(ByteBuf samples) {
        server.execute(() -> audience.send(samples));
    }

    void welcome(Channel client) {
        client.pipeline().addLast(new Request(client));
    }

    private final class Request extends SimpleChannelInboundHandler<ByteBuf> {
        private final Channel client;
        private final ByteArrayOutputStream received = new ByteArrayOutputStream();
        private final java.util.concurrent.Future<?> deadline;
        private boolean answered;

        Request(Channel client) {
            this.client = client;
            deadline = client.eventLoop().schedule(() -> client.close(), REQUEST_TIMEOUT_S, TimeUnit.SECONDS);
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
            if (answered) {
                return;
            }
            received.writeBytes(ByteBufUtil.getBytes(bytes));
            String request = received.toString(StandardCharsets.UTF_8);
            String[] lines = request.split(LslWire.LINE_END, -1);
            Matcher feed = FEED.matcher(lines[0]);
            if (received.size() > MAX_REQUEST_BYTES) {
                finish("");
            } else if (lines.length > 1 && lines[0].equals("LSL:fullinfo")) {
                finish(fullInfo);
            } else if (lines.length > 2 && lines[0].equals("LSL:shortinfo")) {
                finish(answer(lines[1]).orElse(""));
            } else if (feed.matches() && request.contains(LslWire.LINE_END + LslWire.LINE_END)) {
                openFeed(Integer.parseInt(feed.group(1)), feed.group(2).strip(), LslWire.headers(request));
            } else if (lines.length > 1 && !feed.matches() && !lines[0].equals("LSL:shortinfo")) {
                finish(lines[0].equals("LSL:streamfeed") ? "LSL/110 505 Version not supported" : "");
            }
        }

        private void openFeed(int version, String wantedUid, Map<String, String> headers) {
            String size = Integer.toString(shape.format().bytes());
            boolean needsOldProtocol = version < LslWire.VERSION
                    || headers.getOrDefault("protocol-version", "").equals("100")
                    || headers.getOrDefault("has-ieee754-floats", "1").equals("0")
                    || (shape.format() != ChannelFormat.STRING
                            && !headers.getOrDefault("value-size", size).equals(size));
            if (version >= 200 || needsOldProtocol) {
                finish("LSL/110 505 Version not supported");
            } else if (!wantedUid.isEmpty() && !wantedUid.equals(uid)) {
                finish("LSL/110 404 Not found");
            } else {
                answered = true;
                deadline.cancel(false);
                ByteBuf opening = Unpooled.buffer();
                opening.writeCharSequence(
                        String.join(
                                LslWire.LINE_END,
                                "LSL/110 200 OK",
                                "UID: " + uid,
                                "Byte-Order: 1234",
                                "Suppress-Subnormals: 0",
                                "Data-Protocol-Version: 110",
                                "",
                                ""),
                        StandardCharsets.US_ASCII);
                LslWire.putTestSamples(opening, shape.format(), shape.channels());
                audience.add(client);
                client.writeAndFlush(opening);
            }
        }

        private void finish(String answer) {
            answered = true;
            client.writeAndFlush(Unpooled.copiedBuffer(answer, StandardCharsets.UTF_8))
                    .addListener(ChannelFutureListener.CLOSE);
        }
    }
}
