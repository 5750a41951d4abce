package org.cortiloop.drivers.rda;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.cortiloop.drivers.amplifier.StrictSink;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.FuzzTarget;

/** The bytes of one connection to Recorder. */
public final class RdaFuzzTest extends FuzzTarget {
    private static final RdaFuzzTest TARGET = new RdaFuzzTest();

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.tryOut(input);
    }

    @Override
    protected List<byte[]> seeds() {
        return List.of(connection(false), connection(true));
    }

    private static byte[] connection(boolean sixteenBit) {
        RdaEncoder encoder =
                new RdaEncoder(ChannelLayout.ofVoltages(List.of("C3", "Cz"), 500), channel -> 0.1, sixteenBit);
        ByteBuffer bytes = ByteBuffer.allocate(1024);
        bytes.put(encoder.info())
                .put(encoder.impedances(5))
                .put(encoder.state(1))
                .put(encoder.start());
        for (int block : List.of(7, 8, 11)) {
            bytes.put(encoder.data(block, new float[] {1, 2, 3, 4}, 2, List.of(new Marker(1, 1, "Stimulus", "S  1"))));
        }
        bytes.put(encoder.message(RdaWire.STOP));
        return Arrays.copyOf(bytes.array(), bytes.position());
    }

    @Override
    protected boolean read(byte[] input) throws IOException {
        StrictSink sink = new StrictSink();
        RdaFramer framer = new RdaFramer(new RdaDecoder(sink, new RdaStatus(sink, "here")));
        int piece = 1 + input.length % 61;
        for (int at = 0; at < input.length; at += piece) {
            framer.accept(ByteBuffer.wrap(input, at, Math.min(piece, input.length - at)), 0);
        }
        return sink.gotFrames();
    }
}
