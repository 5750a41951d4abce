package org.cortiloop.server.console;

import java.util.Map;
import java.util.Optional;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.feedback.guard.Refusal;
import org.cortiloop.feedback.web.Peer;
import org.cortiloop.feedback.web.Request;
import org.cortiloop.feedback.web.Routes;
import org.cortiloop.server.console.bedside.Bedside;
import org.cortiloop.server.console.bedside.NotNow;
import org.cortiloop.server.console.bedside.OpenSession;
import org.cortiloop.server.live.stimulation.Stimulation;

/** Arms and stops the stimulator. No handler here waits for the loop or for another request. */
final class StimulationApi {
    private static final long UPDATE_EVERY_MS = 250;
    private static final String BY_OPERATOR = "The operator stopped stimulation.";

    private final Bedside bedside;

    StimulationApi(Bedside bedside) {
        this.bedside = bedside;
    }

    void addTo(Routes routes, Api api) {
        api.quick("GET", "/stimulation", request -> status().orElseThrow(StimulationApi::none))
                .quick("POST", "/stimulation/arm", this::arm)
                .quick("POST", "/stimulation/stop", request -> {
                    current().ifPresent(stimulation -> stimulation.disarm(BY_OPERATOR, Api.senderOf(request)));
                    return Map.of("armed", false);
                });
        routes.webSocket(Api.ROOT + "/stimulation/watch", this::watch);
    }

    private Map<String, Object> arm(Request request) {
        Stimulation stimulation = required();
        try {
            stimulation.arm(Api.flag(request, "acknowledge"), Api.senderOf(request));
        } catch (Refusal refusal) {
            throw new NotNow(Words.reason(refusal));
        }
        return status().orElseThrow(StimulationApi::none);
    }

    /** An open socket proves little, since a pulled cable closes none. A console counts while it keeps answering. */
    private void watch(Peer console) {
        console.onText(text -> current().ifPresent(stimulation -> {
            if (text.equals("watching")) {
                stimulation.onConsoleSeen();
            } else if (text.equals("stop")) {
                stimulation.disarm(BY_OPERATOR, Api.senderOf(console.request()));
            }
        }));
        console.every(UPDATE_EVERY_MS, () -> console.sendText(Api.bytes(status().orElse(Map.of()))));
    }

    private Optional<Stimulation> current() {
        return bedside.connection() instanceof OpenSession session ? session.stimulation() : Optional.empty();
    }

    private Stimulation required() {
        return current().orElseThrow(StimulationApi::none);
    }

    /** The outlook is that of the protocol as it has been changed. */
    private Optional<Map<String, Object>> status() {
        if (!(bedside.connection() instanceof OpenSession session)) {
            return Optional.empty();
        }
        return session.stimulation().map(stimulation -> {
            Map<String, Object> status = stimulation.status();
            status.put("outlook", session.protocol().stimulationOutlook().orElseThrow());
            return status;
        });
    }

    private static NotNow none() {
        return new NotNow("No session with stimulation is open.");
    }
}
