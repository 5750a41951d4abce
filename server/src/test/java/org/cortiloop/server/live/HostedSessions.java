package org.cortiloop.server.live;

import java.io.IOException;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.live.host.Host;

/** Lets tests of other packages put a session on a host of their own. */
public final class HostedSessions {
    private HostedSessions() {}

    public static LiveSession open(
            Host host, Protocol protocol, AmplifierChoice<?> choice, Amplifier amplifier, RunOptions options)
            throws IOException {
        return new LiveSession(
                host,
                protocol,
                choice,
                amplifier,
                options,
                new io.micrometer.core.instrument.simple.SimpleMeterRegistry());
    }
}
