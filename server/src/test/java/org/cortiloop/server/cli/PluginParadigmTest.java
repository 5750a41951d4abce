package org.cortiloop.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Page;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.feedback.testing.Browser;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Pages;
import org.example.lamp.LampPlugin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A paradigm and a classifier that the product knows only from their service lines. */
class PluginParadigmTest {
    @TempDir
    Path folder;

    @Test
    void aParadigmShowsInTheDemoTheConsoleThePatientsScreenAndItsReport() throws Exception {
        Path session = folder.resolve("session");
        try (Browser browser = Browser.launch();
                Cli.Child demo = Cli.startWith(
                        LampPlugin.registration(),
                        "demo",
                        "--paradigm",
                        "lamp",
                        "--no-warm-up",
                        "--port",
                        0,
                        "--out",
                        session)) {
            Page screen = Pages.scene(browser, demo);
            Page console = Pages.console(browser, demo);

            screen.waitForSelector("body[data-phase=glow] #lamp[style*=gold]");
            assertThat(screen.locator("#lamp").boundingBox().width).isEqualTo(200);
            console.waitForSelector("#phase[data-phase=glow]:text('Glowing')");
            console.waitForSelector("#progress:text('Lamp watching, run 1')");
            console.waitForSelector("#results-text:text('The lamp glowed')");
            assertThat(Pages.read(Pages.addressOf(demo).resolve("api/v1/protocols"))
                            .get("presets")
                            .findValuesAsText("title"))
                    .contains("A green lamp");
            assertThat(browser.errors()).isEmpty();
            assertThat(demo.interrupt().status()).isZero();
        }
        assertThat(session.resolve("report.html")).content().contains("The lamp session", "The lamp glowed for");
    }

    @Test
    void aClassifierIsOfferedInTheConsoleAndRunsInTheDemo() throws Exception {
        Path session = folder.resolve("session");
        try (Cli.Child demo = Cli.startWith(
                LampPlugin.registration(),
                "demo",
                "--decoder",
                "quietness",
                "--no-warm-up",
                "--port",
                0,
                "--out",
                session,
                "--data",
                folder)) {
            URI api = Pages.addressOf(demo).resolve("api/v1/");
            Await.until(
                    "a valid step",
                    () -> Pages.read(api.resolve("status"))
                            .at("/decision/valid")
                            .asBoolean());

            HttpClient.newHttpClient()
                    .send(
                            HttpRequest.newBuilder(api.resolve("stop"))
                                    .POST(HttpRequest.BodyPublishers.noBody())
                                    .build(),
                            HttpResponse.BodyHandlers.discarding());
            Await.until(
                    "the run's end",
                    () -> Pages.read(api.resolve("status"))
                            .get("stage")
                            .asText()
                            .equals("ready"));
            Files.createDirectories(folder.resolve("sessions/P01"));
            JsonNode kinds = Pages.read(api.resolve("participants/P01/models")).get("kinds");
            for (String paradigm : List.of("motor-feedback", "screening", "left-right")) {
                assertThat(kinds.get(paradigm).findValuesAsText("name"))
                        .as(paradigm)
                        .contains("quietness");
            }
            assertThat(kinds.get("trajectory").findValuesAsText("name")).doesNotContain("quietness");
            assertThat(demo.interrupt().status()).isZero();
        }
        // Here the plug-in is not installed.
        assertThat(Cli.run("verify", session).err()).contains("There is no kind of model 'quietness'");
        assertThat(session.resolve("report.html")).exists();
    }
}
