package org.cortiloop.server.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.assertions.LocatorAssertions;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.WaitForSelectorState;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.feedback.testing.Browser;
import org.cortiloop.server.engine.practice.Practice;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.paradigm.sweep.SweepType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The console's forms in a real browser. */
@Timeout(300)
class SetUpPageTest {
    private static Browser browser;

    @TempDir
    Path data;

    private Served api;
    private Page page;

    @BeforeAll
    static void launchBrowser() {
        browser = Browser.launch();
    }

    @AfterAll
    static void closeBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    @BeforeEach
    void serve() {
        api = new Served(data);
        page = browser.newPage(1366, 768);
        Browser.leaveOutHand(page);
    }

    @AfterEach
    void stop() {
        page.close();
        api.close();
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void offersOnlyWhatHasAnEffectOnTheProtocolAsItStands() {
        openSettings("Screening, right hand");
        assertThat(page.evaluate("getComputedStyle(document.querySelector('main')).outlineStyle"))
                .isEqualTo("none");
        assertThat(offered("#settings-fields"))
                .contains("trials.cueS", "signal.reference", "feedback.player.holdText")
                .doesNotContain("features", "feedback.consecutive", "feedback.player.openingS", "signal.notchHz");
        assertThat(field("signal.gridColumns").getAttribute("placeholder")).isEqualTo("not set");
        field("feedback.player.hand").selectOption("left");
        awaitGist("Screening, left hand");

        page.click("#protocols >> text=Speller");
        awaitGist("Speller");
        assertThat(offered("#settings-fields"))
                .contains("speller.text")
                .doesNotContain("speller.stopWhenSure", "feedback.player.hand", "signal.reference");
        assertThat(field("speller.matrix").getAttribute("placeholder"))
                .isEqualTo("ABCDEF\nGHIJKL\nMNOPQR\nSTUVWX\nYZ.,?!\n' - YES NO _ <BS>");

        page.click("#protocols >> text=Practice");
        awaitGist("Feedback from G36, G37 at 18–22 Hz, right hand");
        assertThat(offered("#settings-fields")).contains("features", "feedback.consecutive", "signal.notchHz");
        type("trials.moveS", "2000");
        page.locator("[data-key='trials.moveS'] .caution:has-text('This lasts 2000 s')")
                .waitFor();
        type("signal.lowPassHz", "15");
        page.locator("[data-key='features.bandsHz'] .caution:has-text('“Low-pass (Hz)” takes out')")
                .waitFor();
        type("signal.highPassHz", "16");
        page.locator(".error:has-text('This must lie below “Low-pass (Hz)”.')").waitFor();
        type("signal.highPassHz", "");
        type("signal.lowPassHz", "");
        type("signal.derived", "Hand: G36: 1; G37: -0.5");
        type("classifier.model", "model.json");
        // The field has no effect any more, but stays for as long as it is what must be mended.
        page.locator("[data-key='signal.derived'] .error:has-text('has no effect')")
                .waitFor();
        assertThat(offered("#settings-fields"))
                .contains("signal.badChannels")
                .doesNotContain("features", "signal.notchHz");

        type("classifier.model", "");
        field("features.channels").waitFor();
        page.reload();
        assertThat(field("signal.derived").inputValue()).isEqualTo("Hand: G36: 1; G37: -0.5");
        assertThat(page.evaluate("JSON.parse(localStorage.plan).protocol.signal.derived.Hand.G37"))
                .isEqualTo("-0.5");
    }

    @Test
    void neverTakesOneParticipantForAnother() throws Exception {
        api.send("POST /participants", "{\"code\": \"P01\"}", 201);
        api.send("POST /participants", "{\"code\": \"P03\"}", 201);
        api.send(
                "PUT /protocols/first",
                Served.FEEDBACK + "amplifier: {driver: simulated}\nsignal: {badChannels: [G3], gridColumns: 4}",
                200);
        openSettings("Screening, right hand");
        page.selectOption("#participant", "P03");
        page.click("#protocols >> text=first");
        awaitGist("Feedback from G36 at 18–22 Hz, right hand");
        page.selectOption("#participant", "P01");
        page.click("#to-signal");
        page.getByLabel("G3, marked bad").waitFor();
        Locator tiles = page.locator("#quality .tile");
        assertThat(tiles.nth(4).boundingBox().x)
                .as("four to a row")
                .isEqualTo(tiles.first().boundingBox().x);
        page.click("nav >> text=Set-up");
        page.fill("#new-code", "P02");
        page.click("#to-signal");
        page.getByLabel("G3, good").waitFor();
        page.click("#to-session");
        page.getByText("channels were chosen for P01, and the participant is P02")
                .waitFor();
        page.click("#confirm >> text=Cancel");
        page.locator("#to-signal").waitFor();
        assertThat(api.get("/status").get("stage").asText()).isEqualTo("preview");

        page.click("#to-signal");
        page.click("#to-session");
        page.click("#confirm-yes");
        assertThat(api.awaitStage("ready").get("participant").asText()).isEqualTo("P02");

        page.locator("#run").waitFor();
        api.send("DELETE /session", "", 200);
        page.locator("#no-session-title").waitFor();
        page.click("nav >> text=Set-up");
        page.selectOption("#participant", "P01");
        for (String view : List.of("Decoders", "History")) {
            page.click("nav >> text=" + view);
            Locator shown = page.locator("section[aria-label=" + view + "] select:has(option[value=P02])");
            assertThat(shown.inputValue()).as(view).isEqualTo("P01");
        }
    }

    @Test
    void aPulseOverTheLimitsDoesNotPassSetUp() throws Exception {
        api.send("POST /participants", "{\"code\": \"P01\"}", 201);
        String stimulation =
                new SweepType().demoProtocol().replace("participant: simulated", "amplifier: {driver: simulated}");
        api.send("PUT /protocols/pulses", Served.FEEDBACK + stimulation, 200);
        openSettings("Screening, right hand");
        page.selectOption("#participant", "P01");
        page.click("#protocols >> text=pulses");

        type("stimulation.pulse.amplitudeMa", "12");
        Locator error = page.locator("[data-key='stimulation.pulse.amplitudeMa'] > .error");
        assertThat(error.innerText()).contains("12 mA is above “Max amplitude (mA)”");
        page.waitForResponse("**/check", () -> page.click("#to-signal"));
        page.locator("[data-key='stimulation.pulse.amplitudeMa'] > input:focus").waitFor();
        assertThat(api.get("/status").get("stage").asText()).isEqualTo("idle");
    }

    @Test
    void aPlayedBackScreeningGoesByTheRecordingsOwnMarkers() throws Exception {
        api.send(
                "POST /session?start=true",
                Served.LOOP + "paradigm: screening\nparticipant: P01\nsignal: {reference: average}\n"
                        + "amplifier: {driver: file, speed: 100, path: '"
                        + Prerequisites.shared("data/motor/S004R03.edf") + "'}",
                202);
        api.awaitStage("idle");
        assertThat(Files.readString(api.folder().resolve("report.html")))
                .contains("PLAYED BACK", "T0, T1, T2")
                .doesNotContain("No signal was found");
        page.addInitScript("localStorage.plan = JSON.stringify({participant: 'P01'})");
        page.navigate(api.server.uri() + "#screening");

        page.selectOption("#move-marker", "T2");
        page.selectOption("#rest-marker", "T0");

        page.locator("#verdict:has-text('PLAYED BACK')").waitFor(new Locator.WaitForOptions().setTimeout(180_000));
        assertThat(page.innerText("#screening-notes")).contains("8 movement and 15 rest trials");
        assertThat(page.locator("#map-axis").boundingBox().width)
                .isEqualTo(page.locator(".strip").first().boundingBox().width);
        String report = page.getAttribute("#screening-report", "href").replace("/api/v1", "GET ");
        assertThat(api.send(report, "", 200).body())
                .asString(StandardCharsets.UTF_8)
                .contains("PLAYED BACK", "Hand: right", "<svg");
    }

    @Test
    void betweenRunsOffersOnlyWhatCanBeChangedAndARunTellsItsLength() throws Exception {
        api.send("POST /session", Served.LOOP + """
                paradigm: trajectory
                amplifier: {driver: simulated, patient: reaching}
                task: {trials: 1000, restS: 0.2}
                """, 202);
        page.navigate(api.server.uri().toString());
        page.click("#change");
        page.locator("#change-dialog").waitFor();
        assertThat(offered("#change-fields"))
                .contains("task.trials", "feedback.player.waitText")
                .doesNotContain("decoder", "cursor", "loop", "feedback.udp", "feedback.player.hand");
        assertThat(page.innerText("#change-dialog")).doesNotContain("calibrates");
        page.click("#change-cancel");
        page.click("#run");
        page.locator("#progress:has-text('of 1000')").waitFor();
    }

    @Test
    void warnsOfAnotherParticipantsModelBeforeTheSessionAndShowsTheSealAfterIt() throws Exception {
        Path model = Files.copy(Path.of("src/test/compatibility/1/trained/lda.json"), data.resolve("lda.json"));
        ModelFile.open(model).assignTo("P07");
        openSettings("Screening, right hand");
        page.click("#protocols >> text=Practice");
        awaitGist("Feedback from G36, G37 at 18–22 Hz, right hand");
        page.evaluate(
                "localStorage.plan = JSON.stringify({...JSON.parse(localStorage.plan), amplifier: {driver: 'simulated', rateHz: 100}})");
        openSettings("Feedback from G36, G37 at 18–22 Hz, right hand");
        type("classifier.model", model.toString());
        page.locator("#protocol-warnings:has-text('trained on P07')").waitFor();

        api.send("POST /session", Served.FEEDBACK + "amplifier: {driver: simulated}", 202);
        api.awaitStage("ready");
        page.reload();
        page.locator("#run").waitFor();
        api.send("DELETE /session", "", 200);
        String seal = api.get("/status").at("/summary/seal").asText();
        page.locator("#no-session-text:has-text('" + seal.substring(0, 16) + "')")
                .waitFor();
    }

    @Test
    void offersToCarryOnFromTheModelThatTheParticipantLearnedLast() throws Exception {
        Protocol learning = Protocol.parse("""
                participant: P01
                classifier: {learn: tangent, channels: [G36, G37]}
                trials: {count: 3, moveS: 2, restS: 2}
                """);
        PatientSettings patient = PatientSettings.of(64, 0.8, 1).at(100);
        Practice.run(learning, patient, 20, data.resolve("sessions/P01/first"));
        openSettings("Screening, right hand");
        page.click("#protocols >> text=Feedback that learns");
        awaitGist("Feedback with a decoder that learns from nothing, right hand");
        assertThat(offered("#settings-fields"))
                .contains("classifier.channels")
                .doesNotContain("features", "normalizer");

        page.selectOption("#participant", "P01");
        page.click("#protocols >> text=Carry on learning");
        awaitGist("Feedback with a decoder that learns on from its model, right hand");
        page.locator("#settings [data-key='classifier.channels']")
                .waitFor(new Locator.WaitForOptions().setState(WaitForSelectorState.HIDDEN));
        assertThat(field("classifier.model").inputValue()).contains("first");

        Practice.run(learning, patient, 20, data.resolve("sessions/P01/second"));
        page.reload();
        PlaywrightAssertions.assertThat(field("classifier.model"))
                .hasValue(Pattern.compile("second"), new LocatorAssertions.HasValueOptions().setTimeout(60_000));
    }

    private void openSettings(String gist) {
        page.navigate(api.server.uri().toString());
        awaitGist(gist);
        page.click("#settings summary");
    }

    private void awaitGist(String gist) {
        page.locator("#settings-summary:text-is('" + gist + "')").waitFor();
    }

    private Locator field(String key) {
        return page.locator("#settings [data-key='" + key + "'] > :is(input, select, textarea)");
    }

    private void type(String key, String text) {
        field(key).fill(text);
        field(key).press("Tab");
    }

    private List<String> offered(String form) {
        return ((List<?>) page.locator(form + " [data-key]:visible")
                        .evaluateAll("all => all.map(part => part.dataset.key)"))
                .stream().map(String::valueOf).toList();
    }
}
