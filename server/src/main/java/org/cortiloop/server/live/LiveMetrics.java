package org.cortiloop.server.live;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.server.engine.session.Summary;

/** The session's meters. The hot path only stamps times into slots; the recorder's thread turns them into these. */
final class LiveMetrics {
    private static final Duration[] BUCKETS = LongStream.of(
                    25, 50, 100, 200, 400, 1000, 4000, 10_000, 40_000, 100_000, 500_000)
            .mapToObj(us -> Duration.ofNanos(us * 1000))
            .toArray(Duration[]::new);

    private final MeterRegistry registry;
    private final SessionState state;
    private final Timer driver;
    private final Timer decode;
    private final Timer send;
    private final Timer latency;
    private final Timer dataAge;
    private final Counter unsent;

    LiveMetrics(MeterRegistry registry, SessionState state, Ring input, Ring journal) {
        this.registry = registry;
        this.state = state;
        String stages = "A step's time in each stage";
        driver = timer("stage", stages, "stage", "driver");
        decode = timer("stage", stages, "stage", "decode");
        send = timer("stage", stages, "stage", "send");
        latency = timer("latency", "From a block's arrival until its step's datagrams are sent");
        dataAge = timer("data.age", "How much later than usual a step's samples were decoded");
        unsent = Counter.builder("cortiloop.unsent.datagrams")
                .description("Datagrams that the system refused")
                .register(registry);
        counter("samples", "Frames received", Summary::samples);
        counter("lost.samples", "Frames lost in gaps, as estimated", Summary::lostSamples);
        counter("steps", "Steps decided", Summary::steps);
        counter("invalid.steps", "Steps with lost, late, flat, saturated or non-finite input", Summary::invalidSteps);
        counter("missed.deadlines", "Steps whose latency exceeded one step", Summary::missedDeadlines);
        counter("lattice.refits", "Fits of a channel that needed the slower lattice", Summary::latticeRefits);
        Map.of("decode", input, "recorder", journal)
                .forEach((name, ring) -> Gauge.builder("cortiloop.ring.depth", ring::depth)
                        .tag("ring", name)
                        .description("Slots waiting for a stage")
                        .register(registry));
        Gauge.builder(
                        "cortiloop.amplifier.streaming",
                        () -> state.amplifier().state() == AmplifierStatus.State.STREAMING ? 1 : 0)
                .description("1 while samples arrive")
                .register(registry);
    }

    void record(Slot step) {
        driver.record(step.takenNs - step.arrivalNs, TimeUnit.NANOSECONDS);
        decode.record(step.decidedNs - step.takenNs, TimeUnit.NANOSECONDS);
        send.record(step.sentNs - step.decidedNs, TimeUnit.NANOSECONDS);
        latency.record(step.sentNs - step.arrivalNs, TimeUnit.NANOSECONDS);
        dataAge.record(step.dataAgeNs, TimeUnit.NANOSECONDS);
        unsent.increment(step.unsentDatagrams);
    }

    private Timer timer(String name, String description, String... tags) {
        return Timer.builder("cortiloop." + name)
                .description(description)
                .tags(tags)
                .serviceLevelObjectives(BUCKETS)
                .register(registry);
    }

    private void counter(String name, String description, ToLongFunction<Summary> figure) {
        FunctionCounter.builder("cortiloop." + name, state, now -> {
                    SessionState.Progress progress = now.progress();
                    return progress == null ? 0 : (double) figure.applyAsLong(progress.summary());
                })
                .description(description)
                .register(registry);
    }
}
