package org.cortiloop.drivers.lsl;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.w3c.dom.Element;

/**
 * A stream that was found.
 *
 * @param host from which its reply came, whatever its XML says
 * @param rateHz 0 for an irregular stream
 * @param info the XML; only the full form has anything under {@code desc}
 */
record FoundStream(
        InetAddress host,
        String name,
        String uid,
        ChannelFormat format,
        int channelCount,
        double rateHz,
        int dataPort,
        int servicePort,
        Element info) {
    static FoundStream parse(String xml, InetAddress host) throws ProtocolException {
        Element info = Xml.parse(xml);
        String uid = Xml.text(info, "uid");
        if (!uid.matches("\\p{Graph}{1,200}")) {
            throw new ProtocolException("its description has no uid");
        }
        return new FoundStream(
                host,
                Xml.text(info, "name"),
                uid,
                ChannelFormat.named(Xml.text(info, "channel_format")),
                (int) number(info, "channel_count", ChannelLayout.MAX_CHANNELS),
                number(info, "nominal_srate", ChannelLayout.MAX_RATE_HZ),
                (int) number(info, "v4data_port", 65_535),
                (int) number(info, "v4service_port", 65_535),
                info);
    }

    String text(String path) {
        return Xml.text(info, path);
    }

    InetSocketAddress dataAddress() {
        return new InetSocketAddress(host, dataPort);
    }

    /** For messages. */
    String title() {
        return "LSL stream '" + name + "' at " + host.getHostAddress();
    }

    private static double number(Element info, String name, double max) throws ProtocolException {
        String text = Xml.text(info, name);
        if (!text.matches("\\d{1,20}(\\.\\d{0,30})?([eE][-+]?\\d{1,3})?") || Double.parseDouble(text) > max) {
            throw new ProtocolException("its " + name + " is '" + text + "', and the limit is " + Words.number(max));
        }
        return Double.parseDouble(text);
    }
}
