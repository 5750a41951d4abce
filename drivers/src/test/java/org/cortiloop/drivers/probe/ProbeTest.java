package org.cortiloop.drivers.probe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.Consumer;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.junit.jupiter.api.Test;

class ProbeTest {
    private static final ChannelLayout LAYOUT = new ChannelLayout(
            List.of(
                    Channel.voltage("alpha"),
                    Channel.voltage("hum"),
                    Channel.voltage("dead"),
                    new Channel("clipped", Channel.MICROVOLTS, 100)),
            1000);

    private record Scripted(Consumer<SampleSink> script) implements Amplifier {
        @Override
        public void start(SampleSink sink) {
            script.accept(sink);
        }

        @Override
        public void close() {}
    }

    @Test
    void aKnownSignalOnAKnownClockIsMeasured() {
        ProbeReport report = Probe.run(
                new Scripted(sink -> {
                    sink.onStream(new StreamInfo(LAYOUT, "a script", true));
                    for (int t = 0; t < 10_000; t++) {
                        if (t == 5000) {
                            sink.onGap(7);
                        }
                        double turns = 2 * Math.PI * t / 1000;
                        float[] frame = {
                            (float) (500 + 20 * Math.sin(10 * turns)),
                            (float) (40 * Math.sin(60 * turns + 1)),
                            3,
                            (float) Math.min(100, 200 * Math.sin(turns))
                        };
                        sink.onFrames(frame, 1, (long) (t * 1e6 / 1.0001) + (t % 50 == 1 ? 4_000_000 : 0));
                    }
                }),
                10,
                1,
                () -> false);

        assertThat(report.problem()).isNull();
        assertThat(report.trueRateHz()).isCloseTo(1000.1, within(1e-4));
        assertThat(report.jitterMs().get("p50")).isCloseTo(0, within(1e-3));
        assertThat(report.jitterMs().get("p99")).isCloseTo(4, within(1e-3));
        assertThat(report.lostSamples()).isEqualTo(7);
        assertThat(report.quality())
                .extracting(ProbeReport.ChannelQuality::verdict)
                .containsExactly("ok", "mains", "flat", "saturated");
        assertThat(report.quality().get(0).offset()).isCloseTo(500, within(1e-3));
        assertThat(report.quality().get(0).rms()).isCloseTo(20 / Math.sqrt(2), within(1e-3));
        assertThat(report.quality().get(1).mainsRms()).isCloseTo(40 / Math.sqrt(2), within(1e-3));
    }

    @Test
    void aSilentDeviceLeavesItsLastWords() {
        ProbeReport report = Probe.run(
                new Scripted(sink -> sink.onStatus(new AmplifierStatus(AmplifierStatus.State.IDLE, "Press Start."))),
                1,
                0.05,
                () -> false);
        assertThat(report.problem()).isEqualTo("Press Start.");
        assertThat(report.stream()).isNull();
    }
}
