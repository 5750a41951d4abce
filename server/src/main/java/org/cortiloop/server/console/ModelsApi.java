package org.cortiloop.server.console;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cortiloop.feedback.web.Request;
import org.cortiloop.feedback.web.Response;
import org.cortiloop.server.console.bedside.Bedside;
import org.cortiloop.server.console.bedside.DataFolder;
import org.cortiloop.server.console.bedside.ModelShelf;
import org.cortiloop.server.console.bedside.TrainingRun;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.engine.protocol.ParadigmType;
import org.cortiloop.server.engine.settings.NodeParser;
import org.cortiloop.server.engine.settings.SettingsReader;

/** Trains a participant's decoders on their sessions, and hands out each one's report and protocol. */
final class ModelsApi {
    private static final String MODELS = "/participants/{code}/models";

    /** The body that orders a training. */
    record Order(String kind, List<String> sessions) {}

    private final Bedside bedside;
    private final ModelShelf shelf;

    ModelsApi(Bedside bedside, DataFolder data) {
        this.bedside = bedside;
        shelf = new ModelShelf(data);
    }

    void addTo(Api api) {
        api.slow("GET", MODELS, request -> {
                    bedside.requireNoRun();
                    return Map.of("models", shelf.list(request.path("code")), "kinds", kinds());
                })
                .slow("POST", MODELS, this::train)
                .slow(
                        "GET",
                        MODELS + "/{id}/report",
                        request -> HistoryApi.page(shelf.report(request.path("code"), request.path("id"))))
                .slow("GET", MODELS + "/{id}/protocol", request -> {
                    bedside.requireNoRun();
                    return Protocols.toJson(shelf.protocol(request.path("code"), request.path("id"))
                            .toYaml());
                })
                .quick("GET", "/training", request -> training().state())
                .quick("DELETE", "/training", request -> {
                    training().cancel();
                    return Api.json(202, Map.of("accepted", "cancel"));
                });
    }

    private Response train(Request request) throws IOException {
        Order order = SettingsReader.read(NodeParser.parse(request.body(), null), Order.class);
        bedside.train(shelf, request.path("code"), order.kind(), order.sessions());
        return Api.json(202, Map.of("accepted", "training"));
    }

    private TrainingRun training() throws NoSuchFileException {
        TrainingRun latest = bedside.training();
        if (latest == null) {
            throw new NoSuchFileException("training", null, "No model has been trained since Cortiloop started.");
        }
        return latest;
    }

    /** For each paradigm, what its sessions can train. */
    private static Map<String, Object> kinds() {
        Map<String, Object> kinds = new TreeMap<>();
        for (String paradigm : ParadigmType.all().keySet()) {
            kinds.put(
                    paradigm,
                    ModelShelf.kindsFor(paradigm).stream()
                            .map(name -> Map.of(
                                    "name",
                                    name,
                                    "title",
                                    ModelKind.named(name).title(),
                                    "description",
                                    ModelKind.named(name).description()))
                            .toList());
        }
        return kinds;
    }
}
