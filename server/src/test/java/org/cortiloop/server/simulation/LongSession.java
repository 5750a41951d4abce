package org.cortiloop.server.simulation;

import static org.cortiloop.server.simulation.Scheduler.MS;
import static org.cortiloop.server.simulation.Scheduler.S;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.drivers.rda.RdaClient;
import org.cortiloop.drivers.rda.RdaEncoder;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.live.Ending;
import org.cortiloop.server.live.HostedSessions;
import org.cortiloop.server.live.LiveSession;
import org.cortiloop.server.live.RunOptions;
import org.cortiloop.server.live.host.Host;
import org.cortiloop.server.live.host.Receivers;

/**
 * A signal that repeats every 25.6 s, through RDA, the loop, the stimulator and the recorder as fast as they go. Its device
 * is 50 ppm slow. The block counter and the host's clock both wrap in the first minutes.
 */
final class LongSession implements Amplifier, Receivers, SimulatedDisk.Behaviour {
    static final int CYCLE_STEPS = 640;

    /** By this one, all that adapts has seen nothing but whole cycles. */
    static final int REFERENCE_CYCLE = 20;

    private static final double CYCLE_S = 25.6, TRIAL_S = 6.4, MOVE_S = 2.56;
    private static final String PROTOCOL = """
            amplifier: {driver: brainamp-rda}
            signal: {decimateToHz: 195.3125, highPassHz: 1}
            features: {channels: [C3], bandsHz: [[18, 22]]}
            trials: {count: 1000000, moveS: 2.56, restS: 3.84, leadInS: 0}
            stimulation:
              stimulator: {driver: simulated}
              electrode: {output: 1, diameterMm: 4}
              pulse: {amplitudeMa: 1, phaseUs: 100}
              limits: {maxAmplitudeMa: 1, maxRateHz: 2, maxSessionChargeUc: 10000}
            """;

    final List<String> warnings = new ArrayList<>();
    final float[] cycle;
    final long frames;
    long steps;
    long pulses;
    long stepsOffTheFormula;
    long stepsUnlikeTheReference;
    long onSteps;
    double largestDifference;
    long recorderGarbageBytes;

    private final Scheduler scheduler = new Scheduler(new SplittableRandom(1));
    private final Scheduler.Lane driver = scheduler.newLane();
    private final Decision[] reference = new Decision[CYCLE_STEPS];
    private final SimulatedHost host = new MeteredHost();
    private final double rateHz;
    private final int blockFrames;
    private final RdaEncoder encoder;
    private final ByteBuffer[] blocks;
    private RdaClient client;
    private long blocksSent;
    private long signalBytes;

    /** A cycle must be a whole number of blocks. */
    LongSession(double rateHz, int blockFrames, int cycles) {
        this.rateHz = rateHz;
        this.blockFrames = blockFrames;
        cycle = new float[(int) Math.round(CYCLE_S * rateHz)];
        frames = (long) cycles * cycle.length;
        SplittableRandom random = new SplittableRandom(2);
        for (int t = 0; t < cycle.length; t++) {
            double rhythmUv = t / rateHz % TRIAL_S < MOVE_S ? 3 : 30;
            cycle[t] = (float) (rhythmUv * StrictMath.sin(2 * Math.PI * 20 * t / rateHz) + random.nextDouble(-40, 40));
        }
        encoder = new RdaEncoder(ChannelLayout.ofVoltages(List.of("C3"), rateHz), channel -> 1, false);
        blocks = new ByteBuffer[cycle.length / blockFrames];
        Arrays.setAll(blocks, block -> {
            ByteBuffer message = encoder.data(
                    0,
                    Arrays.copyOfRange(cycle, block * blockFrames, (block + 1) * blockFrames),
                    blockFrames,
                    List.of());
            return ByteBuffer.allocate(message.remaining()).put(message);
        });
    }

