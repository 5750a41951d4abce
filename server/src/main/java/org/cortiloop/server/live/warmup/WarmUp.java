package org.cortiloop.server.live.warmup;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.PacedAmplifier;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.feedback.udp.UdpTarget;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.live.Ending;
import org.cortiloop.server.live.LiveSession;
import org.cortiloop.server.live.RunOptions;
import org.cortiloop.server.live.SessionState;
import org.cortiloop.server.live.stimulation.Stimulation;
import org.jspecify.annotations.Nullable;

/**
 * At 25 steps a second the compiler would take minutes to reach full speed. So before the amplifier is touched, sessions
 * that record nothing and reach nobody run at full tilt through the same driver, rings and sockets.
 */
public final class WarmUp {
    /**
     * Seconds of signal in each session. There are several, so that the compiler also sees streams begin and end; else it
     * would throw its code away when the real one begins.
     */
    private static final double[] MIXED_ROUNDS_S = {8, 20}, MAIN_ROUNDS_S = {40, 50, 60};

    private static final long QUIET_NS = 250_000_000;
    private static final long LONGEST_NS = 10_000_000_000L;
    private static final int MAX_BACKLOG = 600;
    private static final int REPLY_TIMEOUT_MS = 2;

    private final Protocol real;
    private final BooleanSupplier cancelled;
    private final float[] circle = RehearsalSignal.makeCircle();
    private final @Nullable CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    private final long startNs = System.nanoTime();
    private final DatagramPacket reply = new DatagramPacket(new byte[1], 1);
    private volatile @Nullable LiveSession session;
    private long compiledMs;
    private long compiledAtNs;

    private WarmUp(Protocol real, BooleanSupplier cancelled) {
        this.real = real;
        this.cancelled = cancelled;
    }

    /** Takes a few seconds, and ten at the most. */
    public static void run(Protocol protocol, AmplifierDriver<?> driver, BooleanSupplier cancelled) throws IOException {
        WarmUp warmUp = new WarmUp(protocol, cancelled);
        List<Rehearsal> rehearsals = Rehearsal.allFor(protocol);
        if (rehearsals.isEmpty()) {
            return;
        }
        for (double lengthS : MIXED_ROUNDS_S) {
            for (Rehearsal rehearsal : rehearsals) {
                warmUp.rehearse(rehearsal, driver, false, lengthS);
            }
        }
        for (double lengthS : MAIN_ROUNDS_S) {
            warmUp.rehearse(rehearsals.get(rehearsals.size() - 1), driver, true, lengthS);
        }
        // Starts the session with an empty young generation, which it then never fills.
        System.gc();
    }

    private <S extends Record> void rehearse(Rehearsal piece, AmplifierDriver<S> driver, boolean main, double lengthS)
            throws IOException {
        if (isOver()) {
            return;
        }
        boolean last = lengthS == MAIN_ROUNDS_S[MAIN_ROUNDS_S.length - 1];
        Protocol protocol = piece.protocol()
                .with("loop", "{bufferS: 30, waiting: " + real.common().loop().waiting() + "}")
                .with("amplifier", "{driver: simulated}");
        try (DatagramSocket listener = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            listener.setSoTimeout(REPLY_TIMEOUT_MS);
            Supplier<SignalSource> sources = () -> new RehearsalSignal(
                    circle,
                    piece.layout(),
                    !main,
                    frames ->
                            pace(frames / piece.layout().rateHz() > lengthS && (!last || isCompilerQuiet()), listener));
            // Blocks that do not line up with steps take branches of their own.
            EmulatorOptions unpaced = new EmulatorOptions(
                    0, main ? EmulatorOptions.USUAL_BLOCK_MS : 47, Double.POSITIVE_INFINITY, Set.of());
            try (Emulator<S> emulator =
                    driver.emulateForWarmUp(sources, unpaced).orElse(null)) {
                Amplifier amplifier = emulator == null
                        ? new PacedAmplifier(sources.get(), unpaced.blockMs(), unpaced.speed())
                        : driver.create(emulator.settings());
                RunOptions options = new RunOptions(null, true, 1e9, true, targets(listener, main));
                try (LiveSession rehearsal = new LiveSession(
                        protocol,
                        protocol.amplifier(),
                        amplifier,
                        options,
                        new PrometheusMeterRegistry(PrometheusConfig.DEFAULT))) {
                    session = rehearsal;
                    rehearsal.stimulation().ifPresent(Stimulation::armSimulatedWhenReady);
                    rehearsal.run(warning -> {});
                }
            }
        }
    }

    /** The real targets' formats, but only ever to our own socket. */
    private List<UdpTarget> targets(DatagramSocket listener, boolean main) {
        UdpTarget json = UdpTarget.json((InetSocketAddress) listener.getLocalSocketAddress());
        boolean appConnector =
                real.common().feedback().udp().stream().anyMatch(target -> target.format() == UdpTarget.Format.BCI2000);
        return appConnector || !main
                ? List.of(json, new UdpTarget(json.to(), UdpTarget.Format.BCI2000))
                : List.of(json);
    }

    /** Sends a block only when the last has been answered, so that each takes the whole way, wake-up included. */
    private void pace(boolean enough, DatagramSocket listener) {
        LiveSession rehearsal = Objects.requireNonNull(session);
        SessionState state = rehearsal.state();
        if (enough || isOver()) {
            state.end(Ending.normal("Warmed up."));
        }
        try {
            do {
                listener.receive(reply);
            } while (reply.getData()[0] != '{');
        } catch (IOException noReply) {
            // A block that ends no step has none.
        }
        while (rehearsal.recorderBacklog() > MAX_BACKLOG && state.ending() == null) {
            LockSupport.parkNanos(1_000_000);
        }
    }

    private boolean isOver() {
        return System.nanoTime() - startNs > LONGEST_NS || cancelled.getAsBoolean();
    }

    private boolean isCompilerQuiet() {
        long nowNs = System.nanoTime();
        long totalMs = compiler == null || !compiler.isCompilationTimeMonitoringSupported()
                ? 0
                : compiler.getTotalCompilationTime();
        if (totalMs > compiledMs + 5) {
            compiledMs = totalMs;
            compiledAtNs = nowNs;
        }
        return nowNs - compiledAtNs > QUIET_NS;
    }
}
