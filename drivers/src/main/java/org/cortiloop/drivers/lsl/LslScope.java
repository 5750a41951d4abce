package org.cortiloop.drivers.lsl;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** How far discovery reaches. Each scope adds to the one before; all but the first broadcast and multicast. */
public enum LslScope {
    MACHINE(0, List.of()),
    LINK(1, List.of("255.255.255.255", "224.0.0.1", "224.0.0.183")),
    /** liblsl's own default. */
    SITE(24, List.of("255.255.255.255", "224.0.0.1", "224.0.0.183", "239.255.172.215"));

    /** The port on which every outlet hears queries. */
    public static final int DISCOVERY_PORT = 16_571;

    static final int FIRST_SERVICE_PORT = 16_572;
    static final int LAST_SERVICE_PORT = 16_603;
    static final String LOOPBACK = "127.0.0.1";

    private final int timeToLive;
    private final String groups;

    LslScope(int timeToLive, List<String> groups) {
        this.timeToLive = timeToLive;
        this.groups = String.join(" ", groups);
    }

    int timeToLive() {
        return timeToLive;
    }

    List<String> groups() {
        return groups.isEmpty() ? List.of() : List.of(groups.split(" "));
    }

    /**
     * Where a query goes, as yet unresolved. A datagram to a host's discovery port reaches only one of its outlets, so
     * with the usual port each host's service ports are asked as well.
     */
    List<InetSocketAddress> destinations(List<String> peers, int port) {
        List<InetSocketAddress> all = new ArrayList<>();
        for (String host :
                Stream.concat(Stream.of(LOOPBACK), peers.stream()).distinct().toList()) {
            all.add(InetSocketAddress.createUnresolved(host, port));
            for (int service = FIRST_SERVICE_PORT; port == DISCOVERY_PORT && service <= LAST_SERVICE_PORT; service++) {
                all.add(InetSocketAddress.createUnresolved(host, service));
            }
        }
        groups().forEach(group -> all.add(InetSocketAddress.createUnresolved(group, port)));
        return all;
    }
}
