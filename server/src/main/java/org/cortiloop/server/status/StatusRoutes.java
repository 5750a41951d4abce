package org.cortiloop.server.status;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.feedback.player.Player;
import org.cortiloop.feedback.web.Response;
import org.cortiloop.feedback.web.Routes;
import org.cortiloop.server.core.Event;
import org.cortiloop.server.live.LiveSession;
import org.cortiloop.server.live.SessionState;
import org.cortiloop.server.protocol.Protocol;
import org.jspecify.annotations.Nullable;

/** Shows a live session at {@code /}, {@code /api/v1/}, {@code /metrics} and {@code /health}. */
public final class StatusRoutes {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Protocol protocol;
    private final LiveSession session;
    private final Player player;

    private StatusRoutes(Protocol protocol, LiveSession session, Player player) {
        this.protocol = protocol;
        this.session = session;
        this.player = player;
    }

    public static void add(
            Routes routes, Protocol protocol, LiveSession session, Player player, PrometheusMeterRegistry meters) {
        StatusRoutes status = new StatusRoutes(protocol, session, player);
        routes.resource("/", StatusRoutes.class, "status.html")
                .resource("/status.js", StatusRoutes.class, "status.js")
                .resource("/status.css", StatusRoutes.class, "status.css")
                .get("/api/v1/status", () -> json(200, status.status()))
                .post("/api/v1/start", () -> status.command(Event.START))
                .post("/api/v1/stop", () -> status.command(Event.STOP))
                .get("/health", status::health)
                .get("/metrics", () -> Response.of(200, "text/plain; version=0.0.4; charset=utf-8", meters.scrape()));
    }

    private Map<String, @Nullable Object> status() {
        SessionState state = session.state();
        Map<String, @Nullable Object> status = new LinkedHashMap<>();
        status.put("participant", protocol.common().participant());
        status.put("paradigm", protocol.paradigmType().name());
        status.put("amplifier", amplifier());
        status.put("screens", player.screenCount());
        status.put("warnings", state.warnings());
        status.put("impedancesKohm", state.impedancesKohm());
        SessionState.Progress progress = state.progress();
        status.put("summary", progress == null ? null : progress.summary().toJson());
        status.put("results", progress == null ? "" : progress.summary().resultsText());
        status.put("decision", progress == null ? null : progress.decision());
        return status;
    }

    private Map<String, String> amplifier() {
        AmplifierStatus amplifier = session.state().amplifier();
        return Map.of("state", amplifier.state().name().toLowerCase(Locale.ROOT), "message", amplifier.message());
    }

    /** Answers 200 whenever the server does, since restarting it would mend no amplifier. */
    private Response health() {
        boolean streaming = session.state().amplifier().state() == AmplifierStatus.State.STREAMING;
        return json(200, Map.of("status", streaming ? "ok" : "waiting", "amplifier", amplifier()));
    }

    private Response command(String type) {
        session.command(type);
        return json(202, Map.of("accepted", type));
    }

    private static Response json(int status, Object body) {
        return Response.of(status, "application/json", JSON.valueToTree(body).toString());
    }
}
