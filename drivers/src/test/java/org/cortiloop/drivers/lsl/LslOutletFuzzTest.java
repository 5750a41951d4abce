package org.cortiloop.drivers.lsl;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.cortiloop.dsp.testing.FuzzTarget;
import org.cortiloop.dsp.testing.Parts;

/** What an inlet asks of an outlet, its queries included. */
public final class LslOutletFuzzTest extends FuzzTarget {
    private static final LslOutletFuzzTest TARGET = new LslOutletFuzzTest();

    private Outlet outlet;

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.tryOut(input);
    }

    @Override
    protected List<byte[]> seeds() {
        return Stream.of(
                        "LSL:fullinfo\r\n",
                        "LSL:shortinfo\r\nsession_id='default' and (" + Xml.term("name", "a'b\"//..[")
                                + " or type='EEG')\r\n",
                        "LSL:shortinfo\r\ncount(desc/channels/channel[unit='uV'])=96 and starts-with(//label,'C')\r\n",
                        "LSL:streamfeed/110\r\nHas-IEEE754-Floats: 1\r\nValue-Size: 4 ; bytes\r\n\r\n")
                .map(Parts::bytes)
                .toList();
    }

    @Override
    protected boolean read(byte[] input) throws IOException {
        if (outlet == null) {
            String channel = Xml.branch("channel", Xml.leaf("label", "C3"), Xml.leaf("unit", "uV"));
            // Only samples go through the server, and none are sent.
            outlet = new Outlet(
                    new Outlet.Shape(
                            "Amp",
                            "EEG",
                            "1",
                            ChannelFormat.FLOAT32,
                            96,
                            1000,
                            Xml.branch("channels", channel.repeat(96))),
                    null);
            outlet.describe("here", 1, 2);
        }
        EmbeddedChannel inlet = new EmbeddedChannel();
        try {
            outlet.welcome(inlet);
            inlet.writeInbound(Unpooled.wrappedBuffer(input));
            return inlet.outboundMessages().stream().anyMatch(answer -> !answer.equals(Unpooled.EMPTY_BUFFER));
        } finally {
            inlet.finishAndReleaseAll();
        }
    }
}
