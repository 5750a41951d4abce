package org.cortiloop.server.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.dsp.testing.SparePort;
import org.cortiloop.feedback.web.Access;
import org.cortiloop.feedback.web.Routes;
import org.cortiloop.feedback.web.WebServer;
import org.cortiloop.server.console.bedside.Bedside;
import org.cortiloop.server.console.bedside.DataFolder;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.practice.Practice;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.testing.Cli;

/** A console on a free port, and a client whose every answer is held against the OpenAPI file. */
final class Served implements AutoCloseable {
    /** A loaded machine must not make the signal late or the recorder fall behind. */
    static final String LOOP = "loop: {warmUp: false, staleMs: 20000, bufferS: 120}\n";

    static final String FEEDBACK = LOOP + "participant: P01\nfeatures: {channels: [G36], bandsHz: [[18, 22]]}\n";

    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    final Bedside bedside = new Bedside(false, warning -> {});
    final Routes routes;
    final WebServer server;
    final Set<String> succeeded = new TreeSet<>();

    Served(Path data) {
        routes = Console.routes(bedside, new DataFolder(data), Access.LOCAL);
        server = WebServer.start(new InetSocketAddress("127.0.0.1", SparePort.next()), routes);
    }

    /** Takes a request such as {@code "GET /status"}; a path that is not the API's begins with two slashes. */
    HttpResponse<byte[]> send(String request, String body, int expected) throws IOException, InterruptedException {
        String[] words = request.split(" ");
        URI address = server.uri().resolve(words[1].startsWith("//") ? words[1].substring(1) : "/api/v1" + words[1]);
        HttpResponse<byte[]> response = CLIENT.send(
                HttpRequest.newBuilder(address)
                        .method(words[0], HttpRequest.BodyPublishers.ofString(body))
                        .build(),
                HttpResponse.BodyHandlers.ofByteArray());
        String operation = OpenApi.check(words[0], response);
        assertThat(response.statusCode())
                .as("%s: %s", request, new String(response.body(), StandardCharsets.UTF_8))
                .isEqualTo(expected);
        if (expected < 300) {
            succeeded.add(operation);
        }
        return response;
    }

    JsonNode json(String request, String body, int expected) throws IOException, InterruptedException {
        return Api.JSON.readTree(send(request, body, expected).body());
    }

    JsonNode get(String path) throws IOException, InterruptedException {
        return json("GET " + path, "", 200);
    }

    void command(String name, String stage) throws IOException, InterruptedException {
        send("POST /" + name, "", 202);
        awaitStage(stage);
    }

    JsonNode awaitStage(String stage) {
        return await(
                "the stage " + stage, status -> status.get("stage").asText().equals(stage));
    }

    JsonNode await(String what, Predicate<JsonNode> condition) {
        return Await.value(what, () -> Optional.of(get("/status")).filter(condition));
    }

    /** The latest session's folder. */
    Path folder() throws IOException, InterruptedException {
        return Path.of(get("/status").at("/summary/session").asText());
    }

    /** Writes a session in which the simulated patient copies BRAIN. */
    static void calibrateSpeller(Path folder) throws IOException {
        Practice.run(
                Protocol.parse(
                        "paradigm: p300-speller\nparticipant: P01\nspeller: {text: BRAIN, repetitions: 10}\n" + LOOP),
                PatientSettings.of(64, 1, 1).as("spelling"),
                600,
                folder);
    }

    static void assertVerifies(Path session) {
        JsonNode verdict = Cli.json("verify", session);
        assertThat(verdict.get("identical").asBoolean()
                        && verdict.get("complete").asBoolean())
                .as("%s", verdict)
                .isTrue();
    }

    static List<Event> events(Path folder, String type) throws IOException {
        try (Session session = Session.open(folder)) {
            return session.events().stream().filter(event -> event.is(type)).toList();
        }
    }

    @Override
    public void close() {
        server.close();
        bedside.close();
    }
}
