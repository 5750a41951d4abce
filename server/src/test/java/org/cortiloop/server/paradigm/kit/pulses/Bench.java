package org.cortiloop.server.paradigm.kit.pulses;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.SimulatedPatient;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.cortiloop.server.engine.session.SessionInfo;
import org.cortiloop.server.engine.session.SessionLog;

/** A paradigm, the simulated patient and a stimulator that gives what is asked for, with no clock between them. */
final class Bench implements FrameSink, Loop.Output {
    static final String STIMULATION = """
            stimulation:
              stimulator: {driver: simulated, loadMs: 10}
              electrode: {output: 1, diameterMm: 4}
              pulse: {amplitudeMa: 8, phaseUs: 240, first: anodic}
              rateHz: 2
              blanking: {marker: R1}
              limits: {maxAmplitudeMa: 8, maxRateHz: 100, maxSessionChargeUc: 2000, maxDataAgeMs: 2000}
            """;

    final List<Double> givenMa = new ArrayList<>();
    final List<Double> measuredMa = new ArrayList<>();
    final List<Long> askedAt = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();
    final Decision last = new Decision();
    boolean refusing;
    boolean leadLoose;

    /** How many blocks after its event a pulse reaches the patient. */
    int lateBlocks;

    private final Protocol protocol;
    private final SimulatedPatient patient;
    private final ChannelLayout layout;
    private final Loop loop;
    private final SessionLog log;
    private int blocksToPulse = -1;

    /** Armed and started; it writes a session if there is a folder. */
    Bench(String yaml, PatientSettings settings, Path folder) throws IOException {
        protocol = Protocol.parse(yaml);
        patient = new SimulatedPatient(settings);
        patient.onCue(Cue.of(false));
        layout = settings.layout();
        Paradigm paradigm = protocol.createParadigm(layout);
        loop = new Loop(layout, paradigm, this);
        SessionInfo info = SessionInfo.of(protocol, patient.stream(), false);
        log = new SessionLog(
                patient.stream(),
                paradigm,
                folder == null
                        ? null
                        : new SessionLog.Destination(folder, info, protocol.toYaml(null), protocol.models()));
        submit(Event.command(Event.START));
        submit(Event.command(StimulusEvents.ARMED));
    }

    void submit(Event event) {
        Event placed = event.arrivedAt(loop.sample());
        write(() -> log.onEvent(placed));
        loop.onEvent(placed);
    }

    Bench run(double seconds) {
        for (int block = 0; block < 25 * seconds; block++) {
            step();
        }
        return this;
    }

    Bench runToEnd() throws IOException {
        do {
            step();
        } while (last.run > 0);
        try (log) {
            log.end("The run is finished.");
        }
        return this;
    }

    private void step() {
        patient.deliver((int) (layout.rateHz() / 25), this);
        if (last.pulseMa > 0) {
            askedAt.add(last.sample);
            submit(Event.now(
                    StimulusEvents.STIMULUS, Event.Origin.SERVER, Map.of("given", !refusing, "askedMa", last.pulseMa)));
            if (!refusing) {
                givenMa.add(last.pulseMa);
                measuredMa.add(last.score);
                blocksToPulse = lateBlocks;
            }
        }
        if (blocksToPulse-- == 0) {
            StimulationSettings stimulation = protocol.common().stimulation();
            patient.onStimulus(stimulation
                    .prescription()
                    .approve(
                            leadLoose ? 0.002 : givenMa.get(givenMa.size() - 1),
                            stimulation.choice().driver().nominal())
                    .waveform());
        }
    }

    @Override
    public void onFrames(float[] frames, int frameCount, long arrivalNs) {
        write(() -> log.onFrames(frames, 0, frameCount));
        loop.onFrames(frames, 0, frameCount);
    }

    @Override
    public void onMarker(Marker marker) {
        submit(Event.of(marker));
    }

    @Override
    public void onGap(long lostSamples) {
        throw new AssertionError("The patient loses nothing");
    }

    @Override
    public void onDecision(Decision decision) {
        last.copyFrom(decision);
        write(() -> log.onDecision(decision, 0));
    }

    @Override
    public void onEvent(Event event) {
        warnings.add(event.text("message"));
        write(() -> log.onEvent(event));
    }

    private interface Writing {
        void run() throws IOException;
    }

    private static void write(Writing writing) {
        try {
            writing.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
