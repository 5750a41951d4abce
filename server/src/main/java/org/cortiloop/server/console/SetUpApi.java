package org.cortiloop.server.console;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.feedback.web.Request;
import org.cortiloop.feedback.web.Response;
import org.cortiloop.server.console.bedside.Bedside;
import org.cortiloop.server.console.bedside.DataFolder;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.cortiloop.server.engine.protocol.Caution;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.Demonstrable;
import org.cortiloop.server.engine.protocol.ParadigmType;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.settings.Node;
import org.cortiloop.server.engine.settings.NodeParser;
import org.cortiloop.server.engine.settings.SettingsForm;

/** Participants, protocols and their forms, and the look at an amplifier before a session. */
final class SetUpApi {
    private final Bedside bedside;
    private final DataFolder data;

    SetUpApi(Bedside bedside, DataFolder data) {
        this.bedside = bedside;
        this.data = data;
    }

    void addTo(Api api) {
        api.slow("GET", "/forms", request -> forms())
                .slow("GET", "/paradigms", request -> ParadigmViews.describe())
                .slow("GET", "/participants", request -> Map.of("participants", data.participants()))
                .slow(
                        "POST",
                        "/participants",
                        request -> Api.json(201, Map.of("code", data.addParticipant(Api.textIn(request, "code")))))
                .slow("GET", "/protocols", request -> protocols())
                .slow(
                        "GET",
                        "/protocols/{name}",
                        request -> Protocols.toJson(Protocol.read(data.protocol(request.path("name")))
                                .toYaml()))
                .slow("PUT", "/protocols/{name}", this::save)
                .slow("POST", "/check", this::check)
                .slow("POST", "/preview", this::preview)
                .slow("DELETE", "/preview", request -> {
                    bedside.endPreview();
                    return Map.of("ended", true);
                });
    }

    private static Stream<ParadigmType<?>> paradigms() {
        return ParadigmType.all().values().stream();
    }

    private static Map<String, Object> forms() {
        Map<String, Object> drivers = new TreeMap<>();
        AmplifierDriver.all()
                .forEach((name, driver) -> drivers.put(
                        name,
                        Map.of(
                                "description",
                                driver.description(),
                                "fields",
                                SettingsForm.fieldsOf(driver.settingsType()))));
        Map<String, Object> paradigms = new TreeMap<>();
        paradigms().forEach(type -> paradigms.put(type.name(), SettingsForm.fieldsOf(type.settingsType())));
        Map<String, Object> unused = new TreeMap<>();
        paradigms()
                .forEach(type ->
                        unused.put(type.name(), SettingsForm.unusedOf(type.settingsType(), CommonSettings.class)));
        Map<String, String> patients = new TreeMap<>();
        Demonstrable.all()
                .forEach(type -> patients.put(
                        type.name(),
                        type.demoPatient(PatientSettings.of(64, 1, 1)).patient()));
        return Map.of(
                "patients",
                patients,
                "common",
                SettingsForm.fieldsOf(CommonSettings.class),
                "paradigms",
                paradigms,
                "unused",
                unused,
                "drivers",
                drivers);
    }

    private Map<String, Object> protocols() throws IOException {
        return Map.of(
                "saved",
                data.protocols(),
                "presets",
                ParadigmViews.presets(),
                "folder",
                data.root().toAbsolutePath().normalize().resolve("protocols").toString());
    }

    private Map<String, Object> save(Request request) throws IOException {
        String yaml = Protocols.checked(request, bedside, false).toYaml();
        return Map.of("name", data.saveProtocol(request.path("name"), yaml, Api.flag(request, "replace")));
    }

    private Map<String, Object> check(Request request) throws IOException {
        bedside.requireNoRun();
        Protocol protocol = Protocols.checked(request, bedside, false);
        List<String> warnings = new ArrayList<>(protocol.warnings());
        List<Caution> cautions = new ArrayList<>(Caution.about(protocol));
        Caution.aboutPlayback(protocol).ifPresent(caution -> {
            warnings.add(caution.message());
            cautions.add(caution);
        });
        return Map.of("protocol", Protocols.toJson(protocol.toYaml()), "warnings", warnings, "cautions", cautions);
    }

    private Response preview(Request request) {
        Node body = NodeParser.parse(request.body(), null);

        bedside.preview(
                AmplifierChoice.read(body.entries().getOrDefault("amplifier", new Node(null, 0, "amplifier", null))));

        return Api.json(202, Map.of("accepted", "preview"));
    }
}
