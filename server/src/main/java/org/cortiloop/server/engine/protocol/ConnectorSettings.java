package org.cortiloop.server.engine.protocol;

import java.net.InetSocketAddress;
import java.util.List;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.feedback.udp.UdpTarget;

/**
 * The protocol's {@code connector} section. Names match in any letter case, and may hold {@code *} and {@code ?}.
 *
 * @param listen {@code host:port} of this machine
 * @param states those that are taken: each change of one becomes a marker such as {@code Grip=3}
 * @param markers the names of which each line becomes a marker, whatever its number
 */
public record ConnectorSettings(
        @Setting(fallback = "\"127.0.0.1:20320\"") String listen,
        @Setting(fallback = "[]") List<String> states,
        @Setting(fallback = "[]") List<String> markers) {
    public ConnectorSettings {
        listen = new UdpTarget(listen, UdpTarget.Format.BCI2000).to();
        if (states.isEmpty() && markers.isEmpty()) {
            throw InputException.forKey(
                    "connector.states",
                    "The connector would take nothing; list what it may under connector.states or connector.markers.");
        }
    }

    public InetSocketAddress address() {
        return new UdpTarget(listen, UdpTarget.Format.BCI2000).resolve();
    }
}
