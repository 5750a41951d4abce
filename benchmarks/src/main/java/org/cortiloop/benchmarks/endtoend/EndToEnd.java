package org.cortiloop.benchmarks.endtoend;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.cortiloop.benchmarks.workload.Scenario;
import org.cortiloop.benchmarks.workload.SignalCircle;
import org.cortiloop.drivers.rda.RdaEncoder;
import org.cortiloop.drivers.recording.SimulationLabel;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.server.cli.Cortiloop;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Folders;
import org.jspecify.annotations.Nullable;

/**
 * Plays an amplifier to a real server in another process, and half a step later to a {@link BareRelay}.
 *
 * <p>Blocks leave on a fixed schedule whatever comes back, and each latency counts from when its block was due. So a stall
 * shows in every step that it holds up: there is no coordinated omission.
 */
public final class EndToEnd {
    /** The last stretch before a block is due is spun, since a sleep ends late. */
    private static final long SPIN_NS = 400_000;

    private static final long RELAY_WARM_UP_NS = 1_000_000_000;
    private static final int STRETCHES = 6;
    private static final long LEAST_STRETCH_NS = 10_000_000_000L;
    private static final byte[] SEQ = "\"seq\":".getBytes(StandardCharsets.US_ASCII);

    private final Scenario scenario;
    private final long stepNs;
    private final int blocks;
    private final StepClock clock;
    private final SignalCircle signal;
    private final RdaEncoder encoder;
    private final float[] frames;
    private final ByteBuffer message;
    private long startNs;

    private EndToEnd(Scenario scenario, double seconds) {
        ChannelLayout layout = scenario.layout();
        double stepMs = scenario.stepMs();
        this.scenario = scenario;
        stepNs = Math.round(stepMs * 1e6);
        blocks = (int) Math.ceil(seconds * 1000 / stepMs);
        clock = new StepClock(stepMs, layout.rateHz());
        signal = new SignalCircle(layout);
        encoder = new RdaEncoder(layout, channel -> 1, false);
        frames = new float[clock.maxSamplesPerStep() * layout.count()];
        message = ByteBuffer.allocateDirect(frames.length * Float.BYTES + 1024);
    }

