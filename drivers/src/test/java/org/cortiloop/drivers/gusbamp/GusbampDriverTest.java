package org.cortiloop.drivers.gusbamp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.Stream;
import org.cortiloop.drivers.amplifier.AmplifierStatus.State;
import org.cortiloop.drivers.testing.AmplifierContract.Bench;
import org.cortiloop.drivers.testing.Keys;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Await;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GusbampDriverTest {
    private static Bench bench(GusbampRig rig, String keys) {
        return new Bench(rig, rig.driver().create(rig.with(keys)));
    }

    @ParameterizedTest
    @CsvSource({"true, 3, 2", "false, 132, 8"})
    void filtersAreFoundInTheLibrarysTableAndGroupsAreJoined(boolean windows, int bandPass, int notch)
            throws IOException {
        GusbampRig rig = new GusbampRig(windows, 2);
        try (Bench bench = bench(
                rig,
                "bandPassHz: [0.5, 100], notchHz: 50, commonGround: ['a', 'd'], commonReference: ['b'], shortCut: true")) {
            bench.awaitStreaming();
            assertThat(Stream.of("bandPass1", "notch1", "ground1", "reference0", "sc0", "slave0", "slave1")
                            .map(name -> (int) rig.device.fact(name)))
                    .containsExactly(bandPass, notch, 0b1001, 0b0010, 1, 0, 1);
        }
    }

    @ParameterizedTest
    @CsvSource({"true, -1", "false, -2"})
    void offIsEachLibrarysOwnNumberAndTheHighestRateKeepsItsBits(boolean windows, int off) throws IOException {
        GusbampRig rig = new GusbampRig(windows, 1);
        try (Bench bench = bench(rig, "rateHz: 38400")) {
            bench.awaitStreaming();
            assertThat(Stream.of("bandPass0", "notch0", "rate0").map(name -> (int) rig.device.fact(name)))
                    .containsExactly(off, off, 38_400);
        }
    }

    @Test
    void aFilterThatIsNotThereListsThoseThatAre() throws IOException {
        try (Bench bench = bench(new GusbampRig(true, 1), "bandPassHz: [1, 40]")) {
            assertThat(bench.sink.awaitStatus("[0.1, 0], [0, 100], [0.5, 100].").state())
                    .isEqualTo(State.FAILED);
            assertThat(bench.rig.isHeld()).isFalse();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aChainInWhichOneUnitLosesSamplesStartsAfresh(boolean windows) throws IOException {
        GusbampRig rig = new GusbampRig(windows, 4);
        try (Bench bench = new Bench(rig).awaitStreaming()) {
            bench.pass(new int[80]);
            rig.device.note(windows ? "short2" : "skipped2", 1);
            rig.send(bench.noise(8), new int[8]);
            bench.sink.awaitStatus("all are being restarted");
            assertThat(bench.sink.frameCount()).isEqualTo(80);
            Await.until("a new stream", () -> bench.sink.streams.size() == 2);
            bench.awaitStreaming().pass(new int[80]);
        }
    }

    @Test
    void blocksThatFoundNoRequestQueuedNeverPassForSignal() throws IOException {
        GusbampRig rig = new GusbampRig(true, 1);
        try (Bench bench = new Bench(rig).awaitStreaming()) {
            rig.send(bench.noise(3 * 1200), new int[3 * 1200]);
            bench.sink.awaitStatus("did not fetch the samples");
        }
    }

    @Test
    void theOlderHardwaresTriggerIsCodeOneAndImpedancesComeFirst() throws IOException {
        try (Bench bench = bench(new GusbampRig(true, 2), "impedances: true").awaitStreaming()) {
            bench.pass(new int[] {0, 0, 250_000, 250_000, 0, 255, 0, 0});
            assertThat(bench.sink.markers).extracting(Marker::label).containsExactly("1", "255");
            assertThat(bench.sink.impedances)
                    .containsEntry("Ch2", 2.0)
                    .containsEntry("Ch3", Double.NaN)
                    .containsEntry("Ch17", 101.0);
        }
    }

    @Test
    void severalUnitsMustBeNamedAndAnAbsentOneIs() throws IOException {
        try (Bench bench = bench(new GusbampRig(true, 2), "serials: []")) {
            assertThat(bench.sink.awaitStatus("UB-2010.01.01, UB-2010.01.02").state())
                    .isEqualTo(State.FAILED);
        }
        try (Bench bench = bench(new GusbampRig(false, 1), "serials: ['UB-2010.01.01', 'UB-2010.01.03']")) {
            assertThat(bench.sink.awaitStatus("UB-2010.01.03 cannot be opened").message())
                    .contains("found: UB-2010.01.01");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "rateHz: 1000|600, 1200, 2400",
                "serials: ['a', 'A']|different units",
                "bandPassHz: [1]|two corners",
                "counter: true, channelsPerUnit: 8|input 16",
                "channelNames: ['C3']|1 names for 16"
            })
    void impossibleSettingsAreRefusedBeforeAnyDevice(String keys, String words) {
        assertThatThrownBy(() -> Keys.of(GusbampSettings.class, keys))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }

    /** The byte counts are those in the names of the vendor's 32-bit import library. */
    @ParameterizedTest
    @CsvSource({
        "openDevice, 4",
        "getSerial, 12",
        "setSampleRate, 8",
        "setChannels, 12",
        "setGround, 20",
        "setReference, 20",
        "setBipolar, 20",
        "setBandPass, 12",
        "getImpedance, 12",
        "getFilterSpec, 4"
    })
    void argumentsFillTheStackAsTheVendorsDo(String name, int bytes) {
        assertThat(Arrays.stream(WindowsDll.Api.class.getMethods())
                        .filter(method -> method.getName().equals(name))
                        .map(WindowsDll::stackBytes32))
                .containsExactly(bytes);
    }
}
