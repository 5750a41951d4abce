package org.cortiloop.server.engine.practice;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Objects;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.amplifier.Onlooker;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.SimulatedDriver;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.PatientView;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.cortiloop.server.engine.protocol.Changeable;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.SessionFiles;
import org.cortiloop.server.engine.session.SessionInfo;
import org.cortiloop.server.engine.session.SessionLog;
import org.cortiloop.server.engine.session.Summary;
import org.jspecify.annotations.Nullable;

/** One run of a protocol in closed loop with a simulated patient, as fast as it goes, on the caller's thread. */
public final class Practice implements Loop.Output {
    private final SessionLog log;
    private final Loop loop;
    private final PatientView view;
    private boolean begun;
    private boolean over;

    private Practice(SignalSource patient, Paradigm paradigm, SessionLog log) {
        this.log = log;
        loop = new Loop(patient.stream().layout(), paradigm, this);
        view = new PatientView(paradigm.givesCues() ? patient : new Onlooker() {});
    }

    /**
     * Starts a run, and returns when it has ended or after so many seconds of signal. Nothing is sent or stimulated.
     *
     * @param folder where to write a session, or null for nowhere
     */
    public static Summary run(Protocol protocol, PatientSettings settings, double maxS, @Nullable Path folder)
            throws IOException {
        try (SignalSource patient = settings.create();
                Changeable paradigm = protocol.createParadigm(patient.stream().layout())) {
            StreamInfo stream = paradigm.describe(patient.stream());
            SessionLog.Destination destination = null;
            if (folder != null) {
                SessionFiles.requireUnused(folder);
                destination = new SessionLog.Destination(
                        folder,
                        SessionInfo.of(protocol, stream, false),
                        protocol.toYaml(new AmplifierChoice<>(new SimulatedDriver(), settings)),
                        protocol.models());
            }
            try (SessionLog log = new SessionLog(stream, paradigm, destination)) {
                new Practice(patient, paradigm, log).play(patient, paradigm, maxS);
                log.end("The simulated run is over.");
                return log.summary(paradigm.refits());
            }
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    @Override
    public void onDecision(Decision decision) {
        record(() -> log.onDecision(decision, 0));
        view.show(decision);
        begun |= decision.run > 0;
        over = begun && decision.run == 0;
    }

    @Override
    public void onEvent(Event event) {
        record(() -> log.onEvent(event));
    }

    private void play(SignalSource patient, Paradigm paradigm, double maxS) throws IOException {
        double rateHz = patient.stream().layout().rateHz();
        StepClock clock = new StepClock(paradigm.stepMs(), rateHz);
        FrameSink sink = new Feeder();
        if (paradigm.givesCues()) {
            patient.onCue(Cue.of(false));
        }
        feed(Event.command(Event.START));
        for (long step = 1; !over && (double) loop.sample() < maxS * rateHz; step++) {
            patient.deliver((int) (clock.endOf(step) - loop.sample()), sink);
            view.drawDue(loop.sample(), this::feed);
        }
    }

    private void feed(Event placed) {
        onEvent(placed);
        loop.onEvent(placed);
    }

    private interface Writing {
        void run() throws IOException;
    }

    private static void record(Writing writing) {
        try {
            writing.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private final class Feeder implements FrameSink {
        @Override
        public void onMarker(Marker marker) {
            feed(Event.of(marker).arrivedAt(loop.sample()));
        }

        @Override
        public void onGap(long lostSamples) {
            feed(Event.gap(lostSamples).arrivedAt(loop.sample()));
        }

        @Override
        public void onFrames(float[] frames, int frameCount, long arrivalNs) {
            record(() -> log.onFrames(frames, 0, frameCount));
            loop.onFrames(frames, 0, frameCount);
        }
    }
}
