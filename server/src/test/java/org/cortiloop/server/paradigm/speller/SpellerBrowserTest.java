package org.cortiloop.server.paradigm.speller;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.SpellingPatientModel;
import org.cortiloop.feedback.testing.Browser;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.practice.Practice;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Pages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpellerBrowserTest {
    private static final String FLASHES = "flashes: {durationMs: 70, gapMs: 30}\n";

    /** A flash shows too briefly to be polled for. */
    private static final String NOTE_FLASHING = """
            () => new MutationObserver(() => (window.hasFlashed ||= document.querySelector("#matrix > .lit") !== null))
              .observe(document.getElementById("matrix"), { subtree: true, attributeFilter: ["class"] })
            """;

    @TempDir
    Path folder;

    /** Flashes cannot be sped up, so the word is short, and both patients sit before their screens at once. */
    @Test
    void thePatientSpellsAWordOnTheScreenAndOneWithoutSkillDoesNot() throws Exception {
        PatientSettings patient = PatientSettings.of(64, 1, 1).as(SpellingPatientModel.NAME);
        Practice.run(
                Protocol.parse("paradigm: p300-speller\nspeller: {repetitions: 10}\n" + FLASHES),
                patient,
                600,
                folder.resolve("calibration"));
        Cli.json("train", "p300", folder.resolve("calibration"), "--model", folder.resolve("model.json"));

        try (Browser browser = Browser.launch();
                Cli.Child skilled = start("skilled", 1, "text: HI, repetitions: 60, stopWhenSure: 0.9999");
                Cli.Child unskilled = start("unskilled", 0, "text: WORD, repetitions: 2")) {
            List<Page> screens = List.of(screenOf(skilled, browser), screenOf(unskilled, browser));
            screens.get(0).evaluate(NOTE_FLASHING);
            startRun(skilled);
            startRun(unskilled);
            screens.get(0).waitForCondition(() -> (Boolean) screens.get(0).evaluate("window.hasFlashed === true"));
            assertThat(screens.get(0).innerText("#to-copy")).isEqualTo("HI");

            assertThat(typed(screens.get(0), 2)).isEqualTo("HI");
            assertThat(typed(screens.get(1), 4)).doesNotStartWith("WOR");
            assertThat(skilled.interrupt().json().get("selections").toString()).isEqualTo("[8,9]");
            // Chance gets three of four right once in 12,000 times.
            assertThat(unskilled.interrupt().json().get("accuracy").asDouble()).isLessThanOrEqualTo(0.5);
            assertThat(browser.errors()).isEmpty();
        }
        try (Session session = Session.open(folder.resolve("skilled"))) {
            // The server would confirm each flash at its very sample, had no screen drawn it.
            assertThat(session.events().stream()
                            .filter(event -> event.is(Event.FLASH_DRAWN) && event.whole("lateSamples") != 0))
                    .hasSizeGreaterThan(20);
        }
        assertThat(Cli.json("verify", folder.resolve("skilled"))
                        .get("identical")
                        .asBoolean())
                .isTrue();
    }

    private Cli.Child start(String name, double skill, String keys) throws IOException {
        Path protocol = Files.writeString(
                folder.resolve(name + ".yaml"),
                "paradigm: p300-speller\namplifier: {driver: simulated, patient: spelling, seed: 2, skill: " + skill
                        + "}\nloop: {warmUp: false, staleMs: 20000, bufferS: 120}\nclassifier: {model: model.json}\n"
                        + FLASHES + "speller: { leadInS: 0.5, beforeS: 0, afterS: 0.1, " + keys + "}");
        return Cli.start("run", protocol, "--port", 0, "--out", folder.resolve(name), "--json");
    }

    private static String typed(Page screen, int letters) {
        return screen.locator("#typed", new Page.LocatorOptions().setHasText(Pattern.compile(".{" + letters + "}")))
                .textContent(new com.microsoft.playwright.Locator.TextContentOptions().setTimeout(300_000));
    }

    private static Page screenOf(Cli.Child server, Browser browser) {
        Page screen = Pages.scene(browser, server);
        screen.waitForSelector(
                "#matrix > div",
                new Page.WaitForSelectorOptions()
                        .setState(com.microsoft.playwright.options.WaitForSelectorState.ATTACHED));
        return screen;
    }

    private static void startRun(Cli.Child server) throws IOException, InterruptedException {
        HttpRequest start = HttpRequest.newBuilder(Pages.addressOf(server).resolve("api/v1/start"))
                .POST(HttpRequest.BodyPublishers.noBody())
                .timeout(Duration.ofSeconds(60))
                .build();
        assertThat(HttpClient.newHttpClient()
                        .send(start, HttpResponse.BodyHandlers.ofString())
                        .statusCode())
                .isLessThan(300);
    }
}
