package org.cortiloop.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.microsoft.playwright.Page;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.regex.Pattern;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.feedback.testing.Browser;

/** Opens the pages of a server in a process of its own, without computing the drawn hand, which takes a core for seconds. */
public final class Pages {
    private static final double ON_TIME_MS = 200;

    private Pages() {}

    public static URI addressOf(Cli.Child server) {
        return URI.create(server.awaitOutput("http://[\\d.:]+/"));
    }

    /** For a paradigm that shows a scene. */
    public static Page scene(Browser browser, Cli.Child server) {
        URI root = addressOf(server);
        Await.until("a scene", () -> read(root.resolve("patient/settings.json")).has("inScene"));
        return browser.open(root.resolve("patient"));
    }

    /** The session's view, without its mirror. */
    public static Page console(Browser browser, Cli.Child server) {
        Page console = browser.newPage(1366, 768);
        console.route(Pattern.compile("/patient\\?mirror"), route -> route.abort());
        console.navigate(addressOf(server) + "#session");
        return console;
    }

    /** Opens the dialog once the server has made up for its cold start: the guard rightly disarms for a late signal. */
    public static void askToArm(Page console) {
        console.waitForSelector("#stimulator[data-armed=false]");
        Await.until("a signal that is on time", () -> {
            JsonNode status = read(URI.create(console.url()).resolve("/api/v1/status"));
            return status.at("/summary/steps").asInt() > 25
                    && status.at("/session/dataAgeMs").asDouble() < ON_TIME_MS;
        });
        console.click("#arm");
    }

    /** Fails in the server's own words if it refuses. */
    public static void confirmArming(Page console) {
        var answer = console.waitForResponse(Pattern.compile("/stimulation/arm"), () -> console.click("#arm-yes"));
        assertThat(answer.status()).as(answer.text()).isEqualTo(200);
        console.waitForSelector("#stimulator[data-armed=true]");
    }

    public static JsonNode read(URI address) throws IOException {
        try (InputStream body = address.toURL().openStream()) {
            return new ObjectMapper().readTree(body);
        }
    }
}
