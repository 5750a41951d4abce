package org.cortiloop.feedback.udp;

import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;

/**
 * One entry of the protocol's {@code feedback.udp}.
 *
 * @param to {@code host:port}
 */
public record UdpTarget(
        @Setting(help = "The host and port, such as 127.0.0.1:20321.")
        String to,

        @Setting(fallback = "json", help = "Choose bci2000 for a program that was written for its AppConnector.")
        Format format) {
    private static final Pattern HOST_AND_PORT = Pattern.compile("\\[?([^\\s\\[\\]/]+?)]?:(\\d{1,5})");

    /** The form of the datagrams. */
    public enum Format {
        JSON,
        /** The lines of BCI2000's AppConnector. */
        BCI2000
    }

    public UdpTarget {
        parse(to);
    }

    public static UdpTarget json(InetSocketAddress address) {
        return new UdpTarget(address.getAddress().getHostAddress() + ":" + address.getPort(), Format.JSON);
    }

    /** Looks the host up, and throws {@link InputException} if there is none of that name. */
    public InetSocketAddress resolve() {
        InetSocketAddress named = parse(to);
        InetSocketAddress address = new InetSocketAddress(named.getHostString(), named.getPort());
        if (address.isUnresolved()) {
            throw InputException.forValue(
                    to, "The host of the UDP address '" + to + "' is not known; check its spelling.");
        }
        return address;
    }

    private static InetSocketAddress parse(String text) {
        Matcher parts = HOST_AND_PORT.matcher(text);
        int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
        if (port < 1 || port > 65_535) {
            throw InputException.forValue(
                    text,
                    "'" + text
                            + "' is no UDP address; write a host and a port from 1 to 65535, such as \"127.0.0.1:20321\".");
        }
        return InetSocketAddress.createUnresolved(parts.group(1), port);
    }
}