    Ending run(Path folder) throws IOException {
        Protocol protocol = Protocol.parse(PROTOCOL);
        RunOptions options =
                new RunOptions(new SimulatedDisk(this).pathTo(folder), true, (double) frames / rateHz, true, List.of());
        LiveSession session = HostedSessions.open(host, protocol, protocol.amplifier(), this, options);
        session.stimulation().orElseThrow().armSimulatedWhenReady();
        return session.run(warnings::add);
    }

    @Override
    public void start(SampleSink sink) {
        client = new RdaClient(sink, "a test", 1000);
        client.onConnected(host.clockNs());
        client.onBytes(encoder.start(), host.clockNs());
        sendBlock();
    }

    @Override
    public int send(Decision step, boolean simulated) {
        steps++;
        onSteps += step.on ? 1 : 0;
        // ceil(seq * 40 * rate / 1000) in whole numbers, since a cycle is whole in both steps and samples.
        stepsOffTheFormula += step.sample == (step.seq * cycle.length + CYCLE_STEPS - 1) / CYCLE_STEPS ? 0 : 1;
        int place = (int) (step.seq % CYCLE_STEPS);
        if (step.seq / CYCLE_STEPS == REFERENCE_CYCLE) {
            reference[place] = new Decision();
            reference[place].copyFrom(step);
        } else if (step.seq / CYCLE_STEPS > REFERENCE_CYCLE) {
            Decision first = reference[place];
            largestDifference = Math.max(
                    largestDifference,
                    Math.max(Math.abs(step.score - first.score), Math.abs(step.value - first.value)));
            stepsUnlikeTheReference += step.valid
                            && step.phase.equals(first.phase)
                            && step.intent == first.intent
                            && step.on == first.on
                            && step.pulseMa == first.pulseMa
                    ? 0
                    : 1;
        }
        return 0;
    }

    /** Of the signal only the last cycle is kept, at its true place behind a hole in the file. */
    @Override
    public int write(Path file, FileChannel real, ByteBuffer bytes) throws IOException {
        if (!file.toString().endsWith(".eeg")) {
            return real.write(bytes);
        }
        int count = bytes.remaining();
        if (signalBytes + count > (frames - cycle.length) * Float.BYTES) {
            count = real.write(bytes, signalBytes);
        } else {
            bytes.position(bytes.limit());
        }
        signalBytes += count;
        return count;
    }

    @Override
    public void stopListening() {}

    @Override
    public void close() {
        client = null;
    }

    private void sendBlock() {
        long dueNs = (long) ((double) (blocksSent + 1) * blockFrames / rateHz * S * 1.00005);
        driver.after(dueNs - scheduler.nowNs(), () -> {
            if (client != null) {
                ByteBuffer block = blocks[(int) (blocksSent % blocks.length)].clear();
                client.onBytes(RdaClient.renumber(block, (int) (blocksSent++ - 5000)), host.clockNs());
                sendBlock();
            }
        });
    }

    private final class MeteredHost extends SimulatedHost {
        private final com.sun.management.ThreadMXBean threads =
                (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();

        MeteredHost() {
            super(
                    scheduler,
                    Long.MAX_VALUE - 100 * S,
                    Host.REAL.ringSlots(),
                    LongSession.this,
                    new SimulatedStimulator(scheduler, 250 * MS, pulse -> pulses++));
        }

        @Override
        public Chore repeat(String name, long pauseNs, BooleanSupplier round) {
            return super.repeat(
                    name,
                    pauseNs,
                    !name.equals("recorder")
                            ? round
                            : () -> {
                                long before = threads.getCurrentThreadAllocatedBytes();
                                boolean more = round.getAsBoolean();
                                recorderGarbageBytes += more && steps > REFERENCE_CYCLE * CYCLE_STEPS
                                        ? threads.getCurrentThreadAllocatedBytes() - before
                                        : 0;
                                return more;
                            });
        }
    }
}
