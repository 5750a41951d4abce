package org.cortiloop.server.console;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.cortiloop.drivers.export.ExportFormat;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.feedback.web.Request;
import org.cortiloop.feedback.web.Response;
import org.cortiloop.server.analysis.screening.Screening;
import org.cortiloop.server.console.bedside.Bedside;
import org.cortiloop.server.console.bedside.DataFolder;
import org.cortiloop.server.console.bedside.History;
import org.cortiloop.server.engine.settings.NodeParser;
import org.cortiloop.server.engine.settings.SettingsReader;

/** What has been recorded: sessions, their reports and exports, and the screening that leads to a feedback protocol. */
final class HistoryApi {
    private static final String PARTICIPANT = "/participants/{code}";
    private static final String SESSION = PARTICIPANT + "/sessions/{id}";
    /** A report is shown under the console's address, so it may run no script, whatever its file holds. */
    private static final String REPORT_POLICY =
            "sandbox; default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'";

    /** The body that chooses features. */
    record Choice(
            List<String> channels,
            List<List<Double>> bandsHz,
            @Setting(fallback = "-1") int sign) {}

    private final Bedside bedside;
    private final History history;

    HistoryApi(Bedside bedside, DataFolder data) {
        this.bedside = bedside;
        history = new History(data, bedside);
    }

    void addTo(Api api) {
        api.slow(
                        "GET",
                        PARTICIPANT + "/sessions",
                        heavy(request -> Map.of("sessions", history.list(request.path("code")))))
                .slow(
                        "GET",
                        PARTICIPANT + "/progress",
                        heavy(request -> history.progress(request.path("code")).numbers()))
                .slow("GET", PARTICIPANT + "/learned", heavy(this::learned))
                .slow("GET", PARTICIPANT + "/report", heavy(request -> page(history.progress(request.path("code")))))
                .slow("GET", SESSION + "/report", heavy(this::report))
                .slow("GET", SESSION + "/export", heavy(this::export))
                .slow(
                        "GET",
                        SESSION + "/screening",
                        heavy(request -> screening(request).result()))
                .slow(
                        "GET",
                        SESSION + "/protocol",
                        heavy(request -> Protocols.toJson(screening(request).protocol())))
                .slow("POST", SESSION + "/protocol", heavy(this::protocol));
    }

    /** One at a time, never during a run, and leaving no garbage to be collected in the next one. */
    private Api.Handler heavy(Api.Handler handler) {
        return request -> {
            synchronized (history) {
                bedside.requireNoRun();
                try {
                    return handler.answer(request);
                } finally {
                    bedside.collectGarbage();
                }
            }
        };
    }

    private Map<String, Object> learned(Request request) throws IOException {
        History.Sequel sequel = history.sequel(request.path("code")).orElse(null);
        return sequel == null
                ? Map.of()
                : Map.of(
                        "session",
                        sequel.session(),
                        "protocol",
                        Protocols.toJson(sequel.protocol().toYaml()));
    }

    private Screening screening(Request request) throws IOException {
        return history.screening(request.path("code"), request.path("id"), cuesIn(request));
    }

    private Response report(Request request) throws IOException {
        History.Cues cues = cuesIn(request);
        return page(
                cues.move().isEmpty()
                        ? history.report(request.path("code"), request.path("id"))
                        : history.screeningReport(request.path("code"), request.path("id"), cues));
    }

    private static History.Cues cuesIn(Request request) {
        return new History.Cues(
                request.query("move").stream().toList(),
                request.query("rest").stream().toList());
    }

    private JsonNode protocol(Request request) throws IOException {
        Choice choice = SettingsReader.read(NodeParser.parse(request.body(), null), Choice.class);
        return Protocols.toJson(screening(request).protocol(choice.channels(), choice.bandsHz(), choice.sign()));
    }

    private Response export(Request request) throws IOException {
        String asked = request.query("to").orElse("");
        ExportFormat format = Arrays.stream(ExportFormat.values())
                .filter(one -> one.name().equalsIgnoreCase(asked))
                .findFirst()
                .orElseThrow(
                        () -> new InputException("The parameter 'to' must be edf, bdf, brainvision, bids or csv."));
        Path archive = history.export(request.path("code"), request.path("id"), format);
        return Response.download(archive, request.path("code") + "_" + request.path("id") + "_" + asked + ".zip");
    }

    private static Response page(History.Report report) {
        return page(report.html());
    }

    static Response page(String html) {
        return Response.of(200, "text/html", html).with("content-security-policy", REPORT_POLICY);
    }
}
