package org.cortiloop.drivers.dsi;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.Feed;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.amplifier.StrictSink;
import org.cortiloop.drivers.testing.Counting;
import org.cortiloop.drivers.testing.Keys;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.testing.FuzzTarget;

/** The bytes of one connection to DSI-Streamer, under each kind of settings. */
public final class DsiFuzzTest extends FuzzTarget {
    private static final DsiFuzzTest TARGET = new DsiFuzzTest();
    private static final List<DsiStreamerDriver.Settings> SETTINGS = Stream.of(
                    "", "reference: 'ears'", "channelNames: ['A1', 'A2'], rateHz: 300")
            .map(keys -> Keys.of(DsiStreamerDriver.Settings.class, keys))
            .toList();

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.tryOut(input);
    }

    @Override
    protected List<byte[]> seeds() {
        return Stream.of(
                        Set.<StreamerQuirk>of(),
                        Set.of(StreamerQuirk.ZERO_PZ, StreamerQuirk.PADDED, StreamerQuirk.TWO_MAPS),
                        Set.of(StreamerQuirk.BCIPY, StreamerQuirk.NO_TRG, StreamerQuirk.ZERO_COUNTER))
                .map(DsiFuzzTest::emulated)
                .toList();
    }

    /** What the emulator sends until it has nothing more to say. */
    private static byte[] emulated(Set<StreamerQuirk> quirks) {
        ByteArrayOutputStream sent = new ByteArrayOutputStream();
        OutputStream client = new OutputStream() {
            @Override
            public void write(int next) throws IOException {
                if (sent.size() == 400) {
                    throw new EOFException();
                }
                sent.write(next);
            }
        };
        SignalSource source = new Counting(ChannelLayout.ofVoltages(List.of("LE", "C3", "CM"), 300), 100);
        assertThatThrownBy(() -> new StreamerPlayback(source, client, quirks)
                        .play(new EmulatorOptions(0, 10, Double.POSITIVE_INFINITY, Set.of())))
                .hasCauseInstanceOf(EOFException.class);
        return sent.toByteArray();
    }

    @Override
    protected boolean read(byte[] input) throws IOException {
        StrictSink sink = new StrictSink();
        Feed feed = sink.feed();
        StreamerFramer framer = new StreamerFramer(
                new StreamerDecoder(SETTINGS.get(input.length % SETTINGS.size()), "DSI-Streamer"), "here");
        ByteBuf bytes = Unpooled.buffer();
        int piece = 1 + input.length % 61;
        for (int at = 0; at < input.length; at += piece) {
            framer.takePackets(bytes.writeBytes(input, at, Math.min(piece, input.length - at)), 0, feed);
        }
        return sink.gotFrames(feed);
    }
}
