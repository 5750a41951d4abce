package org.cortiloop.server.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import org.cortiloop.feedback.web.Request;
import org.cortiloop.server.console.bedside.Bedside;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.cortiloop.server.engine.protocol.Protocol;

/** Protocols as the API takes and gives them. */
final class Protocols {
    private static final YAMLMapper YAML = new YAMLMapper();

    private Protocols() {}

    /** Reads a request's body, and checks it as far as can be: against the signal too, if that amplifier is being previewed. */
    static Protocol checked(Request request, Bedside bedside, boolean needsAmplifier) {

        Protocol protocol = Protocol.parse(request.body());
        protocol.common().feedback().player().check();
        if (needsAmplifier || protocol.common().amplifier() != null) {
            AmplifierChoice<?> choice = protocol.amplifier();
            bedside.layoutOf(choice)
                    .ifPresent(layout -> protocol.createParadigm(layout).close());
        }
        return protocol;
    }

    static JsonNode toJson(String yaml) throws IOException {
        return YAML.readTree(yaml);
    }
}
