package org.cortiloop.drivers.pentusa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.testing.CapturingSink;
import org.cortiloop.drivers.testing.Counting;
import org.cortiloop.drivers.testing.Keys;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.dsp.testing.SparePort;
import org.junit.jupiter.api.Test;

class PentusaEmulatorTest {
    private static final double RATE_HZ = 12_207.03125;

    private static ChannelLayout layout(int channels, double rateHz) {
        return ChannelLayout.ofVoltages(
                IntStream.range(0, channels).mapToObj(c -> "E" + c).toList(), rateHz);
    }

    private static Emulator<PentusaSettings> emulate(ChannelLayout layout, int frames, String... quirks) {
        return new PentusaDriver()
                .emulate(() -> new Counting(layout, frames), new EmulatorOptions(0, 40, 1, Set.of(quirks)))
                .orElseThrow();
    }

    /** Each frame tells its place, so every one must be where the gaps before it say. */
    private static void assertCounts(CapturingSink sink, int frames, double perFrame) {
        Map<Long, Long> lost = sink.gaps.stream()
                .collect(Collectors.groupingBy(Gap::sample, Collectors.summingLong(Gap::lostSamples)));
        double expected = sink.frame(0)[0];
        double worst = 0;
        for (int t = 1; t < frames; t++) {
            expected += perFrame * (1 + lost.getOrDefault((long) t, 0L));
            float[] frame = sink.frame(t);
            for (int c = 0; c < frame.length; c++) {
                worst = Math.max(worst, Math.abs(frame[c] - expected - c / 128.0) / (expected + 1));
            }
        }
        assertThat(worst).isLessThan(3e-7);
    }

    @Test
    void theDriverReadsItsRingsRoundAndRoundAndCountsAnOverrunExactly() {
        CapturingSink sink = new CapturingSink();
        try (Emulator<PentusaSettings> emulator =
                        emulate(layout(20, RATE_HZ), 1 << 24, "stock-buffers", "overrun", "slow-link");
                Amplifier amplifier = new PentusaDriver().create(emulator.settings())) {
            amplifier.start(sink);
            Await.until("an overrun", () -> sink.gaps.stream().anyMatch(gap -> gap.lostSamples() > 2000));
            int frames = sink.frameCount() + 4500;
            Await.until("two more turns", () -> sink.frameCount() >= frames);

            assertCounts(sink, frames, 1);
            assertThat(sink.warnings).singleElement().asString().contains("164 ms");
            assertThat(sink.streams.get(0).layout()).isEqualTo(layout(20, RATE_HZ));
            assertThat(sink.streams.get(0).simulated()).isTrue();
            assertThat(sink.streams.get(0).device()).contains("emulator");
        }
    }

    @Test
    void aSignalOfAnotherRateIsSampledAtTheCircuitsOwn() {
        CapturingSink sink = new CapturingSink();
        try (Emulator<PentusaSettings> emulator = emulate(layout(3, 1000), 1 << 24);
                Amplifier amplifier = new PentusaDriver().create(emulator.settings())) {
            amplifier.start(sink);
            Await.until("frames", () -> sink.frameCount() > 3000);

            assertThat(sink.streams.get(0).layout().rateHz()).isEqualTo(RATE_HZ);
            assertCounts(sink, 3000, 1000 / RATE_HZ);
        }
    }

    @Test
    void readingThroughTheLinkAllocatesNothing() throws IOException {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (Emulator<PentusaSettings> emulator = emulate(layout(32, RATE_HZ), 1 << 24);
                EmulatorLink link = new EmulatorLink(emulator.settings().emulatorPort())) {
            link.bus().number("ConnectZBUS", "GB");
            link.number("ConnectRX5", "GB", 1);
            link.number("LoadCOF", "any");
            CircuitBuffer buffer = new CircuitBuffer(link, "dataA", "indexA", 16, 24_000, 8192);
            long[] bytes = new long[51];
            boolean fetched = true;
            for (int poll = 0; poll < bytes.length; poll++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                fetched &= buffer.fetch(23_990 + buffer.writePosition(), 25);
                bytes[poll] = threads.getCurrentThreadAllocatedBytes() - before;
            }
            assertThat(fetched).isTrue();
            assertThat(Arrays.stream(bytes).sorted().toArray()[25]).isZero();
        }
    }

    @Test
    void theEndOfTheSignalAndOfTheEmulatorAreReported() {
        CapturingSink sink = new CapturingSink();
        Emulator<PentusaSettings> emulator = new PentusaDriver()
                .emulate(
                        () -> new Counting(layout(2, RATE_HZ), 5000),
                        new EmulatorOptions(SparePort.next(), 40, 1, Set.of()))
                .orElseThrow();
        try (Amplifier amplifier = new PentusaDriver().create(emulator.settings())) {
            try (emulator) {
                amplifier.start(sink);
                sink.awaitStatus("the emulator's signal has ended");
            }
            assertThat(sink.awaitStatus("No Pentusa emulator answers").message())
                    .contains("amplifier.emulatorPort");
        }
    }

    @Test
    void whatAnRx5CannotDoIsRefused() {
        assertThatThrownBy(() -> emulate(layout(65, RATE_HZ), 1)).hasMessageContaining("takes 64 channels");
        assertThatThrownBy(() -> new PentusaDriver()
                        .emulate(() -> new Counting(layout(1, RATE_HZ), 1), new EmulatorOptions(0, 40, 2, Set.of())))
                .hasMessageContaining("real time only");
        assertThatThrownBy(() -> Keys.of(PentusaSettings.class)).hasMessageContaining("amplifier.circuit is missing");
    }

    @Test
    void callsOutOfOrderFail() throws IOException {
        EmulatedRx5 device = new EmulatedRx5(new Counting(layout(1, RATE_HZ), 1), 2000);
        List<Double> answers = new ArrayList<>();
        for (String method :
                "ConnectRX5 LoadCOF ConnectZBUS ConnectRX5 Run LoadCOF zBusTrigA Run GetStatus".split(" ")) {
            answers.add(device.call(method, List.of("GB"), List.of(1.0)).number());
        }
        assertThat(answers).containsExactly(0.0, 0.0, 1.0, 1.0, 0.0, 1.0, 0.0, 1.0, 7.0);
        assertThat(device.call("ReadTag", List.of("dataA"), List.of(31_984.0, 16.0))
                        .count())
                .isEqualTo(16);
        assertThat(device.call("ReadTag", List.of("dataA"), List.of(31_984.0, 32.0))
                        .number())
                .isZero();
    }
}