    /** Takes as long as asked, after the server's warm-up. The server's pages are on {@code pagePort} meanwhile. */
    public static Measurement measure(Scenario scenario, double seconds, int pagePort)
            throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("cortiloop-bench");
        try {
            return new EndToEnd(scenario, seconds).run(folder, pagePort);
        } finally {
            Folders.delete(folder);
        }
    }

    private Measurement run(Path folder, int pagePort) throws IOException, InterruptedException {
        try (ProcessSockets server = new ProcessSockets(blocks, EndToEnd::seqOf);
                ProcessSockets relay = new ProcessSockets(blocks, datagram -> datagram.getInt(0));
                ChildJvm relayJvm =
                        new ChildJvm(folder, BareRelay.class, relay.tcpPort(), relay.udpPort(), message.capacity())) {
            relay.awaitConnection(relayJvm);
            warmUp(relay);
            try (ChildJvm serverJvm = startServer(folder, server, pagePort)) {
                server.awaitConnection(serverJvm);
                // This process's first collection is a long one, and would count as the server's latency.
                System.gc();
                server.send(encoder.start());
                long collectionsBefore = serverJvm.collections();
                double cpuBeforeS = serverJvm.cpuS();
                long stretchNs = blocks * stepNs / STRETCHES;
                List<Vitals> vitals;
                try (VitalsWatch watch =
                        new VitalsWatch(serverJvm, stretchNs < LEAST_STRETCH_NS ? 0 : STRETCHES, stretchNs)) {
                    stream(server, relay, serverJvm);
                    vitals = watch.finish().stream()
                            .map(seen -> seen.since(collectionsBefore))
                            .toList();
                }
                double cpuCores = (serverJvm.cpuS() - cpuBeforeS) / ((double) (System.nanoTime() - startNs) / 1e9);
                long collections = serverJvm.collections() - collectionsBefore;
                Long residentMb = serverJvm.peakResidentMb();
                JsonNode summary = new ObjectMapper().readTree(serverJvm.finish());
                if (!summary.has("steps") || summary.has("error")) {
                    throw new IOException("the measured server stopped: " + serverJvm.errors());
                }
                return evaluate(server, relay, summary, collections, cpuCores, residentMb, vitals);
            }
        }
    }

    private ChildJvm startServer(Path folder, ProcessSockets server, int pagePort) throws IOException {
        Protocol protocol = scenario.protocol()
                .with("amplifier", "{driver: brainamp-rda, port: " + server.tcpPort() + "}")
                .with("feedback.udp", "[{to: '127.0.0.1:" + server.udpPort() + "'}]");
        Path file = Files.writeString(folder.resolve("protocol.yaml"), protocol.toYaml());
        // A little longer than the blocks last, so that the server is still there to be measured at the end.
        List<Object> arguments = new ArrayList<>(List.of(
                "run",
                file,
                "--start",
                "--duration",
                (double) (blocks + 2) * (double) stepNs / 1e9,
                "--port",
                pagePort,
                "--json"));
        if (protocol.common().loop().recording()) {
            arguments.addAll(List.of("--out", folder.resolve("session")));
        }
        return new ChildJvm(folder, Cortiloop.class, arguments.toArray());
    }

    /** This also warms up the sending and receiving here. */
    private void warmUp(ProcessSockets relay) throws IOException {
        prepare(1, List.of());
        for (long endNs = System.nanoTime() + RELAY_WARM_UP_NS; System.nanoTime() - endNs < 0; ) {
            relay.send(message);
            while (relay.answeredNs(1) == 0 && System.nanoTime() - endNs < RELAY_WARM_UP_NS) {
                LockSupport.parkNanos(1000);
            }
            relay.forget(1);
        }
    }

    private void stream(ProcessSockets server, ProcessSockets relay, ChildJvm serverJvm) throws IOException {
        startNs = System.nanoTime();
        try {
            for (int block = 1; block <= blocks; block++) {
                sleepUntil(dueNs(block) - stepNs / 4);
                prepare(block, block == 1 ? List.of(SimulationLabel.MARKER) : List.of());
                sendAt(dueNs(block), server);
                sendAt(dueNs(block) + stepNs / 2, relay);
            }
        } catch (IOException e) {
            throw new IOException("the measured server stopped: " + serverJvm.errors(), e);
        }
        sleepUntil(dueNs(blocks + 3));
    }

    private void prepare(int block, List<Marker> markers) {
        int frameCount = (int) (clock.endOf(block) - clock.endOf(block - 1));
        signal.next(frames, frameCount);
        message.clear().put(encoder.data(block, frames, frameCount, markers)).flip();
    }

    private void sendAt(long dueNs, ProcessSockets peer) throws IOException {
        sleepUntil(dueNs - SPIN_NS);
        while (System.nanoTime() - dueNs < 0) {
            Thread.onSpinWait();
        }
        peer.send(message);
    }

    private Measurement evaluate(
            ProcessSockets server,
            ProcessSockets relay,
            JsonNode summary,
            long collections,
            double cpuCores,
            @Nullable Long residentMb,
            List<Vitals> vitals) {
        int first = IntStream.rangeClosed(1, blocks)
                .filter(block -> server.answeredNs(block) != 0)
                .findFirst()
                .orElseThrow(() ->
                        new InputException("No datagram came; measure for longer than one window with --seconds."));
        Latencies ours = latencies(server, 0, first, blocks);
        Latencies bare = latencies(relay, stepNs / 2, first, blocks);
        List<SoakStretch> stretches = new ArrayList<>();
        for (int i = 0; i < vitals.size(); i++) {
            int from = Math.max(first, 1 + (int) ((long) blocks * i / STRETCHES));
            int to = (int) (blocks * (i + 1L) / STRETCHES);
            stretches.add(new SoakStretch(
                    (double) (to * stepNs) / 1e9,
                    latencies(server, 0, from, to),
                    latencies(relay, stepNs / 2, from, to),
                    missed(server, from, to),
                    vitals.get(i)));
        }
        long lostSamples = summary.path("lostSamples").asLong()
                + clock.endOf(blocks)
                - summary.path("samples").asLong();
        return new Measurement(
                scenario.describe(),
                Instructions.best().bits(),
                blocks - first + 1L,
                ours,
                latencies(server, 0, first, (int) Math.min(blocks, first + (1_000_000_000 - 1) / stepNs)),
                bare,
                ours.p50() / bare.p50(),
                ours.p99() / bare.p99(),
                missed(server, first, blocks),
                lostSamples,
                summary.path("invalidSteps").asLong(),
                summary.path("latticeRefits").asLong(),
                collections,
                cpuCores,
                residentMb,
                stretches);
    }

    /** Of the blocks from and to these, for a peer that gets each so long after it is due at the server. */
    private Latencies latencies(ProcessSockets peer, long laterNs, int from, int to) {
        Histogram timesNs = new Histogram(3);
        IntStream.rangeClosed(from, to)
                .forEach(block -> timesNs.recordValue(latencyNs(peer, block, dueNs(block) + laterNs)));
        return Latencies.of(timesNs);
    }

    private long missed(ProcessSockets server, int from, int to) {
        return IntStream.rangeClosed(from, to)
                .filter(block -> latencyNs(server, block, dueNs(block)) > stepNs)
                .count();
    }

    /** A datagram that never came counts as having come when the run ended. */
    private long latencyNs(ProcessSockets peer, int block, long dueNs) {
        return (peer.answeredNs(block) == 0 ? dueNs(blocks + 3) : peer.answeredNs(block)) - dueNs;
    }

    private long dueNs(int block) {
        return startNs + block * stepNs;
    }

    private static void sleepUntil(long deadlineNs) {
        for (long leftNs = deadlineNs - System.nanoTime(); leftNs > 0; leftNs = deadlineNs - System.nanoTime()) {
            LockSupport.parkNanos(leftNs);
        }
    }

    /** Steps and blocks have the same numbers here. Allocates nothing, so that this process needs no collection either. */
    private static int seqOf(ByteBuffer datagram) {
        int matched = 0;
        while (matched < SEQ.length && datagram.hasRemaining()) {
            matched = datagram.get() == SEQ[matched] ? matched + 1 : 0;
        }
        int seq = 0;
        while (datagram.hasRemaining() && Character.isDigit(datagram.get(datagram.position()))) {
            seq = 10 * seq + datagram.get() - '0';
        }
        return seq;
    }
}
