package org.cortiloop.server.cli;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.cortiloop.dsp.input.InputException;

/** Checks port numbers from the command line. */
public final class Ports {
    private Ports() {}

    public static int checked(String flag, int port) {
        if (port < 0 || port > 65_535) {
            throw new InputException(flag + " must be from 1 to 65535, or 0 for any free port, not " + port + ".");
        }
        return port;
    }

    static InetSocketAddress loopback(String flag, int port) {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), checked(flag, port));
    }
}
