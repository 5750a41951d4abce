package org.cortiloop.server.simulation;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.drivers.rda.RdaClient;

/** TCP between the {@link Device} and the real RDA client: in order and whole, but cut, joined and delayed at will. */
final class Network {
    static final String ADDRESS = "the simulated recorder";

    /** No bytes stand for the connection's end. */
    private record Piece(long arrivalNs, byte[] bytes, Runnable whenRead) {}

    private final Scheduler scheduler;
    private final SplittableRandom random;
    private final Scenario scenario;
    private final LongSupplier clockNs;
    private final Oracle oracle;
    private final Scheduler.Lane driver;
    private final Deque<Piece> underWay = new ArrayDeque<>();
    private RdaClient client;
    private Runnable onConnected;
    private boolean connected;
    private boolean garbled;
    private boolean closed;
    private long lastArrivalNs;
    private long lastBlockArrivalNs;
    private long heldUntilNs;
    private long refusingUntilNs;
    private long splittingUntilNs;
    private long burstingUntilNs;
    private long slowUntilNs;
    private double slowLoad;

    Network(Scheduler scheduler, SplittableRandom random, Scenario scenario, LongSupplier clockNs, Oracle oracle) {
        this.scheduler = scheduler;
        this.random = random;
        this.scenario = scenario;
        this.clockNs = clockNs;
        this.oracle = oracle;
        driver = scheduler.newLane();
    }

    void start(SampleSink sink, Runnable deviceOnConnected) {
        client = new RdaClient(sink, ADDRESS, Scenario.STALL_MS);
        onConnected = deviceOnConnected;
        driver.after(0, this::connect);
        driver.after(0, this::watch);
    }

    void close() {
        closed = true;
    }

    void send(ByteBuffer message) {
        send(message, scheduler.nowNs(), () -> {});
    }

    /** Blocks are what takes the link's time. */
    void sendBlock(ByteBuffer message, Runnable whenRead) {
        long nowNs = scheduler.nowNs();
        double load = nowNs < slowUntilNs ? slowLoad : scenario.linkLoad();
        long freeNs = lastBlockArrivalNs + (long) (load * scenario.blockMs() * Scheduler.MS);
        if (nowNs < burstingUntilNs && nowNs > heldUntilNs) {
            stall(Scenario.someNs(random, 20, 150));
        }
        send(message, Math.max(nowNs, freeNs), garbled ? () -> {} : whenRead);
        lastBlockArrivalNs = lastArrivalNs;
    }

    void split(long ns) {
        splittingUntilNs = scheduler.nowNs() + ns;
    }

    void burst(long ns) {
        burstingUntilNs = scheduler.nowNs() + ns;
    }

    void stall(long ns) {
        heldUntilNs = Math.max(heldUntilNs, scheduler.nowNs() + ns);
    }

    void slowDown(long ns) {
        slowUntilNs = scheduler.nowNs() + ns;
        slowLoad = random.nextDouble(1.25, 2);
    }

    void garble() {
        byte[] noise = new byte[random.nextInt(24, 100)];
        random.nextBytes(noise);
        send(ByteBuffer.wrap(noise));
        garbled = true;
    }

    /** In order, or by a reset that loses what is under way. */
    void cut(long refusingNs) {
        refusingUntilNs = scheduler.nowNs() + refusingNs;
        if (connected) {
            if (random.nextBoolean()) {
                forgetPieces();
            }
            enqueue(new byte[0], scheduler.nowNs(), () -> {});
        }
    }

    private void send(ByteBuffer message, long readyNs, Runnable whenRead) {
        boolean splitting = scheduler.nowNs() < splittingUntilNs;
        while (connected && message.hasRemaining()) {
            byte[] piece = new byte[splitting ? random.nextInt(1, message.remaining() + 1) : message.remaining()];
            message.get(piece);
            enqueue(piece, readyNs, message.hasRemaining() ? () -> {} : whenRead);
        }
    }

    private void enqueue(byte[] bytes, long readyNs, Runnable whenRead) {
        lastArrivalNs = Math.max(Math.max(lastArrivalNs, heldUntilNs), readyNs + random.nextLong(2 * Scheduler.MS));
        underWay.add(new Piece(lastArrivalNs, bytes, whenRead));
        driver.after(lastArrivalNs - scheduler.nowNs(), this::read);
    }

    private void connect() {
        if (closed) {
            return;
        }
        if (scheduler.nowNs() < refusingUntilNs) {
            client.onRefused();
            driver.after(RdaClient.RETRY_MS * Scheduler.MS, this::connect);
        } else {
            connected = true;
            garbled = false;
            onConnected.run();
            client.onConnected(clockNs.getAsLong());
        }
    }

    /** All that has arrived comes in one read. */
    private void read() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        boolean ended = false;
        while (!closed && !ended && !underWay.isEmpty() && underWay.peek().arrivalNs() <= scheduler.nowNs()) {
            Piece piece = underWay.remove();
            bytes.writeBytes(piece.bytes());
            piece.whenRead().run();
            ended = piece.bytes().length == 0;
        }
        if (bytes.size() > 0) {
            client.onBytes(ByteBuffer.wrap(bytes.toByteArray()), clockNs.getAsLong());
            oracle.onReadDone();
        }
        if (ended || (bytes.size() > 0 && client.isGivenUp())) {
            disconnect();
        }
    }

    private void watch() {
        if (closed) {
            return;
        }
        read();
        if (connected) {
            client.watch(clockNs.getAsLong());
            if (client.isGivenUp()) {
                disconnect();
            }
        }
        oracle.onDriverAwake();
        driver.after(RdaClient.WATCH_MS * Scheduler.MS, this::watch);
    }

    private void disconnect() {
        connected = false;
        forgetPieces();
        client.onClosed();
        driver.after(RdaClient.RETRY_MS * Scheduler.MS, this::connect);
    }

    private void forgetPieces() {
        underWay.clear();
        lastArrivalNs = 0;
        lastBlockArrivalNs = 0;
    }
}
