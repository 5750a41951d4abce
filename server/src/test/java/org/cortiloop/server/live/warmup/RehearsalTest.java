package org.cortiloop.server.live.warmup;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.Trainable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RehearsalTest {
    private static final Path PROTOCOLS =
            Path.of(System.getProperty("cortiloop.root"), "server/src/test/compatibility/1/protocols");
    private static final float[] CIRCLE = RehearsalSignal.makeCircle();

    static Stream<Path> protocols() throws IOException {
        try (Stream<Path> files = Files.list(PROTOCOLS)) {
            return files.sorted().toList().stream();
        }
    }

    @ParameterizedTest
    @MethodSource("protocols")
    void everyRehearsalRunsAndReachesNoDeviceOrReceiverOfTheRealProtocol(Path file) {
        Protocol real = Protocol.read(file)
                .with("feedback.udp", "[{to: '127.0.0.1:20321'}]")
                .with("connector", "{listen: '127.0.0.1:20320', markers: [Go]}");
        List<Rehearsal> rehearsals = Rehearsal.allFor(real);
        for (Rehearsal rehearsal : rehearsals) {
            CommonSettings common = rehearsal.protocol().common();
            assertThat(common.feedback().udp()).isEmpty();
            assertThat(common.connector()).isNull();
            assertThat(common.stimulation() != null
                            && common.stimulation().choice().driver().isReal())
                    .isFalse();
            assertThat(validStepsOf(rehearsal)).isPositive();
        }
        if (real.paradigmType() instanceof Trainable) {
            assertThat(rehearsals.get(rehearsals.size() - 1).protocol().models())
                    .isEqualTo(real.models());
        }
    }

    private static int validStepsOf(Rehearsal rehearsal) {
        AtomicInteger valid = new AtomicInteger();
        Loop.Output output = new Loop.Output() {
            @Override
            public void onDecision(Decision decision) {
                valid.addAndGet(decision.valid ? 1 : 0);
            }

            @Override
            public void onEvent(Event event) {}
        };
        try (Loop loop =
                new Loop(rehearsal.layout(), rehearsal.protocol().createParadigm(rehearsal.layout()), output)) {
            loop.onEvent(Event.command(Event.START));
            new RehearsalSignal(CIRCLE, rehearsal.layout(), true, frames -> {})
                    .deliver((int) (4 * rehearsal.layout().rateHz()), new FrameSink() {
                        @Override
                        public void onMarker(Marker marker) {}

                        @Override
                        public void onGap(long lostSamples) {}

                        @Override
                        public void onFrames(float[] frames, int frameCount, long arrivalNs) {
                            loop.onFrames(frames, 0, frameCount);
                        }
                    });
        }
        return valid.get();
    }
}
