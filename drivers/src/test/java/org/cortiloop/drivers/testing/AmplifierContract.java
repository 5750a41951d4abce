package org.cortiloop.drivers.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.AmplifierStatus.State;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.testing.Await;
import org.junit.jupiter.api.Test;

/** What every amplifier driver must do. Extend it, and supply the device's side. */
public abstract class AmplifierContract {
    private static final double NEVER_STALLS_MS = 60_000;
    private static final int BATCH = 30 * DeviceRig.BLOCK;

    /** A fresh one for each call. */
    protected abstract DeviceRig<?> rig() throws IOException;

    /** For a device whose buffer has to be short to overflow in reasonable time, and long for all else. */
    protected DeviceRig<?> rigThatLoses() throws IOException {
        return rig();
    }

    /** A rig with its driver connected. */
    public static final class Bench implements AutoCloseable {
        public final DeviceRig<?> rig;
        public final CapturingSink sink = new CapturingSink();
        public final Amplifier amplifier;
        private final Random random = new Random(1);

        public Bench(DeviceRig<?> rig) {
            this(rig, rig.amplifier(NEVER_STALLS_MS));
        }

        public Bench(DeviceRig<?> rig, Amplifier amplifier) {
            this.rig = rig;
            this.amplifier = amplifier;
            amplifier.start(sink);
        }

        public Bench awaitStreaming() {
            Await.until("the driver to start the device", () -> {
                assertThat(sink.statuses).noneMatch(status -> status.state() == State.FAILED);
                return rig.isStreaming();
            });
            return this;
        }

        public float[] noise(int frameCount) {
            float[] frames = new float[frameCount * rig.layout().count()];
            for (int i = 0; i < frames.length; i++) {
                frames[i] = rig.quantise(200 * random.nextGaussian());
            }
            return frames;
        }

        /** Sends noise, and checks that the very same numbers come out. */
        public void pass(int[] triggers) throws IOException {
            int before = sink.frameCount();
            int channels = rig.layout().count();
            float[] frames = noise(triggers.length);
            rig.send(frames, triggers);
            Await.until("the frames", () -> sink.frameCount() >= before + triggers.length);
            assertThat(sink.frameCount()).isEqualTo(before + triggers.length);
            for (int t = 0; t < triggers.length; t++) {
                assertThat(sink.frame(before + t))
                        .containsExactly(Arrays.copyOfRange(frames, t * channels, (t + 1) * channels), within(0f));
            }
        }

        public void awaitState(State... states) {
            Await.until(
                    "one of " + Arrays.toString(states),
                    () -> sink.statuses.stream()
                            .anyMatch(status -> List.of(states).contains(status.state())));
        }

        private Optional<Integer> placeOf(State state, int fromPlace) {
            return IntStream.range(fromPlace, sink.statuses.size())
                    .filter(place -> sink.statuses.get(place).state() == state)
                    .boxed()
                    .findFirst();
        }

        public State state() {
            return sink.statuses.get(sink.statuses.size() - 1).state();
        }

        @Override
        public void close() throws IOException {
            amplifier.close();
            rig.close();
        }
    }

    @Test
    void knownBytesBecomeKnownMicrovolts() throws IOException {
        try (Bench bench = new Bench(rig()).awaitStreaming()) {
            float[] expected = bench.rig.sendKnownBytes();
            Await.until("a frame", () -> bench.sink.frameCount() > 0);

            assertThat(Arrays.copyOf(bench.sink.frame(0), expected.length))
                    .isNotEmpty()
                    .containsExactly(expected, within(0.005f));
            ChannelLayout announced = bench.sink.streams.get(0).layout();
            assertThat(announced.names()).isEqualTo(bench.rig.layout().names());
            assertThat(announced.rateHz()).isEqualTo(bench.rig.layout().rateHz());
            assertThat(bench.state()).isEqualTo(State.STREAMING);
        }
    }

