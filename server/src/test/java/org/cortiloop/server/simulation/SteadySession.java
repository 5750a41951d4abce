package org.cortiloop.server.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cortiloop.server.simulation.Scheduler.MS;
import static org.cortiloop.server.simulation.Scheduler.S;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.replay.Verification;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.live.Ending;
import org.cortiloop.server.live.HostedSessions;
import org.cortiloop.server.live.LiveSession;
import org.cortiloop.server.live.RunOptions;
import org.cortiloop.server.live.host.Receivers;
import org.cortiloop.server.live.stimulation.Stimulation;

/** A session with nothing random about it: armed, and pulsing four times a second until a test does something to it. */
final class SteadySession implements Amplifier, Receivers, SimulatedDisk.Behaviour {
    /** The watch allows no pulse while it learns the signal, so a test's times count from here. */
    private static final long READY_NS = 4 * S;

    private static final int BLOCK_FRAMES = 10;

    final Scheduler scheduler = new Scheduler(new SplittableRandom(1));
    final List<Long> pulsesNs = new ArrayList<>();
    final SimulatedStimulator stimulator = new SimulatedStimulator(scheduler, 10 * MS, pulse -> pulsesNs.add(nowNs()));
    final SimulatedDisk files = new SimulatedDisk(this);

    /** With the time of each. */
    final Map<String, Long> told = new LinkedHashMap<>();

    final LiveSession live;
    long steps;
    long diskStalledUntilNs = -READY_NS;

    /** Comes into force when the amplifier is closed. */
    long stallAtEndNs = -READY_NS;

    String unwritableFile = "";

    private final Scheduler.Lane driver = scheduler.newLane();
    private final Brain brain = new Brain(new SplittableRandom(1), 250);
    private final Path folder;
    private boolean closed;

    SteadySession(Path folder, int ringSlots) throws IOException {
        this.folder = folder;
        Protocol protocol = Protocol.parse("""
                amplifier: {driver: brainamp-rda}
                features: {channels: [C3], bandsHz: [[18, 22]], order: 4}
                feedback: {consecutive: 1}
                trials: {leadInS: 0}
                stimulation:
                  stimulator: {driver: simulated}
                  policy: above
                  threshold: -9
                  electrode: {output: 1, diameterMm: 4}
                  pulse: {amplitudeMa: 1, phaseUs: 100}
                  rateHz: 4
                  limits: {maxAmplitudeMa: 1, maxRateHz: 50, maxSessionChargeUc: 100}
                """);
        SimulatedHost host = new SimulatedHost(scheduler, 0, ringSlots, this, stimulator);
        live = HostedSessions.open(
                host,
                protocol,
                protocol.amplifier(),
                this,
                new RunOptions(files.pathTo(folder), true, 16.0, false, List.of()));
        at(S, () -> {
            stimulation().onConsoleSeen();
            stimulation().arm(false);
        });
    }

    long nowNs() {
        return scheduler.nowNs() - READY_NS;
    }

    Stimulation stimulation() {
        return live.stimulation().orElseThrow();
    }

    void keepConsoleOpen() {
        LongStream.range(1, 12).forEach(second -> at(second * S, stimulation()::onConsoleSeen));
    }

    void at(long timeNs, Runnable action) {
        scheduler.newLane().after(READY_NS + timeNs, action);
    }

    Ending run() {
        return live.run(sentence -> told.put(sentence, nowNs()));
    }

    void requireAllOnRecord() throws IOException {
        try (Session session = Session.open(folder)) {
            assertThat(session.isComplete()).isTrue();
            assertThat(session.events().stream().filter(StimulusEvents::wasGiven))
                    .isNotEmpty()
                    .hasSameSizeAs(pulsesNs);
            Verification verification = Verification.of(session);
            assertThat(verification.difference()).isNull();
            assertThat(verification.steps()).isEqualTo(steps);
        }
    }

    @Override
    public void start(SampleSink sink) {
        driver.after(
                0, () -> sink.onStream(new StreamInfo(ChannelLayout.ofVoltages(Recipe.CHANNELS, 250), "a test", true)));
        LongStream.rangeClosed(1, 500)
                .forEach(block -> driver.after(block * 40 * MS, () -> {
                    if (!closed) {
                        sink.onFrames(brain.next(BLOCK_FRAMES), BLOCK_FRAMES, scheduler.nowNs());
                    }
                }));
    }

    @Override
    public int send(Decision decision, boolean simulated) {
        steps++;
        return 0;
    }

    @Override
    public int write(Path file, FileChannel real, ByteBuffer bytes) throws IOException {
        if (file.getFileName().toString().equals(unwritableFile)) {
            throw new IOException("Input/output error");
        }
        if (nowNs() < diskStalledUntilNs) {
            scheduler.pause(diskStalledUntilNs - nowNs());
        }
        return real.write(bytes);
    }

    @Override
    public void stopListening() {}

    @Override
    public void close() {
        closed = true;
        diskStalledUntilNs = Math.max(diskStalledUntilNs, stallAtEndNs);
    }
}
