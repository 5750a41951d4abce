package org.cortiloop.server.console;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.web.Access;
import org.cortiloop.feedback.web.Peer;
import org.cortiloop.feedback.web.Response;
import org.cortiloop.feedback.web.Routes;
import org.cortiloop.server.console.bedside.Bedside;
import org.cortiloop.server.console.bedside.Connection;
import org.cortiloop.server.console.bedside.NotNow;
import org.cortiloop.server.console.scope.Scope;
import org.cortiloop.server.console.scope.Viewer;
import org.jspecify.annotations.Nullable;

/** What only looks: the status, the live view, the channels, and the routes for monitoring. */
final class Monitoring {
    private static final long UPDATE_EVERY_MS = 100;
    private static final long STATUS_EVERY_NS = 1_000_000_000;

    private final Bedside bedside;
    private final String patientPath;
    // These belong to the web server's thread. All clients share one status, since garbage ends in a pause of the loop.
    private @Nullable ByteBuffer message;
    private byte[] status = new byte[0];
    private int statusPrint;
    private long statusNs;

    Monitoring(Bedside bedside, Access access) {
        this.bedside = bedside;
        patientPath = access.patientPath();
    }

    void addTo(Routes routes, Api api) {
        api.quick("GET", "/status", request -> Status.of(bedside, patientPath))
                .quick("GET", "/channels", request -> channels())
                .slow("GET", "/quality", request -> quality());
        routes.webSocket(Api.ROOT + "/live", this::watch)
                .get("/health", this::health)
                .get("/metrics", () -> Response.of(200, "text/plain; version=0.0.4; charset=utf-8", bedside.metrics()));
    }

    private void watch(Peer client) {
        if (message == null) {
            message = ByteBuffer.allocate(Viewer.MAX_MESSAGE_BYTES);
        }
        Viewer viewer = new Viewer(client, message);
        AtomicReference<byte[]> sent = new AtomicReference<>(new byte[0]);
        client.every(UPDATE_EVERY_MS, () -> {
            if (client.keepsUp() && sent.getAndSet(freshStatus()) != status) {
                client.sendText(status);
            }
            viewer.update(scope());
        });
    }

    private byte[] freshStatus() {
        int print = Status.fingerprint(bedside);
        if (status.length == 0 || print != statusPrint || System.nanoTime() - statusNs > STATUS_EVERY_NS) {
            statusPrint = print;
            statusNs = System.nanoTime();
            status = Api.bytes(Status.of(bedside, patientPath));
        }
        return status;
    }

    private @Nullable Scope scope() {
        Connection connection = bedside.connection();
        return connection == null ? null : connection.scope();
    }

    private Map<String, Object> channels() {
        Scope scope = scope();
        List<Channel> channels =
                scope == null ? List.of() : scope.stream().layout().channels();
        return Map.of(
                "channels",
                channels.stream()
                        .map(channel -> Map.of(
                                "name",
                                ChannelLayout.plain(channel.name()),
                                "unit",
                                channel.unit(),
                                "kind",
                                channel.kind().label(),
                                "kindSource",
                                channel.kindSource().label(),
                                "bad",
                                channel.bad(),
                                "brain",
                                channel.isBrain()))
                        .toList());
    }

    private Map<String, Object> quality() {
        Scope scope = scope();
        List<Map<String, Object>> channels = scope == null ? List.of() : scope.measureQuality();
        if (channels.isEmpty()) {
            throw new NotNow("No signal is arriving; connect an amplifier first.");
        }
        return Map.of("channels", channels);
    }

    /** Answers 200 whenever the server does, since restarting it would mend no amplifier. */
    private Response health() {
        Connection connection = bedside.connection();
        boolean streaming = connection != null && connection.amplifier().state() == AmplifierStatus.State.STREAMING;
        return Api.json(
                200, Map.of("status", streaming ? "ok" : "waiting", "amplifier", Status.amplifierOf(connection)));
    }
}