    @Test
    void markersFallOnTheirSamplesAndALevelThatSpansBlocksIsOne() throws IOException {
        int[] first = new int[BATCH];
        int[] second = new int[BATCH];
        Arrays.fill(first, 5, 20, 1);
        first[64] = 2;
        first[65] = 3;
        first[BATCH - 1] = 2;
        Arrays.fill(second, 0, 3, 2);
        second[8] = 1;
        try (Bench bench = new Bench(rig()).awaitStreaming()) {
            bench.pass(first);
            bench.pass(second);

            assertThat(bench.sink.markers.stream().map(marker -> marker.label() + "@" + marker.sample()))
                    .containsExactly("1@5", "2@64", "3@65", "2@239", "1@248");
            assertThat(bench.sink.gaps).isEmpty();
        }
    }

    @Test
    void aLossIsAGapInItsPlace() throws IOException {
        try (Bench bench = new Bench(rigThatLoses()).awaitStreaming()) {
            bench.pass(new int[BATCH]);
            long lost = bench.rig.lose();
            bench.pass(new int[BATCH]);

            assertThat(bench.sink.gaps).extracting(Gap::sample).containsExactly((long) BATCH);
            if (lost > 0) {
                assertThat(bench.sink.gaps.get(0).lostSamples()).isEqualTo(lost);
            }
        }
    }

    @Test
    void silenceIsReportedAndSoIsItsEnd() throws IOException {
        DeviceRig<?> rig = rig();
        try (Bench bench = new Bench(rig, rig.amplifier(200))) {
            int streaming = sendUntilStreaming(bench, 0);
            // A new connection soon follows a stall, so the latest state may be another by now.
            int stalled = Await.value("a stall", () -> bench.placeOf(State.STALLED, streaming));
            sendUntilStreaming(bench, stalled);
        }
    }

    private static int sendUntilStreaming(Bench bench, int fromPlace) {
        return Await.value("frames", () -> {
            if (bench.rig.isStreaming()) {
                bench.rig.send(bench.noise(DeviceRig.BLOCK), new int[DeviceRig.BLOCK]);
            }
            return bench.placeOf(State.STREAMING, fromPlace);
        });
    }

    @Test
    void aLostDeviceIsReportedAndAnnouncedAgainWhenItReturns() throws IOException {
        try (Bench bench = new Bench(rig()).awaitStreaming()) {
            bench.pass(new int[BATCH]);
            bench.rig.unplug();
            bench.awaitState(State.UNREACHABLE);
            Await.until("the driver to let go", () -> !bench.rig.isHeld());
            bench.rig.plugIn();
            bench.awaitStreaming().pass(new int[BATCH]);

            assertThat(bench.sink.streams)
                    .hasSizeGreaterThan(1)
                    .extracting(StreamInfo::layout)
                    .containsOnly(bench.sink.streams.get(0).layout());
            assertThat(bench.state()).isEqualTo(State.STREAMING);
        }
    }

    @Test
    void closingLeavesNoThreadOrHandleAndTheSinkHearsNoMore() throws IOException {
        Leaks leaks = new Leaks();
        try (Bench bench = new Bench(rig()).awaitStreaming()) {
            bench.pass(new int[BATCH]);
            assertThat(bench.rig.isHeld()).isTrue();
            bench.amplifier.close();
            int statuses = bench.sink.statuses.size();
            bench.rig.send(bench.noise(BATCH), new int[BATCH]);
            Await.until("the device to be released", () -> !bench.rig.isHeld());
            bench.rig.amplifier(NEVER_STALLS_MS).close();

            assertThat(bench.sink.frameCount()).isEqualTo(BATCH);
            assertThat(bench.sink.statuses).hasSize(statuses);
        }
        leaks.awaitNone();
    }

    @Test
    void aBlockAllocatesNothing() throws IOException {
        AllocationSink sink = new AllocationSink();
        try (DeviceRig<?> rig = rig();
                Amplifier amplifier = rig.amplifier(NEVER_STALLS_MS)) {
            amplifier.start(sink);
            Await.until("the driver to start the device", rig::isStreaming);
            for (int block = 1; block <= AllocationSink.BLOCKS; block++) {
                rig.send(new float[DeviceRig.BLOCK * rig.layout().count()], new int[DeviceRig.BLOCK]);
                sink.awaitFrames(DeviceRig.BLOCK);
            }
        }
        assertThat(sink.medianBytes()).isZero();
    }
}
