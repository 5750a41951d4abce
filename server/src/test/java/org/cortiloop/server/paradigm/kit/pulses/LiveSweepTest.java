package org.cortiloop.server.paradigm.kit.pulses;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.feedback.testing.Browser;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Pages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveSweepTest {
    @Test
    void theConsoleDrawsEachIntensitysAverageAndTheSessionVerifies(@TempDir Path folder) throws Exception {
        Path protocol = Files.writeString(folder.resolve("sweep.yaml"), """
                paradigm: intensity-sweep
                amplifier: {driver: simulated}
                loop: {warmUp: false, staleMs: 600000}
                sweep: {intensitiesMa: [2, 8], repeats: 2}
                """ + Bench.STIMULATION);
        Path session = folder.resolve("session");
        JsonNode view;
        try (Browser browser = Browser.launch();
                Cli.Child run = Cli.start("run", protocol, "--port", 0, "--out", session)) {
            Page page = Pages.console(browser, run);
            Pages.askToArm(page);
            Pages.confirmArming(page);
            page.getByText("Start the run").click();
            Await.until("all four pulses", () -> {
                assertThat(run.output()).doesNotContain("is disarmed");
                return page.getByText("8 mA (2)").isVisible()
                        && page.getByText("2 mA (2)").isVisible();
            });

            assertThat(page.innerText("#evoked-title")).isEqualTo("Evoked response at G36");
            assertThat(page.locator("#evoked-chart canvas").isVisible()).isTrue();
            view = Pages.read(Pages.addressOf(run).resolve("api/v1/evoked?channel=g37"));
            assertThat(browser.errors()).isEmpty();
            assertThat(run.interrupt().status()).isZero();
        }
        assertThat(Cli.json("verify", session).get("identical").asBoolean()).isTrue();
        assertThat(view.at("/timesMs/36").asDouble()).isEqualTo(16);
        assertThat(view.get("averages"))
                .hasSize(2)
                .allSatisfy(average -> assertThat(average.at("/uv/36").asDouble())
                        .isCloseTo(
                                recordedAt16Ms(
                                        session, average.get("amplitudeMa").asDouble()),
                                within(1e-3)));
    }

    /** The mean on G37, less the 20 ms before each pulse. */
    private static double recordedAt16Ms(Path folder, double amplitudeMa) throws IOException {
        try (Session session = Session.open(folder)) {
            List<Event> given =
                    session.events().stream().filter(StimulusEvents::wasGiven).toList();
            List<Marker> syncs = session.markers().stream()
                    .filter(marker -> marker.matches("R1"))
                    .toList();
            float[] frames = new float[37 * 64];
            double sum = 0;
            for (int i = 0; i < given.size(); i++) {
                if (StimulusEvents.askedMa(given.get(i)) == amplitudeMa) {
                    session.read(syncs.get(i).sample() - 20, 37, frames);
                    sum += frames[36 * 64 + 36]
                            - IntStream.range(0, 20)
                                            .mapToDouble(t -> frames[t * 64 + 36])
                                            .sum()
                                    / 20;
                }
            }
            return sum / 2;
        }
    }
}
