package org.cortiloop.server.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.deque.html.axecore.playwright.AxeBuilder;
import com.microsoft.playwright.FrameLocator;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.BoundingBox;
import com.microsoft.playwright.options.ColorScheme;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.rda.RdaDriver;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.SimulatedPatient;
import org.cortiloop.dsp.testing.SparePort;
import org.cortiloop.feedback.testing.Browser;
import org.cortiloop.feedback.web.Response;
import org.cortiloop.feedback.web.Routes;
import org.cortiloop.feedback.web.WebServer;
import org.cortiloop.server.engine.core.Event;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The console in a real browser. */
@Timeout(600)
class ConsolePageTest {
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
    }

    @AfterEach
    void stop() {
        page.close();
        api.close();
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void leadsFromACalibrationThroughTrainingToASessionWithTheDecoder() throws Exception {
        Browser.leaveOutHand(page);
        Served.calibrateSpeller(data.resolve("sessions/P01/1-spelt"));
        api.send("POST /session", Served.FEEDBACK + "amplifier: {driver: simulated}\n", 202);
        api.await(
                "two seconds of signal", status -> status.at("/summary/samples").asInt() > 2000);
        api.send("DELETE /session", "", 200);
        open("#decoders");
        page.click("#train");
        page.locator("#decoder-error:has-text('No trial was recorded')").waitFor();

        Locator ticks = page.locator("#decoder-sessions input");
        ticks.last().check();
        page.click("#train");
        page.getByText("These sessions are of different tasks").waitFor();
        ticks.first().uncheck();
        page.click("#train");
        page.locator("#model-list li").waitFor();
        assertThat(ticks.last().isChecked()).isTrue();
        assertThat(page.innerText("#model-list")).contains("P300 classifier", "simulated");
        assertAccessible();
        Page report = page.waitForPopup(() -> page.click("#model-list >> text=Report"));
        assertThat(report.locator("main").innerText()).containsIgnoringCase("repetitions");
        report.close();

        page.click("#model-list >> text=Use it");
        page.locator("#no-session-text:has-text('Speller with a trained decoder, for P01')")
                .waitFor();
        assertThat(page.innerText("#no-session-title")).isEqualTo("No session is open");
        page.click("#open-session");
        page.frameLocator("#mirror").locator("#matrix div").first().waitFor();
        assertThat(api.folder().resolve("classifier.model")).isRegularFile();
        assertAccessible();
    }

    @Test
    void leadsFromAnEmptyFolderThroughScreeningAndFeedbackToTheReport() throws Exception {
        open("");
        setUpAScreening();
        page.click("#to-signal");
        page.getByLabel("G1, good").check();
        page.click("#mark-bad");
        page.getByLabel("G1, marked bad").waitFor();
        assertThat(page.isVisible("#simulated")).isTrue();
        assertAccessible();

        page.click("#to-session");
        page.click("#run");
        page.click("#end:has-text('Finish and show the map')");
        page.locator("#verdict:has-text('Suggested for feedback')").waitFor();
        chooseFeatures();
        assertAccessible();

        page.click("#to-feedback");
        page.click("#change");
        Locator dialog = page.locator("#change-dialog");
        dialog.getByLabel("Trials in a run").fill("4");
        assertAccessible();
        dialog.getByText("Apply").click();
        FrameLocator mirror = page.frameLocator("#mirror");
        mirror.locator("body[data-opening]").waitFor();
        page.click("#run");
        page.locator("#progress:has-text('Run 1 has ended')").waitFor();
        page.click("nav >> text=Signal");
        page.locator("#quality").waitFor();
        // What a trial's cut does while the view is hidden.
        mirror.locator("body").evaluate("() => dispatchEvent(new Event('resize'))");
        assertThat((int) mirror.locator("#skin").evaluate("canvas => canvas.height"))
                .isGreaterThan(50);
        page.click("nav >> text=Session");
        page.locator("#twv:has-text('100%')").waitFor();
        page.fill("#note", "<img src=x> müde");
        page.press("#note", "Enter");
        page.locator("#notes:has-text('<img src=x> müde')").waitFor();
        assertAccessible();
        page.click("#end");
        page.click("#confirm-yes");
        page.locator("#last-report").waitFor();
        Page report = page.waitForPopup(() -> page.click("#last-report"));
        assertThat(report.locator("main").innerText())
                .contains("P01", "G36, G37 at 16–24 Hz", "<img src=x> müde", "3 of 3 scored trials");
        report.close();

        page.click("nav >> text=History");
        page.locator("#history-curve").waitFor();
        assertThat(page.locator("#session-rows tr").allInnerTexts())
                .hasSize(2)
                .first()
                .asString()
                .contains("Feedback 1", "simulated", "100%");
        assertAccessible();
        assertThat(page.waitForDownload(
                                () -> page.locator("text='Export'").first().click())
                        .suggestedFilename())
                .matches("P01_.*_edf\\.zip");

        Served.assertVerifies(api.folder());
        assertThat(Files.readString(data.resolve("protocols/P01 G36 G37 16-24 Hz.yaml")))
                .contains("badChannels: [G1]", "goText: \"Öffnen\"");
    }

    private void setUpAScreening() {
        page.click("#to-signal");
        page.locator("[data-key=participant] .error").waitFor();
        page.fill("#new-code", "P01");
        page.press("#new-code", "Enter");
        page.locator("#who:has-text('P01')").waitFor();
        page.selectOption("#driver", "simulated");
        page.click("#more-driver summary");
        type("Speed", "1000");
        page.locator("[data-key='amplifier.speed'] .error:has-text('at most 100')")
                .waitFor();
        type("Speed", "20");
        page.click("#test");
        page.locator("#test-result:has-text('64 channels at 1000 Hz')").waitFor();
        page.click("#settings summary");
        Map.of(
                        "Trials in a run",
                        "20",
                        "Getting ready (s)",
                        "0,5",
                        "Hold (s)",
                        "0",
                        "Cue to move",
                        "Öffnen",
                        "Too late after (ms)",
                        "20000",
                        "Buffer (s)",
                        "120")
                .forEach(this::type);
        page.getByLabel("Warm-up").selectOption("false");
        assertAccessible();
    }

    private void chooseFeatures() {
        assertThat(page.innerText("#combination-rows")).contains(" Hz", "G");
        assertThat(page.locator("#map-rows .part").count()).isPositive();
        assertAccessible();
        page.click("#use-one-band");
        assertThat(page.isVisible("#low-hz")).isTrue();
        page.click("#use-suggestion");
        while (page.locator("#map-rows :checked").count() > 0) {
            page.locator("#map-rows :checked").first().click();
        }
        assertThat(page.isDisabled("#to-feedback")).isTrue();
        // The map opens on the suggested band, which may be beta or gamma in a live screening.
        page.selectOption("#map-range", "50");
        Locator canvas = page.locator(".map-row:has([value=G36]) canvas");
        canvas.scrollIntoViewIfNeeded();
        BoundingBox strip = canvas.boundingBox();
        page.mouse().move(strip.x + strip.width * 15.5 / 50, strip.y + 5);
        page.mouse().down();
        page.mouse().move(strip.x + strip.width * 23.5 / 50, strip.y + 5);
        page.mouse().up();
        page.locator("#map-rows [value=G37]").press("Space");
        assertThat(page.inputValue("#low-hz") + "-" + page.inputValue("#high-hz"))
                .isEqualTo("16-24");
        assertThat(page.innerText("#choice-verdict")).contains("Power falls");
    }

    @Test
    void tellsOfALostAmplifierItsReturnAndALostServer() throws Exception {
        Browser.leaveOutHand(page);
        int port = SparePort.next();
        Emulator<RdaDriver.Settings> amplifier = emulate(port);
        try (amplifier) {
            api.send(
                    "POST /session?start=true",
                    Served.FEEDBACK + "trials: {count: 1000}\namplifier: {driver: brainamp-rda, port: " + port + "}",
                    202);
            open("#signal");
            page.locator("#amplifier-state[data-level=good]").waitFor();
            page.getByLabel("G1, good").waitFor();
        }
        page.locator("[data-trouble=amplifier]:has-text('Feedback is off')").waitFor();
        page.getByLabel("G1, not rated yet").waitFor();
        assertThat(page.innerText("[data-trouble=screen]")).contains("not connected");
        assertAccessible();

        Emulator<RdaDriver.Settings> returned = emulate(port);
        try (returned) {
            page.locator("[data-trouble=samples-lost]").waitFor();
            page.waitForCondition(() -> page.locator("[data-trouble=amplifier]").count() == 0);
            api.await(
                    "valid steps in the same run",
                    status -> status.at("/decision/valid").asBoolean()
                            && status.at("/decision/run").asInt() == 1);
            page.click("#stop");
            api.awaitStage("ready");
            api.send("DELETE /session", "", 200);
        }
        Served.assertVerifies(api.folder());

        InetSocketAddress address =
                new InetSocketAddress("127.0.0.1", api.server.uri().getPort());
        api.server.close();
        page.locator("[data-trouble=link]").waitFor();
        WebServer again = WebServer.start(address, api.routes);
        try (again) {
            page.locator("body[data-link=open]").waitFor();
        }
    }

    @Test
    void aReloadInMidRunHarmsNothingAndThePatientsScreenOnlyReports() throws Exception {
        Browser.leaveOutHand(page);
        open("#setup");
        Page patient = page.waitForPopup(() -> page.click("#patient-link"));
        patient.locator("body[data-state=waiting]").waitFor();
        patient.evaluate("window.neverReloaded = true");
        api.send(
                "POST /session?start=true",
                Served.FEEDBACK
                        + "amplifier: {driver: simulated}\ntrials: {count: 1000, moveS: 1, restS: 1, leadInS: 0}\nfeedback: {player: {goText: افتح, photodiode: true}}",
                202);
        patient.locator("#cue:has-text('افتح')").waitFor();
        patient.locator("#patch.lit").waitFor();
        assertThat(patient.evaluate("window.neverReloaded")).isEqualTo(true);
        assertThat(patient.evaluate("fetch('/api/v1/stop', {method: 'POST'}).then(answer => answer.status)"))
                .isEqualTo(403);
        assertThat(seriousViolations(patient)).isEmpty();
        api.send("POST /notes", "{\"text\": \"before\"}", 202);

        open("");
        page.locator("#notes:has-text('before')").waitFor();
        page.reload();
        page.locator("#progress:has-text('run 1, trial')").waitFor();
        page.frameLocator("#mirror").locator("#cue:has-text('افتح')").waitFor();
        page.locator("#figures")
                .getByText(Pattern.compile("delay to the screen \\d+ ms"))
                .waitFor();
        assertThat(api.get("/status").get("screens").asInt())
                .as("the mirror is no screen")
                .isOne();
        page.press("#run", "Enter");
        page.locator("#phase:has-text('Paused')").waitFor();
        patient.locator("#cue:has-text('Please wait')").waitFor();
        page.press("#run", "Enter");
        api.awaitStage("running");
        patient.close();
        page.close();
        int trial = api.get("/status").at("/decision/trial").asInt();
        api.await("another trial", status -> status.at("/decision/trial").asInt() > trial);
        api.send("DELETE /session", "", 200);

        Served.assertVerifies(api.folder());
        assertThat(Served.events(api.folder(), Event.STOP)).isEmpty();
        assertThat(Served.events(api.folder(), Event.SCREEN_DELAY))
                .isNotEmpty()
                .allMatch(event -> ((Number) event.details().get("delayMs")).doubleValue() > 0);
    }

    @Test
    void anotherSiteInTheSameBrowserCannotDriveTheSession() throws Exception {
        api.send("POST /session", Served.FEEDBACK + "amplifier: {driver: simulated}", 202);
        api.awaitStage("ready");
        Routes site = new Routes()
                .get(
                        "/",
                        () -> Response.of(200, "text/html", "<title>Elsewhere</title>")
                                .with("content-security-policy", "default-src *"));
        try (WebServer other = WebServer.start(new InetSocketAddress("127.0.0.1", 0), site)) {
            page.navigate(other.uri().toString());
            String root = api.server.uri() + "api/v1/";
            assertThat(page.evaluate(
                            "root => new Promise(done => Object.assign(new WebSocket(root.replace('http', 'ws') + 'live'), {onopen: () => done('open'), onerror: () => done('refused')}))",
                            root))
                    .isEqualTo("refused");
            var posted = page.waitForResponse(
                    root + "start",
                    () -> page.evaluate(
                            "action => { const form = document.body.appendChild(Object.assign(document.createElement('form'), {action, method: 'post'})); form.submit(); }",
                            root + "start"));
            assertThat(posted.status()).isEqualTo(403);
        }
        api.send("DELETE /session", "", 200);
        assertThat(Served.events(api.folder(), Event.START)).isEmpty();
    }

    @Test
    void theDisplayFiltersAndTheSpectrumAgreeWithTheory() {
        open("#history");
        Object figures = page.evaluate("""
                async () => {
                  const { filterOf } = await import("/console/filters.js");
                  const { Spectrum } = await import("/console/spectrum.js");
                  const sine = (hz) => Float32Array.from({ length: 8192 }, (_, i) => 500 + 10 * Math.sin(2 * Math.PI * hz * i / 1024));
                  const gain = (corners, hz) => {
                    const out = sine(hz).map(filterOf({ high: 0, low: 0, notch: 0, ...corners }, 1024)).slice(4096);
                    return ((Math.max(...out) - Math.min(...out)) / 20).toFixed(2);
                  };
                  const [hz, dB] = new Spectrum(1024).add({ firstFrame: 0, channelCount: 1, values: sine(20) }, 0);
                  const power = dB.reduce((sum, one) => sum + 10 ** (one / 10), 0);
                  return [gain({ high: 5 }, 5), gain({ low: 30 }, 30), gain({ notch: 50 }, 50), gain({ notch: 50 }, 11),
                    hz[dB.indexOf(Math.max(...dB))], power.toFixed(1)].join(" ");
                }""");
        assertThat(figures).isEqualTo("0.71 0.71 0.00 1.00 20 50.0");
    }

    private void open(String view) {
        page.navigate(api.server.uri() + view);
        page.locator("nav [aria-current]").waitFor();
    }

    private void type(String label, String text) {
        page.getByLabel(label).fill(text);
        page.getByLabel(label).press("Tab");
    }

    private void assertAccessible() {
        assertThat(seriousViolations(page)).isEmpty();
        page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
        page.locator("html[data-theme=dark]").waitFor();
        assertThat(new AxeBuilder(page)
                        .exclude("#mirror")
                        .withRules(List.of("color-contrast"))
                        .analyze()
                        .getViolations())
                .isEmpty();
        page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.LIGHT));
        page.locator("html[data-theme=light]").waitFor();
    }

    /** The mirror is the patient's page, which is checked by itself. */
    private static List<String> seriousViolations(Page shown) {
        var results = new AxeBuilder(shown).exclude("#mirror").analyze();
        assertThat(results.getPasses()).isNotEmpty();
        return results.getViolations().stream()
                .filter(rule -> Set.of("serious", "critical").contains(rule.getImpact()))
                .flatMap(rule -> rule.getNodes().stream()
                        .map(node -> rule.getId() + ": " + node.getHtml() + " " + node.getFailureSummary()))
                .toList();
    }

    private static Emulator<RdaDriver.Settings> emulate(int port) {
        return new RdaDriver()
                .emulate(
                        () -> new SimulatedPatient(PatientSettings.of(64, 1, 1)),
                        new EmulatorOptions(port, 40, 1, Set.of()))
                .orElseThrow();
    }
}
