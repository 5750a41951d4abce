package org.cortiloop.server.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.server.engine.core.Tap;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.live.host.Host;
import org.cortiloop.server.testing.Signals;

/** A started session whose amplifier and clock are the test, so that no stall of the machine can make anything late. */
public final class SteppedSession implements AutoCloseable {
    public final List<String> warnings = new CopyOnWriteArrayList<>();
    public final LiveSession live;
    public final SampleSink inlet;

    private final AtomicLong clockNs = new AtomicLong();
    private final CompletableFuture<Ending> ending;
    private final StreamInfo stream;
    private volatile SampleSink started;

    public SteppedSession(Protocol protocol, Path folder, StreamInfo stream, Tap tap, Consumer<Cue> patient)
            throws IOException {
        this.stream = stream;
        Host host = new Host() {
            @Override
            public long nowNs() {
                return clockNs.get();
            }
        };
        Amplifier driver = new Amplifier() {
            @Override
            public void start(SampleSink sink) {
                started = sink;
            }

            @Override
            public void onCue(Cue cue) {
                patient.accept(cue);
            }

            @Override
            public void close() {}
        };
        live = HostedSessions.open(
                host, protocol, protocol.amplifier(), driver, new RunOptions(folder, true, null, false, List.of()));
        live.attach(tap);
        ending = CompletableFuture.supplyAsync(() -> live.run(warnings::add));
        inlet = Await.value("the session to start", () -> {
            assertThat(live.state().ending()).isNull();
            return Optional.ofNullable(started);
        });
        inlet.onStream(stream);
    }

    /** Lets the time of so many frames pass, and delivers them as noise. */
    public void deliver(int frameCount) {
        letPass(1000 * frameCount / stream.layout().rateHz());
        inlet.onFrames(Signals.noise(stream.layout(), frameCount, clockNs.get()), frameCount, clockNs.get());
    }

    public void letPass(double ms) {
        clockNs.addAndGet(Math.round(ms * 1e6));
    }

    public double nowMs() {
        return (double) clockNs.get() / 1e6;
    }

    @Override
    public void close() {
        live.state().end(Ending.normal("Done."));
        ending.join();
    }
}
