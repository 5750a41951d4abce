package org.cortiloop.server.paradigm.speller;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.feedback.udp.SpellerScene;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.PatientView;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.testing.Signals;

/** A run with the simulated patient behind a screen and an amplifier that can be made to fail. */
final class Stage implements Loop.Output, FrameSink {
    static final long NEVER = 1L << 40;

    final List<String> warnings = new ArrayList<>();
    final List<Long> drawnOnsets = new ArrayList<>();
    final List<Long> markedOnsets = new ArrayList<>();
    final List<Integer> codes = new ArrayList<>();
    final List<Marker> markers = new ArrayList<>();
    java.util.function.LongUnaryOperator lateSamples = id -> 0;
    Float pzUv;

    /** By the loop, in steps that gave no warning. */
    long allocatedBytes;

    private final com.sun.management.ThreadMXBean threads =
            (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    private final SignalSource patient;
    private final Loop loop;
    private final Tally tally;
    private final PatientView view;
    private final Decision last = new Decision();
    private final DoubleStream.Builder signal = DoubleStream.builder();
    private SpellerScene scene;
    private long step;

    Stage(Protocol protocol, PatientSettings settings) {
        patient = settings.create();
        Paradigm paradigm = protocol.createParadigm(settings.layout());
        loop = new Loop(settings.layout(), paradigm, this);
        tally = paradigm.newTally();
        view = new PatientView(patient);
        give(Event.command(Event.START));
    }

    void give(Event event) {
        loop.onEvent(event.arrivedAt(loop.sample()));
    }

    Map<String, Object> results() {
        return tally.results();
    }

    /** What another program would get: the signal and the markers, but no commands. */
    Path export(Path file) throws IOException {
        double[] samples = signal.build().toArray();
        float[] values = new float[samples.length];
        IntStream.range(0, values.length).forEach(i -> values[i] = (float) samples[i]);
        return Signals.write(file, patient.stream().layout(), values, markers);
    }

    void run(double seconds) throws IOException {
        StepClock clock = new StepClock(Speller.STEP_MS, 256);
        for (long end = step + Math.round(seconds * 25); step < end; ) {
            patient.deliver((int) (clock.endOf(++step) - loop.sample()), this);
            tally.add(last, this::onTallied);
            last.scene = scene;
            view.show(last);
            for (int place = 0; place < SpellerScene.MAX_FLASHES; place++) {
                SpellerScene.Flash flash = scene.flash(place);
                long onset = flash.sample + lateSamples.applyAsLong(flash.id);
                Event drawn = onset <= loop.sample() ? view.drawn(flash.id, onset, loop.sample()) : null;
                if (drawn != null) {
                    drawnOnsets.add(onset);
                    loop.onEvent(drawn);
                }
            }
        }
    }

    @Override
    public void onFrames(float[] frames, int frameCount, long arrivalNs) {
        for (int t = 0; pzUv != null && t < frameCount; t++) {
            frames[8 * t + 3] = pzUv;
        }
        IntStream.range(0, 8 * frameCount).forEach(i -> signal.add(frames[i]));
        long before = threads.getCurrentThreadAllocatedBytes();
        loop.onFrames(frames, 0, frameCount);
        allocatedBytes += threads.getCurrentThreadAllocatedBytes() - before;
    }

    @Override
    public void onMarker(Marker marker) {}

    @Override
    public void onGap(long lostSamples) {}

    @Override
    public void onDecision(Decision decision) {
        last.copyFrom(decision);
        scene = (SpellerScene) decision.scene;
    }

    @Override
    public void onEvent(Event event) {
        warnings.add(event.text("message"));
    }

    private void onTallied(Event event) {
        if (event.is(Event.MARKER)) {
            markers.add(event.toMarker());
        }
        if (event.text("description").startsWith("Flash ")) {
            markedOnsets.add(event.sample());
            codes.add(Integer.valueOf(event.text("description").substring(6)));
        }
    }
}
