package org.cortiloop.server.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.replay.Verification;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A server as the Debian service starts it, with its token in a variable, and the record of who commanded it. */
@org.junit.jupiter.api.condition.DisabledOnOs(org.junit.jupiter.api.condition.OS.WINDOWS)
class SendersTest {
    private static final String TOKEN = "0123456789abcdef0123456789abcdef";

    @TempDir
    Path folder;

    private final HttpClient client = HttpClient.newHttpClient();
    private URI root;

    @Test
    void theTokenGuardsLoopbackAndEachCommandRecordsItsTimeAndSender() throws Exception {
        Path token = Files.writeString(folder.resolve("token"), TOKEN);
        Path protocol = Files.writeString(folder.resolve("p.yaml"), """
                amplifier: {driver: simulated}
                features: {channels: G36, bandsHz: [[18, 22]]}
                """);
        Instant before = Instant.now();
        Cli.Result ended;
        try (Cli.Child server = Cli.start(
                List.of("env", "CORTILOOP_TOKEN_FILE=" + token),
                Cli.QUICK_START,
                "run",
                protocol,
                "--port",
                0,
                "--no-warm-up",
                "--out",
                folder.resolve("s"))) {
            root = URI.create(server.awaitOutput("http://127.0.0.1:\\d+/"));
            assertThat(ask("POST", "api/v1/start", "", "Accept", "*/*").statusCode())
                    .isEqualTo(401);
            String cookie = ask("GET", "?token=" + TOKEN, "", "Accept", "*/*")
                    .headers()
                    .firstValue("set-cookie")
                    .orElseThrow();
            assertThat(cookie).doesNotContain("Secure", "__Host-");
            String[] script = {"Authorization", "Bearer " + TOKEN};
            String[] page = {"Cookie", cookie.split(";", -1)[0], "Origin", "http://" + root.getAuthority()};
            while (ask("POST", "api/v1/changes", "{\"feedback.consecutive\": 3}", script)
                            .statusCode()
                    == 409) {
                Thread.sleep(50);
            }
            ask("POST", "api/v1/start", "", page);
            ask("POST", "api/v1/notes", "{\"text\": \"Awake\"}", script);
            ask("POST", "api/v1/stop", "", page);
            while (!Files.exists(folder.resolve("s/events.jsonl"))
                    || !Files.readString(folder.resolve("s/events.jsonl")).contains("\"stop\"")) {
                Thread.sleep(50);
            }
            ended = server.interrupt();
        }
        try (Session session = Session.open(folder.resolve("s"))) {
            List<Event> commands = session.events().stream()
                    .filter(event -> event.origin() == Event.Origin.OPERATOR || event.is(Event.END))
                    .toList();
            assertThat(commands)
                    .map(event -> event.type() + " " + event.text("via") + " " + event.text("peer"))
                    .containsExactly(
                            "change api 127.0.0.1",
                            "start console 127.0.0.1",
                            "note api 127.0.0.1",
                            "stop console 127.0.0.1",
                            "end commandLine ");
            assertThat(commands)
                    .allSatisfy(event -> assertThat(
                                    OffsetDateTime.parse(event.text("at")).toInstant())
                            .isBetween(before, Instant.now()));
            assertThat(ended.out()).contains(Verification.of(session).seal().hash());
        }
    }

    private HttpResponse<String> ask(String method, String path, String body, String... headers) throws Exception {
        return client.send(
                HttpRequest.newBuilder(URI.create(root + path))
                        .headers(headers)
                        .method(method, HttpRequest.BodyPublishers.ofString(body))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }
}
