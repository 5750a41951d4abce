package org.cortiloop.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.WaitForSelectorState;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.feedback.testing.Browser;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoBrowserTest {
    @Test
    void theDemoPrintsItsAddressAndTheHandMovesAndStops(@TempDir Path folder) throws Exception {
        try (Browser browser = Browser.launch();
                Cli.Child demo = Cli.start("demo", "--no-browser", "--port", 0, "--out", folder.resolve("session"))) {
            URI console = URI.create(demo.awaitOutput("http://[\\d.:]+/"));
            Page screen = browser.open(console.resolve("patient"));
            awaitBody(screen, "[data-state=moving]");
            byte[] early = screen.screenshot();
            Await.until(
                    "the hand to be half open, and drawn anew",
                    () -> opening(screen) > 0.5 && !Arrays.equals(screen.screenshot(), early));

            awaitBody(screen, "[data-phase=rest][data-state=still]");
            assertThat(screen.innerText("body")).containsIgnoringCase("simulated");
            assertThat(demo.interrupt().status()).isZero();
            Await.until(
                    "the screen to pause",
                    () -> screen.getAttribute("body", "data-state").matches("paused|disconnected"));
            assertThat(browser.errors()).isEmpty();
        }
    }

    private static double opening(Page screen) {
        return Double.parseDouble(screen.getAttribute("body", "data-opening"));
    }

    private static void awaitBody(Page screen, String attributes) {
        screen.waitForSelector(
                "body" + attributes,
                new Page.WaitForSelectorOptions()
                        .setState(WaitForSelectorState.ATTACHED)
                        .setTimeout(90_000));
    }
}
