package org.cortiloop.server.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.WaitForSelectorState;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.rda.RdaDriver;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.TroubleSettings;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.feedback.testing.Browser;
import org.cortiloop.server.testing.Pages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** An alarm of the watch, as the operator meets it in a real browser. */
@Timeout(600)
class AlarmPageTest {
    private static final String PROTOCOL = Served.FEEDBACK + """
            amplifier: {driver: brainamp-rda, port: PORT, stallMs: 60000}
            stimulation:
              stimulator: {driver: simulated, loadMs: 0}
              electrode: {output: 1, diameterMm: 4}
              pulse: {amplitudeMa: 1, phaseUs: 100}
              limits: {maxAmplitudeMa: 1, maxRateHz: 2, maxSessionChargeUc: 100, maxDataAgeMs: 1000}
            """;

    private static final String COUNT_TONES = """
            window.tones = 0;
            const start = OscillatorNode.prototype.start;
            OscillatorNode.prototype.start = function (when) {
              window.tones += this.frequency.value === 990 ? 1 : 0;
              start.call(this, when);
            };
            """;

    @TempDir
    Path data;

    private volatile boolean seizing;

    @Test
    void anAlarmNamesItsChannelsSoundsAndDisarmsUntilTheSignalIsAccepted() throws Exception {
        try (Emulator<RdaDriver.Settings> amplifier = new RdaDriver()
                        .emulate(Patient::new, new EmulatorOptions(0, 40, 1, Set.of()))
                        .orElseThrow();
                Served api = new Served(data);
                Browser browser = Browser.launch()) {
            String port = Integer.toString(amplifier.settings().port());
            api.send("POST /session", PROTOCOL.replace("PORT", port), 202);
            Page page = browser.newPage(1366, 768);
            Browser.leaveOutHand(page);
            page.addInitScript(COUNT_TONES);
            page.navigate(api.server.uri() + "#session");
            api.await("a learnt signal", status -> status.at("/summary/steps").asInt() > 125);
            Pages.askToArm(page);
            Pages.confirmArming(page);
            assertThat(page.evaluate("tones")).isEqualTo(0);

            seizing = true;

            page.locator("#troubles:has-text('a lasting surge of activity on G36, G37.')")
                    .waitFor();
            page.waitForSelector("#stimulator[data-armed=false]");
            assertThat(page.innerText("#troubles")).contains("the stimulator is disarmed");
            Await.until("the siren", () -> (int) page.evaluate("tones") > 0);
            assertThat(api.json("POST /stimulation/arm", "{}", 409).toString()).contains("An alarm is ringing");

            page.getByText("Accept this signal").click();
            page.click("#confirm-yes");

            page.getByText("Accept this signal")
                    .waitFor(new Locator.WaitForOptions().setState(WaitForSelectorState.DETACHED));
            Object tones = page.evaluate("tones");
            int steps = api.get("/status").at("/summary/steps").asInt();
            api.await(
                    "the watch to learn anew",
                    status -> status.at("/summary/steps").asInt() > steps + 175);
            assertThat(page.innerText("#troubles")).doesNotContain("Alarm");
            assertThat(page.evaluate("tones")).isEqualTo(tones);
            assertThat(page.innerText("#stimulator-state")).contains("disarmed");
            assertThat(browser.errors()).isEmpty();
        }
    }

    /** Has spike and wave when the test says so, and not at a set time that a slow machine could miss. */
    private final class Patient implements SignalSource {
        private final PatientSettings settings = PatientSettings.of(64, 0, 1).at(250);
        private final SignalSource healthy = settings.create();
        private final SignalSource ill = settings.troubled(
                        new TroubleSettings(TroubleSettings.Kind.SPIKE_AND_WAVE, 0, null, List.of("G36", "G37")))
                .create();

        @Override
        public StreamInfo stream() {
            return healthy.stream();
        }

        @Override
        public int deliver(int frameCount, FrameSink sink) throws IOException {
            return (seizing ? ill : healthy).deliver(frameCount, sink);
        }
    }
}
