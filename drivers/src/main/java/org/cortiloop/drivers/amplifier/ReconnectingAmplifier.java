package org.cortiloop.drivers.amplifier;

import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.cortiloop.drivers.amplifier.AmplifierStatus.State;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** Makes an amplifier of a {@link Connection}: gives it a thread and a watchdog, and makes a new one when it fails. */
public final class ReconnectingAmplifier implements Amplifier {
    private static final double RETRY_MS = 500;
    private static final long WATCH_NS = 50_000_000;
    private static final long CLOSE_PATIENCE_MS = 10_000;
    /** A pulled cable may close nothing, so a connection that stays silent for this many stall times is given up. */
    private static final int STALLS_BEFORE_RECONNECTING = 5;

    private final Supplier<Connection> connections;
    private final double stallMs;
    private final String stallRemedy;
    private final List<Thread> threads = new ArrayList<>();
    private @Nullable Feed started;

    /**
     * Touches no device yet.
     *
     * @param stallMs silence for this long is reported
     * @param stallRemedy what the operator should do then, such as "check the battery"
     */
    public ReconnectingAmplifier(Supplier<Connection> connections, double stallMs, String stallRemedy) {
        this.connections = connections;
        this.stallMs = stallMs;
        this.stallRemedy = stallRemedy;
    }

    @Override
    public synchronized void start(SampleSink sink) {
        Feed feed = new Feed(sink);
        started = feed;
        threads.add(new Thread(() -> keepConnected(feed), "amplifier"));
        threads.add(new Thread(() -> watch(feed), "amplifier-watchdog"));
        for (Thread thread : threads) {
            thread.setDaemon(true);
            // Windows heeds this, and some devices hold only a sixth of a second.
            thread.setPriority(Thread.MAX_PRIORITY);
            thread.start();
        }
    }

    /** A thread that is stuck in a vendor's library cannot be ended, and is left behind after ten seconds. */
    @Override
    public synchronized void close() {
        if (started != null) {
            started.close();
        }
        try {
            for (Thread thread : threads) {
                LockSupport.unpark(thread);
                thread.join(CLOSE_PATIENCE_MS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        threads.clear();
    }

    private void keepConnected(Feed feed) {
        try {
            while (!feed.isClosed()) {
                try (Connection connection = connections.get()) {
                    stream(connection, feed);
                }
                feed.pause(RETRY_MS);
            }
        } catch (InputException | InterruptedIOException e) {
            feed.onStatus(new AmplifierStatus(State.FAILED, Words.reason(e)));
        } catch (RuntimeException | Error e) {
            feed.onStatus(new AmplifierStatus(State.FAILED, "The amplifier's driver failed: " + Words.reason(e) + "."));
        }
    }

    private void stream(Connection connection, Feed feed) {
        try {
            connection.open(feed);
            while (!feed.isClosed() && feed.silentMs() <= STALLS_BEFORE_RECONNECTING * stallMs) {
                connection.read(feed);
                feed.flush();
            }
            feed.reportStall(stallMs, stallRemedy);
        } catch (IOException e) {
            feed.onStatus(new AmplifierStatus(State.UNREACHABLE, explain(e)));
        } finally {
            feed.expectNothing();
        }
    }

    /** Java's own words for a broken link name neither the amplifier nor a remedy. */
    private String explain(IOException failure) {
        String reason = failure instanceof EOFException && failure.getMessage() == null
                ? "it closed the connection"
                : Words.reason(failure);
        boolean ofTheLink = failure instanceof SocketException
                || failure instanceof SocketTimeoutException
                || failure instanceof UnknownHostException
                || failure instanceof EOFException;
        return ofTheLink && !reason.endsWith(".")
                ? "The amplifier cannot be reached (" + reason + "); " + stallRemedy + "."
                : reason;
    }

    private void watch(Feed feed) {
        while (!feed.isClosed()) {
            feed.reportStall(stallMs, stallRemedy);
            LockSupport.parkNanos(WATCH_NS);
        }
    }
}
