package org.cortiloop.feedback.player;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.dsp.testing.SparePort;
import org.cortiloop.feedback.testing.Browser;
import org.cortiloop.feedback.web.Routes;
import org.cortiloop.feedback.web.WebServer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The screen in a real browser, driven by real datagrams. */
class PatientPageTest {
    private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);
    private static final int WIDTH_PX = 800;
    private static final int HEIGHT_PX = 450;
    /** Notes each tone's pitch, and whether the hand ever goes back while it can be seen. */
    private static final String OBSERVERS = """
            window.tonesHz = [];
            const start = OscillatorNode.prototype.start;
            OscillatorNode.prototype.start = function (when) {
              tonesHz.push(this.frequency.value);
              start.call(this, when);
            };
            window.opacitiesAtReset = [];
            new MutationObserver(([change]) => {
              if (Number(document.body.dataset.opening) < Number(change.oldValue)) {
                opacitiesAtReset.push(getComputedStyle(document.getElementById("picture")).opacity);
              }
            }).observe(document, { subtree: true, attributeFilter: ["data-opening"], attributeOldValue: true });
            """;
    /** Three seconds that turn from red to blue. Chromium's MediaRecorder made it from a canvas. */
    private static final String VIDEO = "red-to-blue.webm";

    private static Browser browser;
    private Player player;
    private WebServer server;
    private StepSender steps;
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
    void openPage() {
        page = browser.newPage(WIDTH_PX, HEIGHT_PX);
        page.addInitScript(OBSERVERS);
    }

    @AfterEach
    void closeAll() {
        page.close();
        stopServing();
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void theHandOpensWhileOnAndOnlyThen() throws IOException {
        show(settings(20, "Go"));
        enter("move", false);
        int[] fist = pixels();
        assertStill();

        openBeyond(0.05);
        steps.repeat("move", false);
        awaitBody("state", "still");
        assertThat(pixels()).isNotEqualTo(fist);
        assertStill();

        openBeyond(opening());
        steps.repeat("\"phase\":\"move\",\"on\":true,\"valid\":false");
        awaitBody("state", "still");
        assertStill();

        openBeyond(opening());
        // A busy machine pauses the page for moments too, so the last step is one that can be told from the others.
        steps.fallSilentAfter("\"phase\":\"move\",\"on\":true,\"valid\":true,\"simulated\":true");
        page.waitForSelector("body[data-state=paused] #simulated");
        assertThat(page.textContent("#cue")).isEqualTo("Paused");
        assertStill();
        double atPause = opening();
        steps.repeat("move", false);
        awaitBody("state", "still");
        assertThat(opening()).isEqualTo(atPause).isLessThan(1);

        enter("rest", true);
        awaitBody("opening", "0");
        assertThat(page.evaluate("opacitiesAtReset.join()")).isEqualTo("0");
        enter("move", false);
        assertThat(pixels()).isEqualTo(fist);
    }

    @Test
    void cuesAreShownAsTextAndSounded() throws IOException {
        show(settings(0.2, "<b>Öffnen</b>"));
        page.click("body");
        page.waitForCondition(() -> page.isHidden("#hint"));
        page.waitForCondition(() -> (Boolean) page.evaluate("document.fullscreenElement !== null"));

        assertThat(enter("move", true)).isEqualTo("<b>Öffnen</b>");
        awaitBody("opening", "1");
        assertThat(enter("rest", false)).isEqualTo("Relax");
        assertThat(page.evaluate("tonesHz.join()")).isEqualTo("659,880,440,330");
        awaitBody("opening", "0");

        assertThat(enter("cue", false)).isEqualTo("Get ready");
        awaitBody("opening", "1");
        enter("move", false);
        assertThat(enter("hold", false)).isEqualTo("Hold");
        assertThat(opening()).isEqualTo(1);

        assertThat(enter("baseline", false)).isEqualTo("Rest, eyes open");
        assertThat(page.isVisible("#fixation")).isTrue();
        assertThat(page.isVisible("#hand")).isFalse();

        assertThat(page.isVisible("#simulated")).isFalse();
        steps.repeat("\"phase\":\"unheard-of\",\"on\":true,\"valid\":true,\"simulated\":true");
        awaitBody("phase", "idle");
        assertThat(page.isVisible("#simulated")).isTrue();
        assertThat(page.getAttribute("body", "data-state")).isNotEqualTo("moving");
    }

    @Test
    void followsARestartedServerAndItsChangeOfHand() throws IOException {
        PlayerSettings right = settings(20, "Go");
        show(right);
        enter("move", false);
        assertThat(forearmColumn()).isGreaterThan(WIDTH_PX / 2 + 20);
        openBeyond(0.02);

        InetSocketAddress address =
                new InetSocketAddress("127.0.0.1", server.uri().getPort());
        stopServing();
        awaitBody("state", "disconnected");
        assertStill();
        serve(address, right);
        awaitBody("state", "waiting");
        steps.repeat("move", false);
        awaitBody("opening", "0");

        stopServing();
        serve(address, right.withHand(PlayerSettings.Hand.LEFT));
        awaitBody("hand", "left");
        enter("move", false);
        assertThat(forearmColumn()).isLessThan(WIDTH_PX / 2 - 20);
    }

    @Test
    void aVideoTakesThePlaceOfTheHand(@TempDir Path folder) throws IOException {
        try (InputStream webm = PatientPageTest.class.getResourceAsStream(VIDEO)) {
            Files.copy(webm, folder.resolve(VIDEO));
        }
        show(settings(4, "Go").withVideo(folder.resolve(VIDEO)));
        enter("move", false);
        assertThat(page.isVisible("#hand")).isFalse();
        int redAtStart = Await.value(
                "the first frame", () -> Optional.of(centre().getRed()).filter(red -> red > 240));

        openBeyond(0.2);
        steps.repeat("move", false);
        awaitBody("state", "still");
        page.waitForCondition(() -> centre().getRed() < redAtStart - 10);
        page.waitForTimeout(300);
        assertStill();

        steps.repeat("move", true);
        awaitBody("opening", "1");
        page.waitForCondition(() -> centre().getBlue() > 200);
        page.waitForTimeout(300);
        assertStill();

        enter("rest", false);
        awaitBody("opening", "0");
        page.waitForCondition(() -> Math.abs(centre().getRed() - redAtStart) < 5);
    }

    @Test
    void aVideoThatCannotBePlayedGivesWayToTheHand(@TempDir Path folder) throws IOException {
        Path damaged = Files.writeString(folder.resolve("hand.mp4"), "....ftypisom and no more");
        show(settings(4, "Go").withVideo(damaged));
        assertThat(page.isVisible("#video-trouble")).isTrue();
        assertThat(forearmColumn()).isGreaterThan(WIDTH_PX / 2);
    }

    private static PlayerSettings settings(double openingS, String goText) {
        return new PlayerSettings(
                PlayerSettings.Hand.RIGHT,
                null,
                openingS,
                true,
                goText,
                "Relax",
                "Get ready",
                "Hold",
                "Rest, eyes open",
                "Please wait",
                "Paused",
                false);
    }

    private void show(PlayerSettings settings) throws IOException {
        serve(new InetSocketAddress("127.0.0.1", SparePort.next()), settings);
        page.navigate(server.uri().resolve("/patient").toString());
        awaitBody("state", "waiting");
    }

    private void serve(InetSocketAddress address, PlayerSettings settings) throws IOException {
        player = Player.listen(ANY_PORT, settings);
        Routes routes = new Routes();
        player.addRoutes(routes, List.of());
        server = WebServer.start(address, routes);
        steps = new StepSender(player.udpAddress());
    }

    private void stopServing() {
        server.close();
        steps.close();
        player.close();
    }

    /** Returns the cue that the phase shows. */
    private String enter(String phase, boolean on) {
        steps.repeat(phase, on);
        return page.textContent("body[data-phase=" + phase + "]:is([data-state=still], [data-state=moving]) #cue");
    }

    private void openBeyond(double opening) {
        steps.repeat("move", true);
        page.waitForCondition(() -> opening() > opening);
    }

    private void awaitBody(String name, String value) {
        page.waitForSelector("body[data-" + name + "='" + value + "']");
    }

    private double opening() {
        return Double.parseDouble(page.getAttribute("body", "data-opening"));
    }

    private void assertStill() {
        double opening = opening();
        int[] before = pixels();
        page.waitForTimeout(250);
        assertThat(Arrays.mismatch(pixels(), before))
                .as("first pixel that changed")
                .isEqualTo(-1);
        assertThat(opening()).isEqualTo(opening);
    }

    /** Without the texts, which change whenever a busy machine pauses the page for a moment. */
    private BufferedImage screenshot() {
        page.evaluate("document.querySelectorAll('#cue, footer').forEach((text) => (text.style.opacity = 0))");
        try {
            return ImageIO.read(new ByteArrayInputStream(page.screenshot()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private int[] pixels() {
        return screenshot().getRGB(0, 0, WIDTH_PX, HEIGHT_PX, null, 0, WIDTH_PX);
    }

    private Color centre() {
        return new Color(screenshot().getRGB(WIDTH_PX / 2, HEIGHT_PX / 2));
    }

    /** Where skin meets the bottom of the screen. */
    private double forearmColumn() {
        BufferedImage screen = screenshot();
        return IntStream.range(0, WIDTH_PX)
                .filter(x -> new Color(screen.getRGB(x, HEIGHT_PX - 3)).getRed() > 140)
                .average()
                .orElseThrow();
    }
}
