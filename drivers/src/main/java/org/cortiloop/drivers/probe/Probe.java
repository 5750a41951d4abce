package org.cortiloop.drivers.probe;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.AmplifierStatus.State;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.recording.SimulationLabel;
import org.cortiloop.drivers.timing.RateEstimator;
import org.cortiloop.dsp.signal.Marker;
import org.jspecify.annotations.Nullable;

/** Tests a connection. It records nothing and sends no feedback. */
public final class Probe {
    private static final long POLL_NS = 10_000_000;
    /** A program that is starting at the same moment gets this long to open its port. */
    private static final double FIRST_CONNECTION_S = 2;

    private Probe() {}

    /**
     * Starts the amplifier, listens, and closes it.
     *
     * @param durationS how much signal to take
     * @param patienceS how long to wait for a device that does not stream
     * @param cancelled ends the probe early, with what it has
     */
    public static ProbeReport run(Amplifier amplifier, double durationS, double patienceS, BooleanSupplier cancelled) {
        Listener listener = new Listener(durationS);
        String problem;
        try (amplifier) {
            amplifier.start(listener);
            problem = await(listener, patienceS, cancelled);
        }
        return listener.report(problem);
    }

    private static @Nullable String await(Listener listener, double patienceS, BooleanSupplier cancelled) {
        long streamedNs = System.nanoTime();
        boolean hasStreamed = false;
        while (!listener.done) {
            AmplifierStatus status = listener.status;
            if (status.state() == State.STREAMING) {
                streamedNs = System.nanoTime();
                hasStreamed = true;
            }
            double silentS = (double) (System.nanoTime() - streamedNs) / 1e9;
            if (status.state() == State.ENDED || cancelled.getAsBoolean()) {
                return null;
            }
            if (status.state() == State.FAILED
                    || silentS > patienceS
                    || (!hasStreamed && status.state() == State.UNREACHABLE && silentS > FIRST_CONNECTION_S)) {
                return status.message();
            }
            LockSupport.parkNanos(POLL_NS);
        }
        return null;
    }

    private record Measures(StreamInfo stream, RateEstimator rate, SignalMeter meter) {}

    private static final class Listener implements SampleSink {
        private final double durationS;
        private final Arrivals arrivals = new Arrivals();
        private final Map<String, Double> impedances = new LinkedHashMap<>();
        private final Set<String> warnings = new LinkedHashSet<>();
        private volatile AmplifierStatus status = new AmplifierStatus(
                State.CONNECTING, "The device did not answer in time; check that it is on and connected.");
        private volatile boolean done;
        private @Nullable Measures measures;
        private @Nullable Double batteryPercent;
        private @Nullable String refusal;
        private long samples;
        private long gaps;
        private long lostSamples;
        private long reconnects;
        private long markers;

        Listener(double durationS) {
            this.durationS = durationS;
        }

        @Override
        public void onStream(StreamInfo stream) {
            if (measures == null) {
                measures = new Measures(
                        stream, new RateEstimator(stream.layout().rateHz()), new SignalMeter(stream.layout()));
            } else if (!done && stream.layout().equals(measures.stream().layout())) {
                reconnects++;
                onGap(0);
            } else if (!done) {
                refusal = "The amplifier restarted with other channels or another rate; probe it again.";
                done = true;
            }
        }

        @Override
        public void onStatus(AmplifierStatus next) {
            status = next;
            if (next.state() == State.STALLED) {
                warnings.add(next.message());
            }
        }

        @Override
        public void onImpedances(Map<String, Double> kiloohms) {
            impedances.putAll(kiloohms);
            impedances.values().removeIf(value -> value.isNaN());
        }

        @Override
        public void onBattery(double percent) {
            batteryPercent = percent;
        }

        @Override
        public void onWarning(String message) {
            warnings.add(message);
        }

        @Override
        public void onMarker(Marker marker) {
            markers += done || SimulationLabel.is(marker) ? 0 : 1;
        }

        @Override
        public void onGap(long lost) {
            if (!done && measures != null) {
                gaps++;
                lostSamples += lost;
                arrivals.onGap();
                measures.rate().onGap();
                measures.meter().endWindow();
            }
        }

        @Override
        public void onFrames(float[] frames, int frameCount, long arrivalNs) {
            if (!done && measures != null) {
                samples += frameCount;
                arrivals.onBlock(frameCount, arrivalNs);
                measures.rate().onBlock(frameCount, arrivalNs);
                measures.meter().add(frames, frameCount);
                done = (double) samples
                        >= durationS * measures.stream().layout().rateHz();
            }
        }

        ProbeReport report(@Nullable String trouble) {
            String problem = refusal == null ? trouble : refusal;
            if (measures == null || samples == 0) {
                return new ProbeReport(
                        Objects.requireNonNullElse(problem, "No signal came."),
                        null,
                        0,
                        null,
                        null,
                        0,
                        Map.of(),
                        0,
                        0,
                        0,
                        0,
                        List.of(),
                        impedances,
                        batteryPercent,
                        List.copyOf(warnings));
            }
            double nominalHz = measures.stream().layout().rateHz();
            Double trueHz = measures.rate().rateHz();
            return new ProbeReport(
                    problem,
                    measures.stream(),
                    samples,
                    trueHz,
                    measures.rate().errorPpm(),
                    arrivals.meanBlockMs(nominalHz),
                    arrivals.jitterMs(trueHz == null ? nominalHz : trueHz),
                    gaps,
                    lostSamples,
                    reconnects,
                    markers,
                    measures.meter().report(),
                    impedances,
                    batteryPercent,
                    List.copyOf(warnings));
        }
    }
}
