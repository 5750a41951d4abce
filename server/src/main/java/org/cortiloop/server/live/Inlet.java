package org.cortiloop.server.live;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.electrodes.ElectrodeSettings;
import org.cortiloop.server.engine.protocol.Changeable;
import org.cortiloop.server.engine.protocol.LoopSettings;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.DiskSpace;
import org.cortiloop.server.live.host.Host;
import org.cortiloop.server.live.stimulation.Stimulation;
import org.jspecify.annotations.Nullable;

/** Takes what the driver delivers, on the driver's thread, and puts it on the ring. Commands enter here too. */
final class Inlet implements SampleSink {
    /** With no stated duration, a run starts only if the disk has room for this long. */
    private static final double LEAST_RUN_S = 60;

    private final Host host;
    private final Protocol protocol;
    private final RunOptions options;
    private final SessionState state;
    private final Ring ring;
    private final Dispatcher dispatcher;
    private final @Nullable Stimulation stimulation;
    private @Nullable OpenStream stream;
    /** As the device calls its channels. */
    private @Nullable ChannelLayout offered;

    private long framesWanted = Long.MAX_VALUE;
    private long lastArrivalNs;
    private boolean restarted;

    Inlet(
            Host host,
            Protocol protocol,
            RunOptions options,
            SessionState state,
            Ring ring,
            Dispatcher dispatcher,
            @Nullable Stimulation stimulation) {
        this.host = host;
        this.stimulation = stimulation;
        this.protocol = protocol;
        this.options = options;
        this.state = state;
        this.ring = ring;
        this.dispatcher = dispatcher;
    }

    @Override
    public void onStream(StreamInfo info) {
        if (state.ending() != null) {
            return;
        }
        if (stream == null) {
            open(info);
        } else if (info.layout().equals(offered)
                && info.simulated() == stream.info().simulated()
                && info.playedBack() == stream.info().playedBack()) {
            restarted = true;
        } else {
            state.end(
                    Ending.failure(
                            "The amplifier restarted with other channels, another rate or another source, so the session was stopped; start a new one."));
        }
    }

    @Override
    public void onStatus(AmplifierStatus status) {
        state.setAmplifier(status);
        submit(Event.now(
                Event.AMPLIFIER,
                Event.Origin.AMPLIFIER,
                Map.of("state", status.state().name().toLowerCase(Locale.ROOT), "message", status.message())));
    }

    @Override
    public void onImpedances(Map<String, Double> kiloohms) {
        ElectrodeSettings electrodes = protocol.common().electrodes();
        state.setImpedances(electrodes == null ? kiloohms : electrodes.renamed(kiloohms));
    }

    @Override
    public void onBattery(double percent) {
        submit(Event.now("battery", Event.Origin.AMPLIFIER, Map.of("percent", percent)));
    }

    @Override
    public void onWarning(String message) {
        if (stream == null) {
            state.warn(message);
        } else {
            submit(Event.warning(Event.Origin.AMPLIFIER, message));
        }
    }

    @Override
    public void onMarker(Marker marker) {
        submit(Event.of(marker));
    }

    @Override
    public void onGap(long lostSamples) {
        submit(Event.gap(lostSamples));
    }

    @Override
    public void onFrames(float[] frames, int frameCount, long arrivalNs) {
        OpenStream open = stream;
        if (open == null || state.ending() != null) {
            return;
        }
        if (restarted) {
            restarted = false;
            double silentS = (double) (arrivalNs - lastArrivalNs) / 1e9;
            submit(Event.restart(
                    Math.max(0, Math.round(silentS * open.info().layout().rateHz()) - frameCount)));
        }
        lastArrivalNs = arrivalNs;
        int wanted = (int) Math.min(frameCount, framesWanted);
        for (int done = 0; done < wanted; ) {
            int offset = open.samples().nextOffset();
            int count = open.samples().put(frames, done, wanted - done);
            long sequence = count == 0 ? Ring.FULL : ring.claim();
            if (sequence == Ring.FULL) {
                state.end(Recorder.FELL_BEHIND);
                return;
            }
            done += count;
            Slot slot = ring.get(sequence);
            slot.kind = Slot.Kind.FRAMES;
            slot.offset = offset;
            slot.frameCount = count;
            slot.framesToFollow = wanted - done;
            slot.arrivalNs = arrivalNs;
            publish(sequence);
        }
        framesWanted -= wanted;
        if (framesWanted == 0) {
            state.end(Ending.normal("The set duration was reached."));
        }
    }

    /** Any thread may call this. */
    void submit(Event event) {
        if (stimulation != null) {
            stimulation.onEvent(event);
        }
        long sequence = state.ending() == null ? claim() : Ring.FULL;
        if (sequence != Ring.FULL) {
            ring.get(sequence).kind = Slot.Kind.EVENT;
            ring.get(sequence).event = event;
            publish(sequence);
        }
    }

    private void open(StreamInfo info) {
        ChannelLayout layout = info.layout();
        offered = layout;
        LoopSettings loop = protocol.common().loop();
        Optional<String> modelWarning;
        Optional<String> foreignModelWarning =
                protocol.foreignModelWarning(protocol.common().participant());
        try {
            modelWarning = protocol.modelWarning(info);
            if (options.folder() != null) {
                DiskSpace.requireRoom(
                        options.folder(), layout, Objects.requireNonNullElse(options.durationS(), LEAST_RUN_S));
            }
            if (options.durationS() != null) {
                framesWanted = StepClock.samplesCovering(options.durationS(), layout.rateHz());
            }
            Changeable paradigm = protocol.createParadigm(layout);
            stream = new OpenStream(
                    paradigm.describe(info),
                    paradigm,
                    new SampleBuffer(layout, loop.bufferS(), options.folder() != null));
            if (stimulation != null) {
                stimulation.attach(stream.info(), stream.paradigm());
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            state.end(Ending.failure("Preparing the loop", e));
            return;
        }
        lastArrivalNs = host.nowNs();
        long sequence = claim();
        if (sequence != Ring.FULL) {
            ring.get(sequence).kind = Slot.Kind.STREAM;
            ring.get(sequence).stream = stream;
            publish(sequence);
        }
        modelWarning.ifPresent(this::onWarning);
        foreignModelWarning.ifPresent(this::onWarning);
        if (!state.impedancesKohm().isEmpty()) {
            Map<String, Double> measured = new LinkedHashMap<>(state.impedancesKohm());
            measured.values().removeIf(value -> value.isNaN());
            submit(Event.now("impedances", Event.Origin.AMPLIFIER, Map.of("kiloohms", measured)));
        }
    }

    private long claim() {
        long sequence = ring.claim();
        if (sequence == Ring.FULL) {
            state.end(Recorder.FELL_BEHIND);
        }
        return sequence;
    }

    private void publish(long sequence) {
        ring.publish(sequence);
        dispatcher.signal();
    }
}
