package org.cortiloop.server.live;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cortiloop.drivers.lsl.LslOutlet;
import org.cortiloop.drivers.timing.RateEstimator;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.protocol.PublishSettings;
import org.cortiloop.server.engine.session.SessionLog;
import org.cortiloop.server.live.stimulation.EmulatorNotice;
import org.jspecify.annotations.Nullable;

/** Runs on the recorder's thread, behind the decode stage: measures the device's true rate, and publishes by LSL. */
final class DeviceRecord implements AutoCloseable {
    private static final double CLOCK_EVERY_S = 60;
    private static final List<String> FIGURES = List.of("sample", "score", "value", "intent", "on", "valid");

    private final SessionState state;
    private final double[] figures = new double[FIGURES.size()];
    private @Nullable LslOutlet outlet;
    private @Nullable EmulatorNotice notice;
    private @Nullable RateEstimator rate;
    private String phase = Decision.IDLE;
    private long samples;
    private long clockDue;

    /** Throws {@link InputException} if the outlet cannot listen. */
    DeviceRecord(@Nullable PublishSettings publish, SessionState state) {
        this.state = state;
        outlet = publish == null ? null : new LslOutlet(publish.lsl(), FIGURES);
    }

    /** Takes each slot from the stream's own on. */
    void accept(Slot slot, OpenStream stream, SessionLog log) throws IOException {
        double rateHz = stream.info().layout().rateHz();
        if (rate == null) {
            rate = new RateEstimator(rateHz);
            clockDue = (long) (CLOCK_EVERY_S * rateHz);
        }
        if (outlet != null) {
            try {
                publish(slot, stream, outlet);
            } catch (IOException | RuntimeException e) {
                state.warn("The session goes on, but is no longer published by LSL: " + Words.reason(e));
                close();
            }
        }
        if (slot.kind == Slot.Kind.FRAMES) {
            if (samples >= clockDue) {
                clockDue += (long) (CLOCK_EVERY_S * rateHz);
                recordClock(log);
            }
            samples += slot.frameCount;
            rate.onBlock(slot.frameCount, slot.arrivalNs);
        } else if (slot.kind == Slot.Kind.EVENT
                && Objects.requireNonNull(slot.event).is(Event.GAP)) {
            rate.onGap();
        }
    }

    void recordClock(SessionLog log) throws IOException {
        Double trueHz = rate == null ? null : rate.rateHz();
        Double errorPpm = rate == null ? null : rate.errorPpm();
        if (trueHz != null && errorPpm != null) {
            log.onEvent(Event.now(Event.CLOCK, Event.Origin.SERVER, Map.of("trueRateHz", trueHz, "errorPpm", errorPpm))
                    .arrivedAt(samples));
        }
    }

    @Override
    public void close() {
        if (outlet != null) {
            outlet.close();
            outlet = null;
        }
        if (notice != null) {
            try {
                notice.close();
            } catch (IOException e) {
                state.warn("Real stimulators on this machine may not arm until this program ends: " + Words.reason(e));
            }
            notice = null;
        }
    }

    private void publish(Slot slot, OpenStream stream, LslOutlet to) throws IOException {
        switch (slot.kind) {
            case STREAM -> {
                if (stream.info().playedBack()) {
                    notice = EmulatorNotice.post();
                }
                to.begin(stream.info());
            }
            case FRAMES -> to.onFrames(stream.samples().values, slot.offset, slot.frameCount, slot.arrivalNs);
            case DECISION -> publish(slot.decision, to);
            case EVENT -> {
                Event event = Objects.requireNonNull(slot.event);
                if (event.is(Event.MARKER)) {
                    to.onMarker(event.toMarker().at(event.sample() - samples));
                } else if (event.is(Event.GAP)) {
                    to.onGap(event.toGap().lostSamples());
                }
            }
        }
    }

    private void publish(Decision decision, LslOutlet to) {
        figures[0] = (double) decision.sample;
        figures[1] = decision.score;
        figures[2] = decision.value;
        figures[3] = decision.intent ? 1 : 0;
        figures[4] = decision.on ? 1 : 0;
        figures[5] = decision.valid ? 1 : 0;
        to.onFigures(decision.sample - 1, figures);
        if (!decision.phase.equals(phase)) {
            phase = decision.phase;
            to.onMarker(new Marker(decision.sample - 1 - samples, 1, "Comment", phase));
        }
    }
}
