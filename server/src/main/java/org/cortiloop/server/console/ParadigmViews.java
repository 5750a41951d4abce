package org.cortiloop.server.console;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.cortiloop.drivers.plugin.Plugins;
import org.cortiloop.server.engine.protocol.Appearance;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.ParadigmType;

/** All that the pages know of the paradigms: what each declares in its {@link Appearance}. */
final class ParadigmViews {
    private ParadigmViews() {}

    /** The answer of {@code /api/v1/paradigms}. */
    static Map<String, Object> describe() {
        Map<String, Object> paradigms = new TreeMap<>();
        ParadigmType.all().forEach((name, type) -> paradigms.put(name, describe(type.appearance())));
        return Map.of("default", CommonSettings.DEFAULT_PARADIGM, "paradigms", paradigms);
    }

    /** In the order in which the paradigms are registered, but with those last that bring their own amplifier. */
    static List<Map<String, Object>> presets() throws IOException {
        List<Map<String, Object>> usual = new ArrayList<>();
        List<Map<String, Object>> withAmplifier = new ArrayList<>();
        for (ParadigmType<?> type : Plugins.<ParadigmType<?>>inOrder(ParadigmType.class, ParadigmType::name)) {
            String head = type.name().equals(CommonSettings.DEFAULT_PARADIGM) ? "" : "paradigm: " + type.name() + "\n";
            for (Appearance.Preset preset : type.appearance().presets()) {
                JsonNode protocol = Protocols.toJson(head + preset.yaml());
                (protocol.has("amplifier") ? withAmplifier : usual)
                        .add(Map.of(
                                "name",
                                preset.name(),
                                "title",
                                preset.title(),
                                "description",
                                preset.description(),
                                "protocol",
                                protocol));
            }
        }
        usual.addAll(withAmplifier);
        return usual;
    }

    private static Map<String, Object> describe(Appearance appearance) {
        return Map.of(
                "title", appearance.title(),
                "phases", appearance.phases(),
                "picture", appearance.picture().name(),
                "panels",
                        appearance.panels().stream()
                                .sorted()
                                .map(panel -> panel.name().toLowerCase(Locale.ROOT))
                                .toList(),
                "report", appearance.report(),
                "firstSections", appearance.firstSections());
    }
}
