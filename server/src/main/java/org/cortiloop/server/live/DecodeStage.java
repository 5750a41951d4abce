package org.cortiloop.server.live;

import com.lmax.disruptor.EventPoller;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.core.PatientView;
import org.cortiloop.server.live.host.Host;
import org.cortiloop.server.live.host.Receivers;
import org.cortiloop.server.live.stimulation.Stimulation;
import org.jspecify.annotations.Nullable;

/**
 * Empties the driver's ring into the loop, sends each decision, and passes everything on to the recorder's ring in the
 * order in which the loop saw it. For frames and steps it allocates nothing and waits for nothing.
 */
final class DecodeStage implements EventPoller.Handler<Slot>, Loop.Output {
    /** A screen's report of a time further from now than this is not believed. */
    private static final double FURTHEST_FLASH_S = 2;

    private final Host host;
    private final SessionState state;
    private final Ring input;
    private final Ring journal;
    private final Receivers receivers;
    private final Amplifier amplifier;
    private final PatientView view;
    private final ScreenReports screens;
    private final Consumer<Event> feeder = this::feed;
    private final @Nullable Stimulation stimulation;
    private final double staleMs;
    private final List<Event> earlyEvents = new ArrayList<>();
    private @Nullable Running running;
    private long arrivalNs;
    private long takenNs;
    private long blockTakenNs;
    private long idleSinceNs;
    private long blockEnd;
    private long eventCount;
    private long lastSeq;
    private long lastDrawnSeq;
    private boolean inRun;

    private record Running(OpenStream stream, Loop loop, DataAge age, DataAge strictAge) {}

    DecodeStage(
            Host host,
            SessionState state,
            Ring input,
            Ring journal,
            Receivers receivers,
            Amplifier amplifier,
            ScreenReports screens,
            @Nullable Stimulation stimulation,
            double staleMs) {
        this.host = host;
        this.stimulation = stimulation;
        this.state = state;
        this.input = input;
        this.journal = journal;
        this.receivers = receivers;
        this.amplifier = amplifier;
        this.screens = screens;
        view = new PatientView(amplifier);
        this.staleMs = staleMs;
    }

    /** Once anything has failed no further decision leaves, and the player pauses. */
    void drain() {
        try {
            takeStimulusEvents();
            input.drain(this);
        } catch (Throwable e) {
            state.end(Ending.failure("The decode stage", e));
        }
    }

    long eventCount() {
        return eventCount;
    }

    void close() {
        if (running != null) {
            running.loop().close();
        }
    }

    @Override
    public boolean onEvent(Slot slot, long sequence, boolean endOfBatch) {
        if (state.hasFailed()) {
            return true;
        }
        if (slot.kind == Slot.Kind.FRAMES) {
            decode(slot, Objects.requireNonNull(running));
        } else if (slot.kind == Slot.Kind.EVENT) {
            take(Objects.requireNonNull(slot.event));
        } else {
            open(Objects.requireNonNull(slot.stream));
        }
        return true;
    }

    @Override
    public void onDecision(Decision decision) {
        Running now = Objects.requireNonNull(running);
        long decidedNs = host.nowNs();
        // What cannot be recorded must not reach the patient.
        long sequence = claim();
        if (sequence == Ring.FULL) {
            return;
        }
        Slot slot = journal.get(sequence);
        slot.kind = Slot.Kind.DECISION;
        slot.unsentDatagrams = 0;
        try {
            if (stimulation != null) {
                stimulation.onStep(
                        decision,
                        now.age().ageNs() + decidedNs - blockTakenNs,
                        now.strictAge().ageNs() + decidedNs - blockTakenNs,
                        decidedNs,
                        (int) (blockEnd - decision.sample));
            }
            slot.unsentDatagrams = receivers.send(decision, now.stream().info().simulated());
        } finally {
            slot.sentNs = host.nowNs();
            slot.decision.copyFrom(decision);
            slot.arrivalNs = arrivalNs;
            slot.takenNs = takenNs;
            slot.decidedNs = decidedNs;
            slot.dataAgeNs = now.age().ageNs();
            slot.refits = now.stream().paradigm().refits();
            takenNs = slot.sentNs;
            journal.publish(sequence);
        }
        lastSeq = decision.seq;
        inRun = decision.run > 0;
        takeStimulusEvents();
        if (now.stream().paradigm().givesCues()) {
            view.show(decision);
        }
    }

    @Override
    public void onEvent(Event event) {
        if (stimulation != null) {
            stimulation.onEvent(event);
        }
        journal(claim(), event);
    }

    private void journal(long sequence, Event event) {
        eventCount++;
        if (sequence != Ring.FULL) {
            journal.get(sequence).kind = Slot.Kind.EVENT;
            journal.get(sequence).event = event;
            journal.publish(sequence);
        }
    }

