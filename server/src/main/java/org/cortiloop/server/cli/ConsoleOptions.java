package org.cortiloop.server.cli;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.TextDecoding;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.feedback.web.Access;
import org.cortiloop.feedback.web.Tls;
import org.cortiloop.feedback.web.WebServer;
import org.cortiloop.server.console.Console;
import org.cortiloop.server.console.bedside.Bedside;
import org.cortiloop.server.console.bedside.DataFolder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that serves the console. */
final class ConsoleOptions {
    private static final String PASSWORD_VARIABLE = "CORTILOOP_KEYSTORE_PASSWORD";
    private static final String TOKEN_VARIABLE = "CORTILOOP_TOKEN_FILE";
    private static final int MAX_SECRET_BYTES = 4096;

    @Option(
            names = "--port",
            paramLabel = "N",
            defaultValue = "8420",
            description = "The pages' port; 0 picks a free one. Default: ${DEFAULT-VALUE}.")
    private int port;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Holds sessions/ and protocols/. Default: the working directory.")
    private Path data = Path.of("");

    @Option(
            names = "--listen",
            paramLabel = "ADDRESS",
            description = "Default: loopback. Any other needs --token-file and --keystore.")
    private @Nullable String listen;

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            description = "Holds the token that every client must show. Default: the file that " + TOKEN_VARIABLE
                    + " names, if any.")
    private @Nullable Path tokenFile;

    @Option(names = "--keystore", paramLabel = "FILE", description = "The key and certificate for TLS, as PKCS #12.")
    private @Nullable Path keystore;

    @Option(
            names = "--keystore-password-file",
            paramLabel = "FILE",
            description = "Default: the variable " + PASSWORD_VARIABLE + ".")
    private @Nullable Path passwordFile;

    @Option(names = "--no-browser", description = "Only print the address, as run and demo always do.")
    private boolean noBrowser;

    boolean mayOpenBrowser() {
        return !noBrowser;
    }

    DataFolder data() {
        return new DataFolder(data);
    }

    /** Starts serving, and tells the addresses. */
    WebServer serve(Bedside bedside, Consumer<String> announce) {
        InetSocketAddress address = listen == null
                ? Ports.loopback("--port", port)
                : new InetSocketAddress(listen, Ports.checked("--port", port));
        Access access = access();
        WebServer pages = WebServer.start(address, Console.routes(bedside, data(), access), access);
        announce.accept("Console:          " + pages.uri() + "\nPatient's screen: "
                + pages.uri().resolve("patient"));
        if (tokenFile() != null) {
            announce.accept(
                    "Sign in once by adding ?token=TOKEN to the console's address. The console links to the patient's screen.");
        }
        return pages;
    }

    /** The service names its token in a variable, so that a flag in its settings can still name another. */
    private @Nullable Path tokenFile() {
        String named = Objects.requireNonNullElse(System.getenv(TOKEN_VARIABLE), "");
        return tokenFile != null || named.isEmpty() ? tokenFile : Path.of(named);
    }

    private Access access() {
        Path token = tokenFile();
        if (keystore == null) {
            return token == null ? Access.LOCAL : Access.secured(null, secretIn(token));
        }
        if (token == null) {
            throw new InputException("--keystore needs --token-file, since TLS alone keeps nobody out; give both.");
        }
        String password = passwordFile == null
                ? Objects.requireNonNullElse(System.getenv(PASSWORD_VARIABLE), "")
                : secretIn(passwordFile);
        return Access.secured(Tls.read(keystore, password), secretIn(token));
    }

    private static String secretIn(Path file) {
        try (InputStream content = Files.newInputStream(file)) {
            return TextDecoding.decode(content.readNBytes(MAX_SECRET_BYTES)).strip();
        } catch (IOException e) {
            throw new InputException("Cannot read " + file + ": " + Words.reason(e) + ".", e);
        }
    }
}
