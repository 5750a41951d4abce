package org.cortiloop.drivers.lsl;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.cortiloop.drivers.amplifier.Feed;
import org.cortiloop.drivers.amplifier.StrictSink;
import org.cortiloop.drivers.net.TcpClient;
import org.cortiloop.drivers.testing.Keys;
import org.cortiloop.drivers.timing.StampWatch;
import org.cortiloop.dsp.testing.FuzzTarget;
import org.cortiloop.dsp.testing.Parts;
import org.junit.jupiter.api.AfterEach;

/** What outlets send: the description and feed of a signal, the same of its markers, and the answer to a clock probe. */
public final class LslInletFuzzTest extends FuzzTarget {
    private static final LslInletFuzzTest TARGET = new LslInletFuzzTest();
    private static final List<LslSettings> SETTINGS =
            List.of(Keys.of(LslSettings.class), Keys.of(LslSettings.class, "triggerChannel: '#2', delayMs: 5"));
    private static final String DESC =
            "<channels><channel><label>C3</label><unit>mV</unit></channel><channel><label>T</label></channel></channels>"
                    + "<reference><label>Cz</label></reference><acquisition><compensated_lag>0.01</compensated_lag></acquisition>";

    private final TcpClient client = new TcpClient();

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.tryOut(input);
    }

    @AfterEach
    void closeClient() {
        client.close();
    }

    @Override
    protected List<byte[]> seeds() {
        return Stream.of(ChannelFormat.FLOAT32, ChannelFormat.DOUBLE64)
                .map(format -> Parts.join(List.of(
                        description(format, 100),
                        feed(format),
                        description(ChannelFormat.STRING, 0),
                        feed(ChannelFormat.STRING),
                        Parts.bytes(" 7 9.9 109.95 109.951"))))
                .toList();
    }

    private static byte[] description(ChannelFormat format, int rateHz) {
        return Parts.bytes(Xml.branch(
                "info",
                Xml.leaf("name", "Amp"),
                Xml.leaf("uid", "u"),
                Xml.leaf("channel_format", format.wireName()),
                Xml.leaf("channel_count", 2),
                Xml.leaf("nominal_srate", rateHz),
                Xml.leaf("v4data_port", 1),
                Xml.leaf("v4service_port", 2),
                Xml.branch("desc", format == ChannelFormat.STRING ? "" : DESC)));
    }

    private static byte[] feed(ChannelFormat format) {
        ByteBuf bytes = Unpooled.buffer()
                .writeBytes(Parts.bytes(
                        "LSL/110 200 OK\r\nUID: u\r\nByte-Order: 1234\r\nData-Protocol-Version: 110\r\n\r\n"));
        LslWire.putTestSamples(bytes, format, 2);
        for (double stampS : new double[] {10, 10.01, 10.02, 10.1}) {
            LslWire.begin(bytes, stampS);
            if (format == ChannelFormat.STRING) {
                LslWire.putString(LslWire.putString(bytes, "go"), "left");
            } else {
                bytes.writeZero(2 * format.bytes());
            }
        }
        return ByteBufUtil.getBytes(bytes);
    }

    @Override
    protected boolean read(byte[] input) throws IOException {
        List<byte[]> parts = Parts.split(input, 5);
        ClockOffset.of(Parts.text(parts.get(4)), 7, 10).ifPresent(offset -> {
            assertThat(offset.seconds()).isFinite();
            // The shortest round trip wins, so an impossible one would outvote the sound ones.
            assertThat(offset.uncertaintyS()).isFinite().isGreaterThan(-0.1);
        });
        StrictSink sink = new StrictSink();
        Feed feed = sink.feed();
        Subscription signal = subscribe(parts.get(0), parts.get(1));
        SignalChannels channels = new SignalChannels(signal.stream, SETTINGS.get(input.length % SETTINGS.size()));
        feed.onStream(channels.stream());
        Subscription markers = subscribe(parts.get(2), parts.get(3));
        MarkerPlacer placer = new MarkerPlacer(signal.stream.rateHz());
        StampWatch stamps = new StampWatch(signal.stream.rateHz(), null);
        while (signal.next(Integer.MAX_VALUE)) {
            if (markers.next(Integer.MAX_VALUE)) {
                placer.onMarker(markers.stampS(), String.join(" ", markers.texts), feed);
            }
            long lost = stamps.lostBefore(signal.stampS(), 0);
            if (lost != StampWatch.NO_GAP) {
                feed.onGap(lost);
            }
            placer.onSample(signal.stampS(), feed);
            feed.onFrame(channels.frameOf(signal.values), channels.levelOf(signal.values), 0);
        }
        return sink.gotFrames(feed);
    }

    /** An unresolved address gives a link with no socket, on which these bytes are all that ever came. */
    private Subscription subscribe(byte[] xml, byte[] feed) throws IOException {
        FoundStream stream =
                FoundStream.parse(new String(xml, StandardCharsets.UTF_8), InetAddress.getLoopbackAddress());
        TcpClient.Link link =
                client.connect(InetSocketAddress.createUnresolved("localhost", 1), feed.length + 1, new byte[0]);
        link.bytes().writeBytes(feed);
        return new Subscription(stream, link);
    }
}
