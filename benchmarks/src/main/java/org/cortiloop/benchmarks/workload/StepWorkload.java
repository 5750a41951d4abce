package org.cortiloop.benchmarks.workload;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.threads.Threads;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.feedback.udp.UdpTarget;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.core.Tap;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.live.Ending;
import org.cortiloop.server.live.LiveSession;
import org.cortiloop.server.live.RunOptions;

/** A real live session, with the caller as its driver: each call takes one block through the ring to the datagram. */
public final class StepWorkload implements AutoCloseable {
    private static final int MAX_BACKLOG = 200;

    private final DatagramSocket receiver = new DatagramSocket(0, InetAddress.getLoopbackAddress());
    private final SignalCircle signal;
    private final StepClock clock;
    private final float[] block;
    private final LiveSession session;
    private final Thread supervisor;
    private final SampleSink sink;
    private final List<Long> triggersUs = new CopyOnWriteArrayList<>();
    private long step;
    private boolean hadEvent;
    private boolean endedInEvent;
    private volatile boolean runIsOver;
    private final AtomicLong decisions = new AtomicLong();
    private final AtomicLong invalid = new AtomicLong();

    public StepWorkload(Scenario scenario) throws IOException {
        ChannelLayout layout = scenario.layout();
        signal = new SignalCircle(layout);
        clock = new StepClock(scenario.stepMs(), layout.rateHz());
        block = new float[clock.maxSamplesPerStep() * layout.count()];
        Protocol protocol = scenario.protocol()
                .with("loop.waiting", "inline")
                .with("loop.staleMs", "600000")
                .with("loop.bufferS", "10");
        CompletableFuture<SampleSink> connected = new CompletableFuture<>();
        Amplifier caller = new Amplifier() {
            @Override
            public void start(SampleSink inlet) {
                connected.complete(inlet);
            }

            @Override
            public void close() {}
        };
        List<UdpTarget> targets = List.of(UdpTarget.json((InetSocketAddress) receiver.getLocalSocketAddress()));
        session = new LiveSession(
                protocol,
                protocol.amplifier(),
                caller,
                new RunOptions(null, true, null, false, targets),
                new SimpleMeterRegistry());
        session.attach(new Tap() {
            private int lastRun;

            @Override
            public void onDecision(Decision decision, long dataAgeNs) {
                decisions.incrementAndGet();
                invalid.addAndGet(decision.valid ? 0 : 1);
                if (lastRun > 0 && decision.run == 0) {
                    runIsOver = true;
                }
                lastRun = decision.run;
            }

            @Override
            public void onEvent(Event event) {
                if (StimulusEvents.wasGiven(event)) {
                    triggersUs.add(event.whole("triggerUs"));
                }
            }
        });
        supervisor = Threads.startDaemon("benchmark-session", () -> session.run(warning -> {}));
        sink = connected.join();
        sink.onStream(new StreamInfo(layout, "a benchmark", true));
    }

    /** Returns the nanoseconds that the step took, without the making of its block or any wait for the recorder. */
    public long step() {
        int frameCount = (int) (clock.endOf(step + 1) - clock.endOf(step));
        step++;
        while (session.recorderBacklog() > MAX_BACKLOG && session.state().ending() == null) {
            LockSupport.parkNanos(1_000_000);
        }
        long eventsBefore = session.eventCount();
        if (runIsOver) {
            runIsOver = false;
            session.command(Event.START);
        }
        signal.next(block, frameCount);
        long startNs = System.nanoTime();
        sink.onFrames(block, frameCount, startNs);
        long tookNs = System.nanoTime() - startNs;
        // An event at a block's end reaches the paradigm with the next block.
        hadEvent = session.eventCount() != eventsBefore || endedInEvent;
        endedInEvent = session.eventCount() != eventsBefore;
        Ending ending = session.state().ending();
        if (ending != null) {
            throw new IllegalStateException(ending.reason(), ending.fault());
        }
        return tookNs;
    }

    /** Whether the last step took or gave an event, such as a flash or the start of a run. */
    public boolean hadEvent() {
        return hadEvent;
    }

    /** Of the steps so far. */
    public double invalidShare() {
        return (double) invalid.get() / (double) decisions.get();
    }

    /** Arms the simulated stimulator, at the next step. */
    public void arm() {
        session.stimulation().orElseThrow().armSimulatedWhenReady();
    }

    /** From decision to trigger, for each stimulus since the last call. */
    public List<Long> takeTriggerTimesUs() {
        List<Long> times = List.copyOf(triggersUs);
        triggersUs.clear();
        return times;
    }

    @Override
    public void close() {
        session.state().end(Ending.normal("The benchmark is over."));
        Threads.join(supervisor);
        receiver.close();
    }
}