    private void open(OpenStream stream) {
        ChannelLayout layout = stream.info().layout();
        running = new Running(
                stream,
                new Loop(layout, stream.paradigm(), this),
                new DataAge(layout.rateHz(), staleMs, DataAge.LENIENT_CREEP),
                new DataAge(
                        layout.rateHz(),
                        stimulation == null ? staleMs : stimulation.maxDataAgeMs(),
                        DataAge.STRICT_CREEP));
        if (stream.paradigm().givesCues()) {
            amplifier.onCue(Cue.of(false));
        }
        long sequence = claim();
        if (sequence != Ring.FULL) {
            journal.get(sequence).kind = Slot.Kind.STREAM;
            journal.get(sequence).stream = stream;
            journal.publish(sequence);
        }
        earlyEvents.forEach(this::take);
    }

    private void take(Event event) {
        if (running == null) {
            if (event.origin() == Event.Origin.OPERATOR) {
                earlyEvents.add(event);
            }
            return;
        }
        if (event.is(Event.FLASH_DRAWN)) {
            takeFlash(event, running);
            return;
        }
        if (event.is(Event.SCREEN_DELAY)) {
            // Only the first report of a step counts, so that no screen can flood the record.
            if (!inRun || event.whole("seq") <= lastDrawnSeq || event.whole("seq") > lastSeq) {
                return;
            }
            lastDrawnSeq = event.whole("seq");
        }
        if (event.is(Event.GAP)) {
            long counted =
                    event.details().containsKey("restart") ? 0 : event.toGap().lostSamples();
            running.age().onGap(counted);
            running.strictAge().onGap(counted);
        }
        feed(event.arrivedAt(running.loop().sample()));
    }

    private void takeFlash(Event report, Running now) {
        StreamInfo stream = now.stream().info();
        long delayNs = (long) (Objects.requireNonNullElse(stream.delayMs(), 0.0) * 1e6);
        long sample = now.strictAge().sampleAt(report.whole("atNs") + delayNs);
        long arrived = now.loop().sample();
        if (sample >= 0
                && (double) Math.abs(sample - arrived)
                        < FURTHEST_FLASH_S * stream.layout().rateHz()) {
            Event drawn = view.drawn(report.whole("flash"), sample, arrived);
            if (drawn != null) {
                feed(drawn);
            }
        }
    }

    private void feed(Event placed) {
        journal(claim(), placed);
        Objects.requireNonNull(running).loop().onEvent(placed);
    }

    private void decode(Slot frames, Running now) {
        arrivalNs = frames.arrivalNs;
        takenNs = host.nowNs();
        blockTakenNs = takenNs;
        blockEnd = now.loop().sample() + frames.frameCount + frames.framesToFollow;
        boolean wasStale = now.age().isStale();
        now.age().onBlock(blockEnd, takenNs, arrivalNs - idleSinceNs);
        now.strictAge().onBlock(blockEnd, takenNs, arrivalNs - idleSinceNs);
        if (now.age().isStale() != wasStale) {
            Event change = Event.now(
                    wasStale ? Event.FRESH : Event.STALE,
                    Event.Origin.SERVER,
                    Map.of("ageMs", now.age().ageNs() / 1_000_000));
            if (stimulation != null) {
                stimulation.onEvent(change);
            }
            take(change);
        }
        long sequence = claim();
        if (sequence == Ring.FULL) {
            return;
        }
        Slot slot = journal.get(sequence);
        slot.kind = Slot.Kind.FRAMES;
        slot.offset = frames.offset;
        slot.frameCount = frames.frameCount;
        slot.arrivalNs = arrivalNs;
        journal.publish(sequence);
        now.loop().onFrames(now.stream().samples().values, frames.offset, frames.frameCount);
        idleSinceNs = host.nowNs();
        if (now.stream().info().simulated() && !screens.isScreenFlashing(idleSinceNs)) {
            view.drawDue(now.loop().sample(), feeder);
        }
    }

    /** These are recorded even after a failure: a pulse that was given must be on the record. */
    private void takeStimulusEvents() {
        if (stimulation == null || running == null) {
            return;
        }
        for (Event event = stimulation.pollEvent(); event != null; event = stimulation.pollEvent()) {
            Event placed = event.arrivedAt(running.loop().sample());
            long sequence = journal.claimReserved();
            if (sequence == Ring.FULL) {
                state.end(Recorder.FELL_BEHIND);
            }
            journal(sequence, placed);
            running.loop().onEvent(placed);
        }
    }

    /** After one refusal all further claims fail too, so that the record has no hole. */
    private long claim() {
        long sequence = state.hasFailed() ? Ring.FULL : journal.claim();
        if (sequence == Ring.FULL) {
            state.end(Recorder.FELL_BEHIND);
        }
        return sequence;
    }
}
