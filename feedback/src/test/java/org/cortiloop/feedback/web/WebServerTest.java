package org.cortiloop.feedback.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.cortiloop.dsp.input.InputException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WebServerTest {
    private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);
    private static final String UPGRADE = "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
            + "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n";

    private final AtomicInteger starts = new AtomicInteger();
    private final Broadcast broadcast = new Broadcast();
    private final Routes routes = new Routes()
            .get("/", () -> Response.of(200, "text/plain", "Grüße"))
            .on("POST", "/start", request -> Response.of(200, "text/plain", "start " + starts.incrementAndGet()))
            .webSocket("/live", broadcast);
    private final WebServer server = WebServer.start(ANY_PORT, routes);
    private final String host = "Host: " + server.uri().getAuthority() + "\r\n";

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void answersByPathAndMethod() throws IOException {
        assertThat(ask("GET /?x=%zz", host))
                .startsWith("HTTP/1.1 200")
                .contains("text/plain; charset=utf-8", "content-security-policy: default-src 'self'")
                .endsWith("Grüße");
        assertThat(ask("HEAD /", host)).contains("content-length: 7").endsWith("\r\n\r\n");
        assertThat(ask("GET /other", host)).startsWith("HTTP/1.1 404");
        assertThat(ask("GET /start", host)).startsWith("HTTP/1.1 405").contains("allow: POST");
        assertThat(ask("GET /live", host)).startsWith("HTTP/1.1 400");
        assertThat(ask("POST /start", host + "Origin: http://" + server.uri().getAuthority() + "\r\n"))
                .endsWith("start 1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"localhost", "LOCALHOST:8420", "127.0.0.1:1", "[::1]:8420"})
    void acceptsLoopbackNames(String name) throws IOException {
        assertThat(ask("GET /", "Host: " + name + "\r\n")).startsWith("HTTP/1.1 200");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "other.example", "localhost.example", "127.0.0.1.example", "localhost@other.example"})
    void refusesOtherHosts(String name) throws IOException {
        String header = name.isEmpty() ? "" : "Host: " + name + "\r\n";
        assertThat(ask("POST /start", header)).startsWith("HTTP/1.1 403");
        assertThat(ask("GET /live", header + UPGRADE)).startsWith("HTTP/1.1 403");
        assertThat(starts).hasValue(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"null", "http://other.example", "http://127.0.0.1:1"})
    void refusesOtherOrigins(String origin) throws IOException {
        String headers = host + "Origin: " + origin + "\r\n";
        assertThat(ask("POST /start", headers)).startsWith("HTTP/1.1 403");
        assertThat(ask("GET /live", headers + UPGRADE)).startsWith("HTTP/1.1 403");
        assertThat(starts).hasValue(0);
    }

    @Test
    void refusesOversizedRequests() throws IOException {
        assertThat(ask("POST /start", host + "Content-Length: " + (WebServer.MAX_BODY_BYTES + 1) + "\r\n"))
                .startsWith("HTTP/1.1 413");
        assertThat(ask("POST /start", host + "Padding: " + "x".repeat(9000) + "\r\n"))
                .startsWith("HTTP/1.1 400");
        assertThat(starts).hasValue(0);
    }

    @Test
    void survivesAHandlerThatThrows() throws IOException {
        routes.get("/broken", () -> {
            throw new IllegalStateException("private detail");
        });
        assertThat(ask("GET /broken", host)).startsWith("HTTP/1.1 500").doesNotContain("private detail");
        assertThat(ask("GET /", host)).startsWith("HTTP/1.1 200");
    }

    @Test
    void namesABusyPortAndTheRemedy() {
        int port = server.uri().getPort();
        assertThatThrownBy(() -> WebServer.start(new InetSocketAddress("127.0.0.1", port), routes))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("port " + port, "--port");
    }

    @ParameterizedTest
    @CsvSource({
        "bytes=2-4, 206, bytes 2-4/10, 234",
        "bytes=7-, 206, bytes 7-9/10, 789",
        "bytes=-2, 206, bytes 8-9/10, 89",
        "bytes=8-99, 206, bytes 8-9/10, 89",
        "bytes=10-, 416, bytes */10, ''",
        "'bytes=0-1,4-5', 200, accept-ranges, 0123456789",
        "nonsense, 200, accept-ranges, 0123456789"
    })
    void servesRangesOfAFile(String range, int status, String header, String body, @TempDir Path folder)
            throws IOException {
        Path digits = Files.writeString(folder.resolve("digits"), "0123456789");
        routes.get("/file", () -> Response.file(digits, "video/webm"));
        assertThat(ask("GET /file", host + "Range: " + range + "\r\n"))
                .startsWith("HTTP/1.1 " + status)
                .contains(header)
                .endsWith("\r\n\r\n" + body);
    }

    @Test
    void turnsAwayConnectionsBeyondTheLimit() throws IOException {
        List<Socket> held = new ArrayList<>();
        try {
            for (int i = 0; i < WebServer.MAX_CONNECTIONS; i++) {
                held.add(connect());
                write(held.get(i), "GET /", host);
                assertThat(held.get(i).getInputStream().read()).isEqualTo('H');
            }
            try (Socket extra = connect()) {
                assertThat(extra.getInputStream().read()).isEqualTo(-1);
            }
            write(held.get(0), "GET /", host + "Connection: close\r\n");
            held.get(0).getInputStream().readAllBytes();
            assertThat(ask("GET /", host)).startsWith("HTTP/1.1 200");
        } finally {
            for (Socket socket : held) {
                socket.close();
            }
        }
    }

    @Test
    void dropsMessagesForAClientThatDoesNotRead() throws Exception {
        try (Socket client = connect()) {
            write(client, "GET /live", host + UPGRADE);
            while (broadcast.clientCount() == 0) {
                Thread.sleep(5);
            }
            String kilobyte = "x".repeat(1000);
            for (int i = 0; i < 50_000; i++) {
                broadcast.send(kilobyte);
            }
            assertThat(ask("GET /", host)).startsWith("HTTP/1.1 200");

            // Whatever was kept comes out ahead of the first later message.
            InputStream input = client.getInputStream();
            ByteArrayOutputStream backlog = new ByteArrayOutputStream();
            while (!backlog.toString(StandardCharsets.ISO_8859_1).contains("caught up")) {
                broadcast.send("caught up");
                backlog.write(input.readNBytes(input.available()));
                assertThat(backlog.size()).isLessThan(1_000_000);
                Thread.sleep(5);
            }
        }
    }

    @Test
    void hangsUpOnAClientThatAsksOnWithoutReading() throws IOException {
        String large = "x".repeat(16_000_000);
        routes.get("/large", () -> Response.of(200, "text/plain", large + starts.incrementAndGet()));
        try (Socket client = connect()) {
            String request = "GET /large HTTP/1.1\r\n" + host + "\r\n";
            client.getOutputStream().write(request.repeat(20).getBytes(StandardCharsets.UTF_8));
            assertThat(client.getInputStream().read()).isEqualTo('H');
            assertThat(ask("GET /", host)).startsWith("HTTP/1.1 200");
            assertThat(starts).hasValue(1);
        }
    }

    private Socket connect() throws IOException {
        Socket socket = new Socket("127.0.0.1", server.uri().getPort());
        socket.setSoTimeout(20_000);
        return socket;
    }

    private static void write(Socket socket, String request, String headers) throws IOException {
        socket.getOutputStream().write((request + " HTTP/1.1\r\n" + headers + "\r\n").getBytes(StandardCharsets.UTF_8));
    }

    private String ask(String request, String headers) throws IOException {
        try (Socket socket = connect()) {
            write(socket, request, headers + "Connection: close\r\n");
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
