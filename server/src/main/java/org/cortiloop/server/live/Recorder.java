package org.cortiloop.server.live;

import com.lmax.disruptor.EventPoller;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Function;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Alarm;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Tap;
import org.cortiloop.server.engine.protocol.Changeable;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.SessionLog;
import org.cortiloop.server.engine.session.Summary;
import org.cortiloop.server.live.host.Host;
import org.jspecify.annotations.Nullable;

/** Runs behind the decode stage on its own thread: writes the session, keeps the figures, and tells the operator. */
final class Recorder implements EventPoller.Handler<Slot> {
    static final Ending FELL_BEHIND = Ending.failure(
            "The disk or the processor could not keep up, so the session was stopped; use a faster local disk, or raise loop.bufferS.");

    /** It polls, so that the hot path never has to wake it. */
    private static final long POLL_NS = 20_000_000;

    private static final long PROGRESS_EVERY_NS = 200_000_000;

    private final Host host;
    private final Protocol protocol;
    private final Ring journal;
    private final SessionState state;
    private final LiveMetrics metrics;
    private final DeviceRecord device;
    private final SafeTap tap;
    private final Function<StreamInfo, SessionLog.@Nullable Destination> destinations;
    private final Decision latest = new Decision();
    private final Host.Chore thread;
    private @Nullable Open open;
    private int framesToFree;
    private long refits;
    private long progressNs;
    private boolean broken;
    private boolean toldOfUnsent;
    private volatile boolean closing;

    private volatile @Nullable Changeable paradigm;

    private record Open(
            OpenStream stream,
            SessionLog log,
            CueWatch cues,
            @Nullable DiskWatch diskWatch) {}

    Recorder(
            Host host,
            Protocol protocol,
            Ring journal,
            SessionState state,
            LiveMetrics metrics,
            DeviceRecord device,
            Function<StreamInfo, SessionLog.@Nullable Destination> destinations) {
        this.host = host;
        this.protocol = protocol;
        this.journal = journal;
        this.state = state;
        this.metrics = metrics;
        this.device = device;
        tap = new SafeTap(state);
        this.destinations = destinations;
        thread = host.repeat("recorder", POLL_NS, this::serve);
    }

    void attach(Tap next) {
        tap.attach(next);
    }

    @Nullable
    Changeable paradigm() {
        return paradigm;
    }

    /** Writes what is left and closes the session. Call it once the session has an ending and decoding has stopped. */
    void finish() {
        closing = true;
        thread.join();
        device.close();
    }

    @Override
    public boolean onEvent(Slot slot, long sequence, boolean endOfBatch) throws IOException {
        if (slot.kind == Slot.Kind.STREAM) {
            begin(Objects.requireNonNull(slot.stream));
        }
        Open now = Objects.requireNonNull(open);
        device.accept(slot, now.stream(), now.log());
        if (slot.kind == Slot.Kind.FRAMES) {
            // The decode stage may still be reading these frames, but has finished with all before them.
            now.stream().samples().free(framesToFree);
            framesToFree = slot.frameCount;
            now.log().onFrames(now.stream().samples().values, slot.offset, slot.frameCount);
            tap.onFrames(now.stream().samples().values, slot.offset, slot.frameCount);
        } else if (slot.kind == Slot.Kind.DECISION) {
            recordDecision(slot, now.log());
            warn(now.cues().onDecision(slot.decision), now.log());
        } else if (slot.kind == Slot.Kind.EVENT) {
            Event event = Objects.requireNonNull(slot.event);
            recordEvent(event, now.log());
            now.cues().onEvent(event);
        }
        return true;
    }

    private boolean serve() {
        boolean last = closing;
        writePending();
        if (last && open != null) {
            close(open);
        }
        return !last;
    }

    private void writePending() {
        try {
            if (!broken && journal.drain(this) && open != null) {
                open.log().flush();
            }
            if (open != null && host.nowNs() - progressNs > PROGRESS_EVERY_NS) {
                publish(open.log().progress(refits));
            }
        } catch (Throwable e) {
            fail(e);
        }
    }

    private void begin(OpenStream stream) throws IOException {
        SessionLog.Destination destination = destinations.apply(stream.info());
        SessionLog log = new SessionLog(stream.info(), stream.paradigm(), destination);
        open = new Open(
                stream,
                log,
                new CueWatch(protocol, stream.paradigm()),
                destination == null
                        ? null
                        : new DiskWatch(
                                host, log, destination.folder(), stream.info().layout(), state));
        publish(log.summary(refits));
        paradigm = stream.paradigm();
        tap.onStream(stream.info());
    }

    private void recordDecision(Slot slot, SessionLog log) throws IOException {
        log.onDecision(slot.decision, slot.sentNs - slot.arrivalNs);
        latest.copyFrom(slot.decision);
        refits = slot.refits;
        metrics.record(slot);
        tap.onDecision(slot.decision, slot.dataAgeNs);
        if (slot.unsentDatagrams > 0 && !toldOfUnsent) {
            toldOfUnsent = true;
            state.warn("A feedback datagram could not be sent; check the network and feedback.udp.");
        }
    }

    private void recordEvent(Event event, SessionLog log) throws IOException {
        log.onEvent(event);
        tell(event);
        tap.onEvent(event);
    }

    /** At the latest step, so that the events stay in the order of their arrival. */
    private void warn(@Nullable String message, SessionLog log) throws IOException {
        if (message != null) {
            recordEvent(Event.warning(Event.Origin.SERVER, message).arrivedAt(latest.sample), log);
        }
    }

    private void tell(Event event) {
        switch (event.type()) {
            case Event.WARNING, Alarm.ENDED -> state.warn(event.text("message"));

            case Alarm.RAISED -> state.warn("ALARM. " + event.text("message"));

            case Event.GAP ->
                state.warn("The signal has a gap"
                        + (event.toGap().lostSamples() > 0
                                ? " of about " + event.toGap().lostSamples() + " samples"
                                : "")
                        + "; feedback is off until a full window has come.");
            case Event.STALE ->
                state.warn("Samples are arriving " + event.whole("ageMs")
                        + " ms late; feedback is off until they have caught up.");
            default -> {
                // The rest is for the record alone.
            }
        }
    }

    private void publish(Summary summary) {
        Decision copy = new Decision();
        copy.copyFrom(latest);
        state.setProgress(new SessionState.Progress(summary, copy));
        progressNs = host.nowNs();
    }

    private void close(Open now) {
        if (now.diskWatch() != null) {
            now.diskWatch().stop();
        }
        try (SessionLog log = now.log()) {
            if (!broken) {
                warn(now.cues().atEnd(), log);
                device.recordClock(log);
                Ending ending = Objects.requireNonNull(state.ending());
                log.end(ending.reason(), ending.sender());
            }
        } catch (IOException | RuntimeException e) {
            fail(e);
        }
        publish(now.log().summary(refits));
    }

    private void fail(Throwable cause) {
        broken = true;
        state.end(Ending.failure("Writing the session", cause));
    }
}
