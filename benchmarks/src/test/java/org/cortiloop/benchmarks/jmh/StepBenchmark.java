package org.cortiloop.benchmarks.jmh;

import org.cortiloop.benchmarks.workload.Scenario;
import org.cortiloop.benchmarks.workload.SignalCircle;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** A whole step of the pure core on one thread: quality, reference, fit, two bands, classifier and switch. */
public class StepBenchmark extends Suite implements Loop.Output {
    private static final int FRAMES = 40;
    /** Each call does this many channel steps, so that all sizes report the time for one. */
    private static final int CHANNEL_STEPS = 12_288;

    @Param({"96", "1024", "4096"})
    public int channels;

    private SignalCircle signal;
    private float[] block;
    private Loop loop;
    private double total;

    @Setup
    public void prepare() {
        Scenario scenario = Scenario.of(null, channels, null).with("loop.threads", "1");
        signal = new SignalCircle(scenario.layout());
        block = new float[FRAMES * channels];
        loop = new Loop(scenario.layout(), scenario.protocol().createParadigm(scenario.layout()), this);
    }

    @Benchmark
    @OperationsPerInvocation(CHANNEL_STEPS)
    public double step() {
        for (int done = 0; done < CHANNEL_STEPS; done += channels) {
            signal.next(block, FRAMES);
            loop.onFrames(block, 0, FRAMES);
        }
        return total;
    }

    @TearDown
    public void close() {
        loop.close();
    }

    @Override
    public void onDecision(Decision decision) {
        total += decision.score;
    }

    @Override
    public void onEvent(Event event) {
        throw new IllegalStateException("The benchmark's signal is not sound: " + event);
    }
}
