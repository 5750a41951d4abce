package org.cortiloop.drivers.pentusa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.AmplifierStatus.State;
import org.cortiloop.drivers.testing.AmplifierContract.Bench;
import org.cortiloop.drivers.testing.Keys;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.testing.Await;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PentusaDriverTest {
    private static Bench bench(PentusaRig rig, String keys) {
        return new Bench(rig, rig.driver().create(rig.with(keys)));
    }

    @Test
    void sixtyFourChannelsGoRoundTheRingsInOrder() throws IOException {
        // At this rate the rings last 16 s, which no stall of the machine outlasts.
        try (Bench bench = bench(new PentusaRig(64, 2), "triggerChannel: 64, decimation: 16")
                .awaitStreaming()) {
            for (int piece = 0; piece < 9; piece++) {
                bench.pass(new int[3001]);
            }
            assertThat(bench.sink.gaps).isEmpty();
        }
    }

    @Test
    void aFailedLoadIsRepeatedAndTheCircuitsTagsAreSet() throws IOException {
        PentusaRig rig = new PentusaRig(64, 30);
        rig.device.note("loadFailures", 1);
        try (Bench bench =
                bench(rig, "triggerChannel: 64, parameters: {notchBW: 4}").awaitStreaming()) {
            bench.pass(new int[8]);
            assertThat(Stream.of("nPer", "TDTgain", "HPFfreq", "LPFfreq", "notchBW")
                            .map(rig.device::fact))
                    .containsExactly(2.0, 50_000.0, 0.0, 4882.0, 4.0);
        }
    }

    /** Every word carries its sample's number, so that anything stale would show. */
    @Test
    void anOverrunOfTheStockRingsIsCountedExactlyAndNothingStaleGetsThrough() throws IOException {
        PentusaRig rig = new PentusaRig(32, 0);
        int period = 50_021;
        float[] ramp = new float[period * 32];
        IntStream.range(0, ramp.length).forEach(i -> ramp[i] = Math.floorDiv(i, 32));
        rig.device.push(ramp, new int[period]);
        rig.device.note("words", 32_000);
        rig.device.note("clock", 1);
        try (Bench bench = bench(rig, "scaleUv: 1")) {
            Await.until("frames", () -> bench.sink.frameCount() > 3000);
            int before = bench.sink.gaps.size();
            rig.device.note("pauseS", 0.4);
            Await.until("a gap", () -> bench.sink.gaps.stream().skip(before).anyMatch(gap -> gap.lostSamples() > 4000));
            // A stall while the index is read must not cost a turn: both of the poll's readings are late, and the next.
            rig.device.note("lateS", 0.12);
            rig.device.note("lateReadings", 3);
            Await.until("the late readings", () -> rig.device.fact("lateReadings") == 0);
            int count = bench.sink.frameCount() + 3000;
            Await.until("more frames", () -> bench.sink.frameCount() >= count);

            Map<Long, Long> lost = bench.sink.gaps.stream()
                    .collect(Collectors.groupingBy(Gap::sample, Collectors.summingLong(Gap::lostSamples)));
            long expected = (long) bench.sink.frame(0)[0];
            for (int t = 1; t < count; t++) {
                expected = (expected + 1 + lost.getOrDefault((long) t, 0L)) % period;
                assertThat(new float[] {bench.sink.frame(t)[0], bench.sink.frame(t)[31]})
                        .containsExactly((float) expected, (float) expected);
            }
            assertThat(bench.sink.warnings).singleElement().asString().contains("164 ms");
        }
    }

    @Test
    void aTdtpyCircuitTellsItsOwnSizeScaleAndDecimation() throws IOException {
        PentusaRig rig = new PentusaRig(2, 2);
        Map.of("tdtpy", 1.0, "mic_n", 40_000.0, "mic_sf", 4e6, "mic_d", 4.0).forEach(rig.device::note);
        rig.device.push(new float[2], new int[1]);
        try (Bench bench = bench(rig, "preset: 'tdtpy', dataTags: ['mic'], clockHz: 12207, start: 'soft_1'")
                .awaitStreaming()) {
            rig.device.push(new float[] {8, -2}, new int[1]);
            Await.until("a frame", () -> bench.sink.frameCount() == 1);
            assertThat(bench.sink.frame(0)).containsExactly(2, -0.5f);
            assertThat(bench.sink.streams.get(0).layout().rateHz()).isEqualTo(12_207.03125 / 4);
            assertThat(bench.sink.streams.get(0).details()).containsEntry("buffers", "6554 ms");
        }
    }

    @Test
    void aWrongTagListsTheCircuitsOwn() throws IOException {
        try (Bench bench = bench(new PentusaRig(16, 30), "parameters: {LFPfreq: 300}")) {
            AmplifierStatus status = bench.sink.awaitStatus("no tag 'LFPfreq'");
            assertThat(status.state()).isEqualTo(State.FAILED);
            assertThat(status.message()).contains("LPFfreq", "dataA").doesNotContain("%");
            assertThat(bench.rig.isHeld()).isFalse();
        }
    }

    @Test
    void aControlThatFillsInOnlyTheFirstFloatDeliversNothing() throws IOException {
        PentusaRig rig = new PentusaRig(16, 30);
        rig.device.note("oneFloat", 1);
        try (Bench bench = new Bench(rig).awaitStreaming()) {
            rig.send(bench.noise(8), new int[8]);
            bench.sink.awaitStatus("ReadTag");
            assertThat(bench.sink.frameCount()).isZero();
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "channels: 80|do not fit",
                "preset: 'none'|amplifier.dataTags",
                "preset: 'none', dataTags: ['x'], indexTags: ['i']|amplifier.scaleUv",
                "clockHz: 12000|12207.03125",
                "channels: 32|only for Windows"
            })
    void settingsThatCannotWorkAreRefusedBeforeAnyDevice(String keys, String words) {
        assertThatThrownBy(
                        () -> new PentusaDriver().create(Keys.of(PentusaSettings.class, "circuit: '/none.rco'", keys)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }
}
