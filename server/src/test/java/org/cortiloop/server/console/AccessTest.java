package org.cortiloop.server.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.cortiloop.feedback.web.Access;
import org.cortiloop.feedback.web.Routes;
import org.cortiloop.feedback.web.WebServer;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The rules for listening beyond loopback, tried on loopback. */
class AccessTest {
    private static final String TOKEN = "0123456789abcdef0123456789abcdef";
    private static final String PASSWORD = "for-this-test";

    @TempDir
    static Path folder;

    private static Path keystore;
    private static Path token;
    private static Path password;
    private URI root;

    @BeforeAll
    static void makeKey() throws Exception {
        keystore = folder.resolve("key.p12");
        token = Files.writeString(folder.resolve("token"), "\uFEFF" + TOKEN + "\r\n");
        password = Files.writeString(folder.resolve("password"), PASSWORD + "\n");
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=ward",
                        "-ext",
                        "san=dns:ward.example,ip:127.0.0.1",
                        "-keystore",
                        keystore.toString(),
                        "-storepass",
                        PASSWORD)
                .redirectErrorStream(true)
                .start();
        String output = new String(keytool.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(keytool.waitFor()).as(output).isZero();
    }

    @Test
    void overTlsOnlyTheTokenOpensTheConsoleAndThePatientsOpensNothingElse() throws Exception {
        try (Cli.Child server = Cli.start(
                "--port",
                0,
                "--data",
                folder,
                "--token-file",
                token,
                "--keystore",
                keystore,
                "--keystore-password-file",
                password)) {
            root = URI.create(server.awaitOutput("https://127.0.0.1:\\d+/"));
            String own = "Host: " + root.getAuthority() + "\r\n";
            String bearer = "Authorization: Bearer " + TOKEN + "\r\n";
            for (String path :
                    List.of("/", "/?token=" + TOKEN + "0", "/api/v1/status", "/api/v1/live", "/metrics", "/patient")) {
                assertThat(ask("GET " + path, own)).startsWith("HTTP/1.1 401");
            }
            assertThat(ask("GET /", "Host: WARD.example:8420\r\n" + bearer)).startsWith("HTTP/1.1 200");
            assertThat(ask("GET /", "Host: other.example\r\n" + bearer)).startsWith("HTTP/1.1 403");
            assertThat(ask("POST /api/v1/start", own + bearer + "Origin: http://" + root.getAuthority() + "\r\n"))
                    .startsWith("HTTP/1.1 403");
            assertThat(ask("GET /api/v1/status", own + bearer + "Sec-Fetch-Site: cross-site\r\n"))
                    .startsWith("HTTP/1.1 403");

            String status = ask("GET /api/v1/status", own + cookieFrom(ask("GET /?token=" + TOKEN, own)));
            assertThat(status).startsWith("HTTP/1.1 200").doesNotContain(TOKEN);
            String patientPath = Api.JSON
                    .readTree(status.substring(status.indexOf('{')))
                    .get("patientPath")
                    .asText();
            String patient = own + cookieFrom(ask("GET " + patientPath, own));
            assertThat(ask("GET /patient/settings.json", patient)).startsWith("HTTP/1.1 200");
            for (String request :
                    List.of("POST /api/v1/start", "GET /api/v1/participants", "GET /api/v1/live", "GET /")) {
                assertThat(ask(request, patient)).startsWith("HTTP/1.1 403");
            }
            assertThat(ask("GET /patient/../api/v1/status", patient)).startsWith("HTTP/1.1 404");

            Cli.Result ended = server.interrupt();
            assertThat(ended.status()).isZero();
            assertThat(ended.out() + ended.err()).doesNotContain(TOKEN);
        }
    }

    @Test
    void halfOfTheProtectionIsRefused() throws IOException {
        // The name is never looked up or bound: an unresolved address stands for any that is not loopback.
        assertThatThrownBy(() -> WebServer.start(InetSocketAddress.createUnresolved("ward.example", 0), new Routes()))
                .hasMessageContaining("needs a token and TLS");
        assertThatThrownBy(() -> WebServer.start(
                        InetSocketAddress.createUnresolved("ward.example", 0),
                        new Routes(),
                        Access.secured(null, TOKEN)))
                .hasMessageContaining("needs a token and TLS");
        assertRefused("needs --token-file", "--keystore", keystore);
        assertRefused(
                "Cannot open the keystore",
                "--token-file",
                token,
                "--keystore",
                keystore,
                "--keystore-password-file",
                token);
        assertRefused(
                "16 to 512",
                "--token-file",
                Files.writeString(folder.resolve("short"), "secret"),
                "--keystore",
                keystore,
                "--keystore-password-file",
                password);
    }

    private static void assertRefused(String words, Object... flags) {
        Cli.Result result = Cli.run(Stream.concat(Stream.of("console", "--port", 0), Arrays.stream(flags))
                .toArray());
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(words);
    }

    private static String cookieFrom(String response) {
        Matcher cookie =
                Pattern.compile("set-cookie: ([^;]+); Path=/; Secure; HttpOnly").matcher(response);
        assertThat(response.startsWith("HTTP/1.1 303") && cookie.find())
                .as(response)
                .isTrue();
        return "Cookie: " + cookie.group(1) + "\r\n";
    }

    private String ask(String request, String headers) throws Exception {
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(KeyStore.getInstance(keystore.toFile(), PASSWORD.toCharArray()));
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        try (Socket socket = context.getSocketFactory().createSocket("127.0.0.1", root.getPort())) {
            socket.getOutputStream()
                    .write((request + " HTTP/1.1\r\n" + headers + "Connection: close\r\n\r\n")
                            .getBytes(StandardCharsets.UTF_8));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
