package org.cortiloop.drivers.lsl;

import java.io.IOException;
import java.net.ProtocolException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.cortiloop.drivers.amplifier.Feed;
import org.cortiloop.drivers.net.TcpClient;
import org.cortiloop.drivers.threads.Threads;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/**
 * The marker stream beside a signal. It may start later, stop and come back, and the signal goes on meanwhile. A thread
 * of its own looks for it and keeps the two clocks compared; its bytes are read on the driver's.
 */
final class MarkerInlet implements AutoCloseable {
    private static final long COMPARE_EVERY_NS = 2_000_000_000;
    private static final long SEARCH_EVERY_NS = 100_000_000;

    private final String name;
    private final Resolver resolver;
    private final FoundStream signal;
    private final TcpClient client;
    private final MarkerPlacer placer;
    private final double delayS;
    private final Thread scout = new Thread(this::scout, "lsl-markers");
    private volatile @Nullable FoundStream found;
    private volatile double toSignalClockS;
    private volatile String trouble = "";
    private volatile boolean closed;
    private @Nullable Subscription subscription;
    private boolean missed;

    MarkerInlet(String name, LslSettings settings, FoundStream signal, TcpClient client) {
        this.name = name;
        this.signal = signal;
        this.client = client;
        resolver = new Resolver(settings);
        placer = new MarkerPlacer(signal.rateHz());
        // The signal shows an event this much after the program that marked it.
        delayS = Objects.requireNonNullElse(settings.delayMs(), 0.0) / 1000;
    }

    /** Looks once before it returns, so that a stream which is there loses no marker. */
    void start() {
        look();
        scout.setDaemon(true);
        scout.start();
    }

    /** Whether it is in mid-handshake, as of the last {@link #read}. */
    boolean isConnecting() {
        return subscription != null && !subscription.hasOpened();
    }

    void read(Feed feed) {
        FoundStream stream = found;
        if (subscription == null && stream != null) {
            subscription = new Subscription(client, stream);
        }
        Subscription open = subscription;
        if (open == null) {
            miss(trouble, feed);
            return;
        }
        try {
            while (open.next(Integer.MAX_VALUE)) {
                placer.onMarker(open.stampS() + toSignalClockS + delayS, label(open), feed);
            }
            if (open.link.ending() != null) {
                lose(open, "was lost", feed);
            } else if (missed && open.hasOpened()) {
                missed = false;
                feed.onWarning("Markers are now coming from the " + open.stream.title() + ".");
            }
        } catch (ProtocolException e) {
            lose(open, "cannot be read (" + Words.reason(e) + ")", feed);
        }
    }

    void onSample(double stampS, Feed feed) {
        placer.onSample(stampS, feed);
    }

    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(scout);
        Threads.join(scout);
    }

    private static String label(Subscription open) {
        return open.texts.length > 0
                ? String.join(" ", open.texts)
                : Arrays.stream(open.values).mapToObj(Words::number).collect(Collectors.joining(" "));
    }

    private void lose(Subscription open, String how, Feed feed) {
        open.link.close();
        subscription = null;
        found = null;
        miss(how, feed);
    }

    private void miss(String how, Feed feed) {
        if (!missed) {
            missed = true;
            feed.onWarning("The LSL marker stream '" + name + "' " + how
                    + "; the signal goes on without markers until it can be read.");
        }
    }

    private void scout() {
        long comparedNs = System.nanoTime();
        while (!closed) {
            LockSupport.parkNanos(SEARCH_EVERY_NS);
            if (!closed && (found == null || System.nanoTime() - comparedNs > COMPARE_EVERY_NS)) {
                look();
                comparedNs = System.nanoTime();
            }
        }
    }

    private void look() {
        try {
            FoundStream known = found;
            List<FoundStream> streams = known == null ? resolver.find(Map.of("name", name)) : List.of(known);
            if (streams.size() != 1) {
                trouble = streams.isEmpty() ? "was not found" : "exists " + streams.size() + " times";
                return;
            }
            Optional<ClockOffset> own = ClockOffset.measure(streams.get(0));
            Optional<ClockOffset> signals = ClockOffset.measure(signal);
            if (own.isEmpty() || signals.isEmpty()) {
                trouble = "cannot be placed in time, since clock probes get no answer (check the firewall for UDP)";
                return;
            }
            toSignalClockS = own.get().relativeTo(signals.get());
            if (known == null) {
                found = streams.get(0);
            }
        } catch (IOException e) {
            trouble = "cannot be sought (" + Words.reason(e) + ")";
        }
    }
}
