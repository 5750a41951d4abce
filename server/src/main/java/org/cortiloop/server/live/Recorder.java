package org.cortiloop.server.live;

import com.lmax.disruptor.EventPoller;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.core.Event;
import org.cortiloop.server.core.StimulusEvents;
import org.cortiloop.server.protocol.Changeable;
import org.cortiloop.server.session.SessionLog;
import org.jspecify.annotations.Nullable;

/** Runs behind the decode stage on its own thread: writes the session, keeps the figures, and tells the operator. */
final class Recorder implements EventPoller.Handler<Slot> {
    static final Ending FELL_BEHIND = Ending.failure(
            "The disk or the processor could not keep up, so the session was stopped; use a faster local disk, or raise loop.bufferS.");

    /** It polls, so that the hot path never has to wake it. */
    private static final long POLL_NS = 20_000_000;

    private static final long PROGRESS_EVERY_NS = 200_000_000;

    private final Ring journal;
    private final SessionState state;
    private final LiveMetrics metrics;
    private final DeviceRecord device;
    private final Function<StreamInfo, SessionLog.@Nullable Destination> destinations;
    private final Decision latest = new Decision();
    private final Thread thread;
    private @Nullable Open open;
    private int framesToFree;
    private long refits;
    private long progressNs;
    private boolean broken;
    private boolean toldOfUnsent;
    private volatile boolean closing;
    private volatile Tap tap = new Tap() {};
    private volatile @Nullable Changeable paradigm;

    private record Open(
            OpenStream stream, SessionLog log, @Nullable DiskWatch diskWatch) {}

    Recorder(
            Ring journal,
            SessionState state,
            LiveMetrics metrics,
            DeviceRecord device,
            Function<StreamInfo, SessionLog.@Nullable Destination> destinations) {
        this.journal = journal;
        this.state = state;
        this.metrics = metrics;
        this.device = device;
        this.destinations = destinations;
        thread = Threads.start("recorder", this::run);
    }

    void attach(Tap next) {
        tap = next;
    }

    @Nullable
    Changeable paradigm() {
        return paradigm;
    }

    /** Writes what is left and closes the session. Call it once the session has an ending and decoding has stopped. */
    void finish() {
        closing = true;
        Threads.wakeAndJoin(thread);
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
        } else if (slot.kind == Slot.Kind.EVENT) {
            Event event = Objects.requireNonNull(slot.event);
            now.log().onEvent(event);
            tell(event);
            tap.onEvent(event);
        }
        return true;
    }

    private void run() {
        while (!closing) {
            writePending();
            LockSupport.parkNanos(POLL_NS);
        }
        writePending();
        if (open != null) {
            close(open);
        }
    }

    private void writePending() {
        try {
            if (!broken && journal.drain(this) && open != null) {
                open.log().flush();
            }
            if (open != null && System.nanoTime() - progressNs > PROGRESS_EVERY_NS) {
                publishProgress(open.log());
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
                destination == null
                        ? null
                        : new DiskWatch(log, destination.folder(), stream.info().layout(), state));
        publishProgress(log);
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

    private void tell(Event event) {
        switch (event.type()) {
            case Event.WARNING -> state.warn(event.text("message"));
            case StimulusEvents.DISARMED -> {
                if (state.ending() == null) {
                    state.warn("The stimulator is disarmed. " + event.text("reason"));
                }
            }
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

    private void publishProgress(SessionLog log) {
        Decision copy = new Decision();
        copy.copyFrom(latest);
        state.setProgress(new SessionState.Progress(log.summary(refits), copy));
        progressNs = System.nanoTime();
    }

    private void close(Open now) {
        if (now.diskWatch() != null) {
            now.diskWatch().stop();
        }
        try (SessionLog log = now.log()) {
            if (!broken) {
                device.recordClock(log);
                log.end(Objects.requireNonNull(state.ending()).reason());
            }
        } catch (IOException | RuntimeException e) {
            fail(e);
        }
        publishProgress(now.log());
    }

    private void fail(Throwable cause) {
        broken = true;
        state.end(Ending.failure("Writing the session", cause));
    }
}
