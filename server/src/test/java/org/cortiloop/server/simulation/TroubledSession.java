package org.cortiloop.server.simulation;

import static org.cortiloop.server.simulation.Scheduler.MS;
import static org.cortiloop.server.simulation.Scheduler.S;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.feedback.guard.Refusal;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.live.Ending;
import org.cortiloop.server.live.HostedSessions;
import org.cortiloop.server.live.LiveSession;
import org.cortiloop.server.live.RunOptions;
import org.cortiloop.server.live.host.Receivers;
import org.cortiloop.server.live.stimulation.Stimulation;

/** A live session in simulated time, with a console that arms once and, after a disarming, keeps trying to arm again. */
final class TroubledSession implements Amplifier, Receivers {
    private static final long BLOCK_NS = 40 * MS;

    final List<Double> pulsesS = new ArrayList<>();
    final List<String> told = new ArrayList<>();
    double disarmedS = Double.NaN;
    double armedAgainS = Double.NaN;
    String refusal;

    private final Scheduler scheduler = new Scheduler(new SplittableRandom(1));
    private final Scheduler.Lane driver = scheduler.newLane();
    private final Scheduler.Lane console = scheduler.newLane();
    private final SignalSource patient;
    private LiveSession live;
    private Stimulation stimulation;
    private long blocks;
    private boolean armedOnce;
    private boolean closed;

    TroubledSession(SignalSource patient) {
        this.patient = patient;
    }

    TroubledSession run(Protocol protocol, double lengthS, Path folder) throws IOException {
        SimulatedStimulator stimulator = new SimulatedStimulator(scheduler, 10 * MS, pulse -> {
            pulsesS.add(nowS());
            patient.onStimulus(pulse);
        });
        live = HostedSessions.open(
                new SimulatedHost(scheduler, 0, 1024, this, stimulator),
                protocol,
                protocol.amplifier(),
                this,
                new RunOptions(folder, true, lengthS, false, List.of()));
        stimulation = live.stimulation().orElseThrow();
        console.after(S, this::attend);
        Ending ending = live.run(told::add);
        if (ending.fault() != null) {
            throw new AssertionError(ending.reason(), ending.fault());
        }
        return this;
    }

    long pulsesFrom(double fromS) {
        return pulsesS.stream().filter(atS -> atS >= fromS).count();
    }

    @Override
    public void start(SampleSink sink) {
        driver.after(0, () -> sink.onStream(patient.stream()));
        driver.after(BLOCK_NS, () -> deliver(sink));
    }

    @Override
    public void onCue(Cue cue) {
        patient.onCue(cue);
    }

    @Override
    public int send(Decision decision, boolean simulated) {
        return 0;
    }

    @Override
    public void stopListening() {}

    @Override
    public void close() {
        closed = true;
    }

    private double nowS() {
        return (double) scheduler.nowNs() / S;
    }

    private void attend() {
        if (live.state().ending() != null || !Double.isNaN(armedAgainS)) {
            return;
        }
        stimulation.onConsoleSeen();
        if (!stimulation.isArmed()) {
            disarmedS = armedOnce && Double.isNaN(disarmedS) ? nowS() : disarmedS;
            try {
                stimulation.arm(false);
                if (armedOnce) {
                    armedAgainS = nowS();
                    stimulation.disarm("The test has seen enough.");
                }
                armedOnce = true;
            } catch (Refusal refused) {
                refusal = refusal == null ? refused.getMessage() : refusal;
            }
        }
        console.after(100 * MS, this::attend);
    }

    private void deliver(SampleSink sink) {
        if (closed) {
            return;
        }
        double perBlock = patient.stream().layout().rateHz() * BLOCK_NS / S;
        int count = (int) ((long) ((double) (blocks + 1) * perBlock) - (long) ((double) blocks * perBlock));
        try {
            patient.deliver(count, new FrameSink() {
                @Override
                public void onMarker(Marker marker) {
                    sink.onMarker(marker);
                }

                @Override
                public void onGap(long lostSamples) {
                    sink.onGap(lostSamples);
                }

                @Override
                public void onFrames(float[] frames, int frameCount, long arrivalNs) {
                    sink.onFrames(frames, frameCount, scheduler.nowNs());
                }
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        driver.after((++blocks + 1) * BLOCK_NS - scheduler.nowNs(), () -> deliver(sink));
    }
}
