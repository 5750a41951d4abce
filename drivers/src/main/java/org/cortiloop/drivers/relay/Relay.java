package org.cortiloop.drivers.relay;

import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.AmplifierStatus.State;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.net.StreamOutlet;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Marker;
import org.jspecify.annotations.Nullable;

/** Joins an amplifier to an outlet. A reconnection leaves as a gap, and a change of channels ends the relay. */
public final class Relay {
    private static final long POLL_NS = 50_000_000;

    /**
     * How a relay ended.
     *
     * @param fault null if it ended as it should
     */
    public record Outcome(
            long samples, long lostSamples, @Nullable String fault) {}

    private Relay() {}

    /**
     * Runs until the signal ends or fails, or until cancelled; then closes the amplifier.
     *
     * @param operator hears of each change, on the calling thread
     */
    public static Outcome run(
            Amplifier amplifier, StreamOutlet outlet, BooleanSupplier cancelled, Consumer<String> operator) {
        Forwarder forwarder = new Forwarder(outlet);
        try (amplifier) {
            amplifier.start(forwarder);
            while (!forwarder.ended && !cancelled.getAsBoolean()) {
                LockSupport.parkNanos(POLL_NS);
                for (String news = forwarder.news.poll(); news != null; news = forwarder.news.poll()) {
                    operator.accept(news);
                }
            }
        }
        if (forwarder.fault == null) {
            outlet.end();
        }
        return new Outcome(forwarder.samples, forwarder.lostSamples, forwarder.fault);
    }

    private static final class Forwarder implements SampleSink {
        private final StreamOutlet outlet;
        private final Queue<String> news = new ConcurrentLinkedQueue<>();
        private volatile boolean ended;
        private @Nullable String fault;
        private @Nullable StreamInfo first;
        private boolean restarted;
        private long lastArrivalNs;
        private long samples;
        private long lostSamples;

        Forwarder(StreamOutlet outlet) {
            this.outlet = outlet;
        }

        @Override
        public void onStream(StreamInfo stream) {
            if (first == null) {
                first = stream;
                outlet.begin(stream);
                news.add((stream.simulated() ? "SIMULATED data: " : "")
                        + stream.layout().count() + " channels at "
                        + Words.number(stream.layout().rateHz()) + " Hz.");
            } else if (stream.layout().equals(first.layout())
                    && stream.simulated() == first.simulated()
                    && stream.playedBack() == first.playedBack()) {
                restarted = samples > 0;
            } else {
                fail(
                        "The amplifier restarted with other channels, another rate or another source, so the relay was stopped; start it again.");
            }
        }

        @Override
        public void onStatus(AmplifierStatus status) {
            if (status.state() == State.FAILED) {
                fail(status.message());
            } else {
                news.add(status.message());
                ended = ended || status.state() == State.ENDED;
            }
        }

        @Override
        public void onImpedances(Map<String, Double> kiloohms) {
            news.add("Impedances in kOhm: "
                    + Words.list(kiloohms.entrySet().stream()
                            .map(entry -> String.format(Locale.ROOT, "%s %.1f", entry.getKey(), entry.getValue()))
                            .toList())
                    + ".");
        }

        @Override
        public void onWarning(String message) {
            news.add(message);
        }

        @Override
        public void onMarker(Marker marker) {
            if (!ended) {
                outlet.onMarker(marker);
            }
        }

        @Override
        public void onGap(long lost) {
            lostSamples += lost;
            outlet.onGap(lost);
            news.add("The signal has a gap" + (lost > 0 ? " of about " + lost + " samples." : "."));
        }

        @Override
        public void onFrames(float[] frames, int frameCount, long arrivalNs) {
            if (ended || first == null) {
                return;
            }
            if (restarted) {
                restarted = false;
                onGap(Math.max(
                        0,
                        Math.round((double) (arrivalNs - lastArrivalNs)
                                        / 1e9
                                        * first.layout().rateHz())
                                - frameCount));
            }
            lastArrivalNs = arrivalNs;
            samples += frameCount;
            outlet.onFrames(frames, frameCount, arrivalNs);
        }

        private void fail(String reason) {
            fault = fault == null ? reason : fault;
            ended = true;
        }
    }
}
