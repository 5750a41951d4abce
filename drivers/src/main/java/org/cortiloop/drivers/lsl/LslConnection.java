package org.cortiloop.drivers.lsl;

import java.io.IOException;
import java.net.ProtocolException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.cortiloop.drivers.amplifier.Connection;
import org.cortiloop.drivers.amplifier.Feed;
import org.cortiloop.drivers.net.TcpClient;
import org.cortiloop.drivers.timing.StampWatch;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** The inlet: finds the stream, reads its description, and takes its samples. */
final class LslConnection implements Connection {
    private static final int MAX_INFO_BYTES = 4 << 20;
    private static final long ANSWER_NS = 5_000_000_000L;

    private final LslSettings settings;
    private final AtomicReference<@Nullable FoundStream> first;
    private final TcpClient client = new TcpClient();
    private @Nullable MarkerInlet markers;
    private @Nullable Running running;

    private record Running(Subscription signal, SignalChannels channels, StampWatch stamps) {}

    /** Keeps the first stream that was used in {@code first}, so that a reconnection cannot pick up another person's. */
    LslConnection(LslSettings settings, AtomicReference<@Nullable FoundStream> first) {
        this.settings = settings;
        this.first = first;
    }

    @Override
    public void open(Feed feed) throws IOException {
        FoundStream found = resolve();
        try {
            FoundStream full = describe(found, feed);
            SignalChannels channels = new SignalChannels(full, settings);
            if (settings.markers() != null) {
                MarkerInlet inlet = new MarkerInlet(settings.markers(), settings, full, client);
                markers = inlet;
                inlet.start();
                feed.onStream(channels.stream());
                await(
                        () -> {
                            inlet.read(feed);
                            return !inlet.isConnecting();
                        },
                        feed);
            } else {
                feed.onStream(channels.stream());
            }
            channels.warnings().forEach(feed::onWarning);
            first.compareAndSet(null, full);
            running = new Running(
                    new Subscription(client, full),
                    channels,
                    new StampWatch(full.rateHz(), settings.gapMs() == null ? null : settings.gapMs() / 1000));
        } catch (ProtocolException e) {
            throw garbled(found, e);
        }
    }

    @Override
    public void read(Feed feed) throws IOException {
        Running now = Objects.requireNonNull(running);
        Subscription signal = now.signal();
        try {
            if (!deliver(now, feed)) {
                if (signal.link.ending() != null) {
                    throw new IOException("The " + signal.stream.title() + " was lost (" + signal.link.ending()
                            + "); check the program that publishes it.");
                }
                client.poll();
                deliver(now, feed);
            }
        } catch (ProtocolException e) {
            throw garbled(signal.stream, e);
        }
    }

    @Override
    public void close() {
        if (markers != null) {
            markers.close();
        }
        client.close();
    }

    /** Returns whether there were any samples. */
    private boolean deliver(Running now, Feed feed) throws ProtocolException {
        Subscription signal = now.signal();
        int end = signal.link.bytes().writerIndex();
        long arrivalNs = signal.link.arrivalNs();
        if (markers != null) {
            // A marker that was sent before these samples is in its socket by now, and must not come out after them.
            if (signal.link.bytes().isReadable()) {
                client.pollNow();
            }
            markers.read(feed);
        }
        boolean any = false;
        while (signal.next(end)) {
            long lost = now.stamps().lostBefore(signal.stampS(), 0);
            if (lost != StampWatch.NO_GAP) {
                feed.onGap(lost);
            }
            if (markers != null) {
                markers.onSample(signal.stampS(), feed);
            }
            feed.onFrame(now.channels().frameOf(signal.values), now.channels().levelOf(signal.values), arrivalNs);
            any = true;
        }
        return any;
    }

    private FoundStream resolve() throws IOException {
        FoundStream before = first.get();
        Map<String, String> wanted = new LinkedHashMap<>();
        wanted.put("name", before == null ? Objects.toString(settings.name(), "") : before.name());
        wanted.put("type", Objects.toString(settings.type(), ""));
        wanted.put("source_id", before == null ? Objects.toString(settings.sourceId(), "") : before.text("source_id"));
        wanted.put("hostname", before == null ? "" : before.text("hostname"));
        wanted.values().removeIf(String::isEmpty);
        if (wanted.isEmpty()) {
            wanted.put("type", "EEG");
        }
        Resolver resolver = new Resolver(settings);
        List<FoundStream> found = resolver.find(wanted);
        if (found.size() == 1) {
            return found.get(0);
        }
        String sought = Words.list(wanted.entrySet().stream()
                .map(entry -> entry.getKey() + " '" + entry.getValue() + "'")
                .toList());
        if (found.size() > 1) {
            throw new IOException("Several LSL streams have " + sought + ": " + list(found)
                    + "; choose one with amplifier.name or amplifier.sourceId.");
        }
        List<FoundStream> others = resolver.find(Map.of());
        throw new IOException(
                "No LSL stream has " + sought + (others.isEmpty() ? "" : "; there are " + list(others))
                        + (resolver.lastFault().isEmpty() ? "" : "; " + resolver.lastFault())
                        + ". Start the program that publishes it; if that runs on another machine, set amplifier.peers or amplifier.scope.");
    }

    private static String list(List<FoundStream> streams) {
        return Words.list(streams.stream()
                .map(stream -> "'" + stream.name() + "' (" + stream.text("type") + ", source '"
                        + stream.text("source_id") + "')")
                .toList());
    }

    private FoundStream describe(FoundStream found, Feed feed) throws IOException {
        if (found.text("version").matches("1(\\.0\\d*)?")) {
            throw new InputException(
                    "The " + found.title()
                            + " speaks protocol 1.00, and Cortiloop only 1.10; update the liblsl of the program that publishes it.");
        }
        TcpClient.Link link = client.connect(
                found.dataAddress(),
                MAX_INFO_BYTES,
                ("LSL:fullinfo" + LslWire.LINE_END).getBytes(StandardCharsets.US_ASCII));
        await(() -> link.ending() != null || !link.bytes().isWritable(), feed);
        if (!link.bytes().isReadable() || !link.bytes().isWritable()) {
            throw new ProtocolException(
                    link.bytes().isReadable()
                            ? "its description is longer than 4 MiB"
                            : "port " + found.dataPort() + ": " + link.ending());
        }
        FoundStream full = FoundStream.parse(link.bytes().toString(StandardCharsets.UTF_8), found.host());
        if (!full.uid().equals(found.uid())) {
            throw new ProtocolException("another stream has taken its port");
        }
        return full;
    }

    private void await(BooleanSupplier condition, Feed feed) throws IOException {
        long endNs = System.nanoTime() + ANSWER_NS;
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - endNs > 0) {
                throw new ProtocolException("it does not answer");
            }
            feed.pause(0);
            client.poll();
        }
    }

    private static IOException garbled(FoundStream stream, ProtocolException cause) {
        return new IOException(
                "The " + stream.title() + " cannot be read (" + Words.reason(cause)
                        + "); check the program that publishes it, and the firewall.",
                cause);
    }
}
