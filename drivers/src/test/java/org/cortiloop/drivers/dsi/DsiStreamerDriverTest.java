package org.cortiloop.drivers.dsi;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.function.Predicate;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.AmplifierStatus.State;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.testing.AmplifierContract.Bench;
import org.cortiloop.drivers.testing.CapturingSink;
import org.cortiloop.drivers.testing.Counting;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.testing.Await;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DsiStreamerDriverTest {
    private static final int FRAMES = 1500;

    private static Bench bench(StreamerRig rig, String keys) {
        return new Bench(rig, rig.driver().create(rig.with(keys))).awaitStreaming();
    }

    private static byte[] event(int code, String text) {
        return ByteBuffer.allocate(24 + text.length())
                .put(StreamerRig.STOP, 0, 6)
                .putShort((short) (12 + text.length()))
                .putInt(0)
                .putInt(code)
                .putInt(1)
                .putInt(text.length())
                .put(text.getBytes(StandardCharsets.US_ASCII))
                .array();
    }

    private static CapturingSink emulated(String quirks, Predicate<CapturingSink> done) {
        DsiStreamerDriver driver = new DsiStreamerDriver();
        CapturingSink sink = new CapturingSink();
        EmulatorOptions options = new EmulatorOptions(0, 40, Double.POSITIVE_INFINITY, Set.of(quirks.split(" ")));
        try (Emulator<DsiStreamerDriver.Settings> emulator = driver.emulate(
                                () -> new Counting(HeadsetRig.DSI_7, FRAMES), options)
                        .orElseThrow();
                Amplifier amplifier = driver.create(emulator.settings())) {
            amplifier.start(sink);
            Await.until("the emulator's stream", () -> done.test(sink));
        }
        return sink;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "no-trg",
                "zero-pz",
                "unused-slots",
                "unused-slots no-trg zero-pz",
                "padded",
                "two-maps",
                "zero-counter",
                "accelerometer",
                "bcipy",
                "bursts",
                "split"
            })
    void everyFormGivesTheSameFrames(String quirks) {
        CapturingSink sink = emulated(quirks, heard -> heard.frameCount() == FRAMES);

        assertThat(sink.streams)
                .singleElement()
                .satisfies(stream -> assertThat(stream.simulated()).isTrue());
        assertThat(sink.streams.get(0).layout().names()).isEqualTo(HeadsetRig.DSI_7.names());
        Counting.assertWhole(sink);
        assertThat(sink.warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"skip", "skip zero-counter"})
    void aDroppedBlockIsCountedByTheCounterOrByTheTime(String quirks) {
        assertThat(emulated(quirks, heard -> heard.frameCount() == FRAMES - 12).gaps)
                .containsExactly(new Gap(1188, 12));
    }

    @Test
    void aSocketThatStaysSilentAsksForStart() {
        CapturingSink sink = emulated("waiting", heard -> heard.statuses.size() == 2);
        assertThat(sink.statuses).extracting(AmplifierStatus::state).containsExactly(State.CONNECTING, State.IDLE);
        assertThat(sink.statuses.get(1).message()).contains("press Start");
    }

    @Test
    void aRestartIsAnnouncedWithItsOwnChannels() {
        assertThat(emulated("other-channels", heard -> heard.frameCount() == FRAMES).streams)
                .extracting(stream -> stream.layout().names().get(0))
                .containsExactly("LE", "Other");
    }

    @Test
    void theWorkedExampleAgainstTheEarsAndThenAStop() throws IOException {
        StreamerRig rig = new StreamerRig();
        try (Bench bench = bench(rig, "reference: 'ears'")) {
            rig.port.send(StreamerRig.SAMPLE);
            rig.send(new float[] {0, 9830.1f, 3, 0, 0, 0, 0}, new int[1]);
            rig.port.send(StreamerRig.STOP);
            Await.until("the stop", () -> bench.sink.frameCount() == 2 && bench.state() == State.IDLE);

            assertThat(bench.sink.frame(0)).containsExactly(-4.5f, 4.5f, 10.5f, -3, -1.5f, 28.5f, -1.5f);
            assertThat(bench.sink.frame(1)[0]).as("a clipped sample").isNaN();
        }
    }

    @Test
    void strayBytesAreAGapAndAnotherProtocolIsNamed() throws IOException {
        StreamerRig rig = new StreamerRig();
        try (Bench bench = bench(rig, "")) {
            bench.pass(new int[8]);
            rig.port.send("@ABC@@".getBytes(StandardCharsets.US_ASCII));
            bench.pass(new int[8]);
            assertThat(bench.sink.gaps).containsExactly(new Gap(8, 0));
            rig.port.send(new byte[5000]);
            bench.sink.awaitStatus("is not DSI-Streamer's protocol");
        }
    }

    @Test
    void aTimeThatHasGrownCoarserThanASampleIsNoGap() throws IOException {
        StreamerRig rig = new StreamerRig();
        rig.sample = 300L * 3600 * 20;
        try (Bench bench = bench(rig, "")) {
            bench.pass(new int[600]);
            rig.sample++;
            bench.pass(new int[8]);
            assertThat(bench.sink.gaps).containsExactly(new Gap(600, 1));
        }
    }

    @Test
    void aMapInTwoPartsIsJoinedAndADamagedOneIsRefused() throws IOException {
        StreamerRig rig = new StreamerRig(event(10, ",300"));
        try (Bench bench = bench(rig, "")) {
            rig.port.send(StreamerRig.SAMPLE);
            bench.sink.awaitStatus("has not named its sensors");
            rig.port.send(event(9, "LE,F4,C4,P4"));
            rig.port.send(event(9, "P3,C3,F3,TRG"));
            bench.pass(new int[8]);
            rig.port.send(event(9, "LE,F4,?,P4,P3,C3,F3"));
            rig.port.send(StreamerRig.SAMPLE);
            assertThat(bench.sink.awaitStatus("amplifier.channelNames.").state())
                    .isEqualTo(State.FAILED);
        }
    }

    @Test
    void aClientThatJoinsLateCanBeToldTheNamesAndTheRate() throws IOException {
        try (Bench bench =
                bench(new StreamerRig(new byte[0]), "rateHz: 300, channelNames: ['A', 'B', 'C', 'D', 'E', 'F', 'G']")) {
            bench.pass(new int[8]);
            assertThat(bench.sink.streams.get(0).layout().names()).startsWith("A");
        }
    }
}
