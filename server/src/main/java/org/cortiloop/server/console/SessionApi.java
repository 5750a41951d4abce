package org.cortiloop.server.console;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cortiloop.feedback.web.Request;
import org.cortiloop.feedback.web.Response;
import org.cortiloop.server.console.bedside.Bedside;
import org.cortiloop.server.console.bedside.DataFolder;
import org.cortiloop.server.console.bedside.NotNow;
import org.cortiloop.server.console.bedside.OpenSession;
import org.cortiloop.server.engine.core.Alarm;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Folders;
import org.jspecify.annotations.Nullable;

/** Opens, steers and ends the session. */
final class SessionApi {
    private final Bedside bedside;
    private final DataFolder data;

    SessionApi(Bedside bedside, DataFolder data) {
        this.bedside = bedside;
        this.data = data;
    }

    void addTo(Api api) {
        api.slow("POST", "/session", this::open)
                .slow("GET", "/session", request -> describe(bedside.session()))
                .slow(
                        "DELETE",
                        "/session",
                        request -> bedside.endSession(Api.senderOf(request)) ? Map.of("ended", true) : accepted("end"))
                .slow(
                        "GET",
                        "/evoked",
                        request -> bedside.session()
                                .evoked()
                                .orElseThrow(() -> new NotNow("This session's paradigm averages no responses."))
                                .view(request.query("channel")
                                        .filter(name -> !name.isEmpty())
                                        .orElse(null)))
                .slow("POST", "/changes", this::change)
                .quick(
                        "GET",
                        "/notes",
                        request -> Map.of(
                                "notes",
                                bedside.latest() instanceof OpenSession session
                                        ? session.course().notes()
                                        : List.of()))
                .quick("POST", "/notes", request -> {
                    bedside.session().note(Api.textIn(request, "text"), Api.senderOf(request));
                    return accepted(Event.NOTE);
                });
        for (String command : List.of(Event.START, Event.PAUSE, Event.RESUME, Event.STOP, Alarm.RELEARN)) {
            api.quick("POST", "/" + command, request -> {
                bedside.session().command(command, Api.senderOf(request));
                return accepted(command);
            });
        }
    }

    private Response open(Request request) throws IOException {
        boolean start = Api.flag(request, "start");
        bedside.requireFree();
        Protocol given = Protocols.checked(request, bedside, true);
        Protocol protocol = given.withValue(
                "participant", data.addParticipant(given.common().participant()));
        Path folder = protocol.common().loop().recording()
                ? data.freshSession(protocol.common().participant())
                : null;
        try {
            bedside.launch(protocol, folder, start, Api.senderOf(request));
        } catch (IOException | RuntimeException e) {
            Folders.deleteIfEmpty(folder);
            throw e;
        }
        return accepted("session");
    }

    private Map<String, Object> change(Request request) throws IOException {
        Map<String, @Nullable Object> settings = Api.objectIn(request);
        bedside.change(settings, Api.senderOf(request));
        return describe(bedside.session());
    }

    private static Map<String, Object> describe(OpenSession session) throws IOException {
        return Map.of("protocol", Protocols.toJson(session.protocol().toYaml(session.choice())));
    }

    private static Response accepted(String what) {
        return Api.json(202, Map.of("accepted", what));
    }
}
