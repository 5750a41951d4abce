package org.cortiloop.server.engine.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.deploy.ExampleProtocols;
import org.cortiloop.server.engine.protocol.Demonstrable;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Python's jsonschema and PyYAML stand in for a user's editor. */
class ProtocolSchemaTest {
    private static final String VALIDATE = """
            import json, sys, jsonschema, yaml
            schema, texts = (json.load(open(name)) for name in sys.argv[1:])
            jsonschema.Draft7Validator.check_schema(schema)
            validator = jsonschema.Draft7Validator(schema)
            print(json.dumps([
                ' | '.join(f'{".".join(map(str, error.path))}: {error.message}' for error in validator.iter_errors(yaml.safe_load(text)))
                for text in texts]))
            """;
    private static final String FEATURES = "features: {channels: [C3], bandsHz: [[18, 22]]}\n";
    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    Path folder;

    @Test
    void itTakesWhatCortiloopTakesAndWrites() throws IOException {
        List<String> texts = new ArrayList<>(List.of(
                FEATURES + "signal:\nparticipant: 7",
                "features: {channels: all, bandsHz: [[18, 22]]}\nfeedback: {udp: {to: '127.0.0.1:20321'}}",
                FEATURES + "signal: {reference: laplacian, neighbours: {C3: [C1, C5]}}"));
        for (Path file : Stream.concat(ExampleProtocols.papers().stream(), ExampleProtocols.amplifiers().stream())
                .toList()) {
            texts.add(Files.readString(file));
        }
        Demonstrable.all().forEach(type -> texts.add("paradigm: " + type.name() + "\n" + type.demoProtocol()));
        // As a session stores each, with every default filled in.
        for (String text : List.copyOf(texts)) {
            Protocol protocol = Protocol.parse(text);
            texts.add(protocol.toYaml(protocol.common().amplifier() == null ? null : protocol.amplifier()));
        }
        assertThat(errorsIn(texts)).hasSize(texts.size()).containsOnly("");
    }

    @Test
    void itRefusesWhatCortiloopRefusesAndNamesTheKey() throws IOException {
        String sweep = Files.readString(ExampleProtocols.papers().stream()
                .filter(file -> file.toString().contains("intensity"))
                .findFirst()
                .orElseThrow());
        Map<String, String> expected = new LinkedHashMap<>();
        expected.put(FEATURES + "trails: {}", "'trails' was unexpected");
        expected.put(FEATURES + "paradigm: motor", "paradigm: 'motor' is not one of");
        expected.put(FEATURES + "speller: {text: HI}", "'speller' was unexpected");
        expected.put("paradigm: p300-speller\nspeller: {repetitions: 0}", "speller.repetitions: 0 is less");
        expected.put("features: {channels: [C3]}", "'bandsHz' is a required");
        expected.put("features: {channels: [C3], bandsHz: [[18, 22 Hz]]}", "features.bandsHz.0.1: ");
        expected.put(FEATURES + "trials: {count: 2.5}", "trials.count: 2.5 is not of type 'integer'");
        expected.put(FEATURES + "trials: {count: }", "trials.count: None");
        expected.put(FEATURES + "trials: 10", "trials: 10 is not of type 'object'");
        expected.put(FEATURES + "loop: {bufferS: 601}", "loop.bufferS: 601 is greater");
        expected.put(FEATURES + "loop: {warmUp: maybe}", "loop.warmUp: 'maybe'");
        expected.put(FEATURES + "normalizer: {baseline: both}", "normalizer.baseline: 'both' is not one of");
        expected.put(FEATURES + "feedback: {udp: [{format: json}]}", "'to' is a required");
        expected.put(FEATURES + "amplifier: {port: 1}", "'driver' is a required");
        expected.put(FEATURES + "amplifier: {driver: brainamp}", "amplifier.driver: 'brainamp'");
        expected.put(FEATURES + "amplifier: {driver: dsi-serial}", "'port' is a required");
        expected.put(FEATURES + "amplifier: {driver: simulated, host: here}", "'host' was unexpected");
        expected.put(sweep.replaceAll("  limits.*", ""), "'limits' is a required");
        expected.put(
                sweep.replace("stimulator: {driver: simulated", "stimulator: {driver: simulated, bridge: b"),
                "'bridge' was unexpected");

        Iterator<String> errors = errorsIn(List.copyOf(expected.keySet())).iterator();
        expected.forEach((text, error) -> {
            assertThat(errors.next()).as(text).contains(error);
            assertThatThrownBy(() -> Protocol.parse(text).amplifier(), text)
                    .isInstanceOf(InputException.class)
                    .hasMessageNotContaining("A live run needs");
        });
    }

    private List<String> errorsIn(List<String> protocols) throws IOException {
        Path schema = Files.writeString(
                folder.resolve("schema.json"), Cli.json("schema").toString());
        Path texts = Files.writeString(folder.resolve("texts.json"), JSON.writeValueAsString(protocols));
        Prerequisites.python("yaml", "");
        return List.of(JSON.readValue(Prerequisites.python("jsonschema", VALIDATE, schema, texts), String[].class));
    }
}
