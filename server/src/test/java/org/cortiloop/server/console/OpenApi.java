package org.cortiloop.server.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Holds answers against openapi.yaml. Where that lists an object's keys, no other may appear. */
final class OpenApi {
    private static final JsonNode FILE = read();

    private OpenApi() {}

    static Set<String> operations() {
        Set<String> all = new TreeSet<>();
        FILE.get("paths")
                .properties()
                .forEach(path -> path.getValue().fieldNames().forEachRemaining(method -> {
                    if (!method.equals("parameters")) {
                        all.add(method.toUpperCase(Locale.ROOT) + " " + path.getKey());
                    }
                }));
        return all;
    }

    /** Returns the operation that the request was. */
    static String check(String method, HttpResponse<byte[]> response) throws IOException {
        String path = FILE.get("paths")
                .propertyStream()
                .map(Map.Entry::getKey)
                .filter(template -> response.uri().getRawPath().matches(template.replaceAll("\\{\\w+}", "[^/]+")))
                .findFirst()
                .orElseThrow();
        String operation = method + " " + path;
        JsonNode answer = resolved(FILE.get("paths")
                .get(path)
                .path(method.toLowerCase(Locale.ROOT))
                .path("responses")
                .path(String.valueOf(response.statusCode())));
        JsonNode content = answer.path("content")
                .get(response.headers().firstValue("content-type").orElseThrow().split(";")[0]);
        assertThat(content)
                .as(
                        "the description of %s, answering %d with %s",
                        operation, response.statusCode(), new String(response.body(), StandardCharsets.UTF_8))
                .isNotNull();
        if (content.has("schema")) {
            check(operation, content.get("schema"), Api.JSON.readTree(response.body()));
        }
        return operation;
    }

    private static void check(String place, JsonNode given, JsonNode value) {
        JsonNode schema = resolved(given);
        if (value.isNull() && schema.path("nullable").asBoolean()) {
            return;
        }
        String type = schema.get("type").asText();
        assertThat(
                        type.equals("integer")
                                ? value.isIntegralNumber()
                                : value.getNodeType().name().equalsIgnoreCase(type))
                .as("%s is %s: %s", place, type, value)
                .isTrue();
        if (schema.has("enum")) {
            assertThat(schema.get("enum")).as(place).contains(value);
        }
        schema.path("required")
                .forEach(key -> assertThat(value.has(key.asText()))
                        .as("%s has %s", place, key)
                        .isTrue());
        if (value.isArray()) {
            value.forEach(item -> check(place + "[]", schema.get("items"), item));
        } else if (schema.has("properties") || schema.has("additionalProperties")) {
            value.properties().forEach(entry -> {
                JsonNode inner = schema.has("properties")
                        ? schema.get("properties").get(entry.getKey())
                        : schema.get("additionalProperties");
                assertThat(inner)
                        .as("the description of %s.%s", place, entry.getKey())
                        .isNotNull();
                check(place + "." + entry.getKey(), inner, entry.getValue());
            });
        }
    }

    private static JsonNode resolved(JsonNode node) {
        return node.has("$ref") ? FILE.requiredAt(node.get("$ref").asText().substring(1)) : node;
    }

    private static JsonNode read() {
        try (InputStream in = Console.class.getResourceAsStream("openapi.yaml")) {
            return new YAMLMapper().readTree(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
