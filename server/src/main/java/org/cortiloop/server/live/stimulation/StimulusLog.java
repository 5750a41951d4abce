package org.cortiloop.server.live.stimulation;

import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.guard.Approved;
import org.cortiloop.feedback.guard.Guard;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Sender;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.cortiloop.server.live.host.Host;
import org.jspecify.annotations.Nullable;

/** Turns what the guard does into events, which wait in order for the decode stage, and keeps the figures for the console. */
final class StimulusLog implements Guard.Log {
    private static final ThreadLocal<@Nullable Sender> SENDER = new ThreadLocal<>();

    private final Queue<Event> events = new ConcurrentLinkedQueue<>();
    private final Host host;
    private final StimulationSettings settings;
    private final String stimulator;
    private final Consumer<String> onDisarmed;
    private final double rateHz;
    private final long delaySamples;
    private final AtomicLong given = new AtomicLong();
    private final AtomicLong refused = new AtomicLong();
    private volatile double sessionChargeUc;
    private volatile String disarmedBecause = "";
    // These belong to the decode stage, the only one that requests.
    private long decidedNs;
    private int framesAhead;
    private long ageNs;

    StimulusLog(Host host, StimulationSettings settings, StreamInfo stream, Consumer<String> onDisarmed) {
        this.host = host;
        this.onDisarmed = onDisarmed;
        stimulator = settings.choice().driver().name();
        this.settings = settings;
        rateHz = stream.layout().rateHz();
        double delayMs = Objects.requireNonNullElse(
                settings.blanking().delayMs(), Objects.requireNonNullElse(stream.delayMs(), 0.0));
        delaySamples = StepClock.samplesWithin(delayMs / 1000, rateHz);
    }

    /** The frames ahead are those of the block that lie after the step's end: they were taken before any pulse. */
    void beforeRequest(long stepDecidedNs, int blockFramesAhead, long stepAgeNs) {
        ageNs = stepAgeNs;
        decidedNs = stepDecidedNs;
        framesAhead = blockFramesAhead;
    }

    /** The guard reports on the thread that commands it, so what it reports here meanwhile is this sender's doing. */
    static void onBehalfOf(Sender asking, Runnable command) {
        SENDER.set(asking);
        try {
            command.run();
        } finally {
            SENDER.remove();
        }
    }

    @Override
    public void onArmed(Approved highest, boolean acknowledged) {
        disarmedBecause = "";
        events.add(Event.now(
                        StimulusEvents.ARMED,
                        Event.Origin.OPERATOR,
                        Map.of(
                                "stimulator",
                                stimulator,
                                "amplitudeMa",
                                highest.amplitudeMa(),
                                "densityUcPerCm2",
                                highest.densityUcPerCm2(),
                                "shannonK",
                                highest.shannonK(),
                                "raisedLimits",
                                settings.limits().raised(),
                                "acknowledged",
                                acknowledged))
                .from(SENDER.get()));
    }

    @Override
    public void onDisarmed(String reason) {
        disarmedBecause = reason;
        onDisarmed.accept(reason);
        events.add(Event.now(StimulusEvents.DISARMED, Event.Origin.SERVER, Map.of("reason", reason))
                .from(SENDER.get()));
    }

    @Override
    public void onGiven(Approved stimulus, double chargeUc) {
        long triggerUs = (host.nowNs() - decidedNs) / 1000;
        double blankMs = settings.blanking().ms();
        // After a late block, up to that much signal from before the pulse is still on its way.
        double lateS = (double) ageNs / 1e9;
        long blankSamples = blankMs == 0
                ? 0
                : StepClock.samplesCovering(lateS + (double) stimulus.durationUs() / 1e6 + blankMs / 1000, rateHz);
        given.incrementAndGet();
        sessionChargeUc = chargeUc;
        events.add(new Event(
                StimulusEvents.STIMULUS,
                Event.Origin.SERVER,
                framesAhead + delaySamples,
                0,
                Map.of(
                        "given",
                        true,
                        "askedMa",
                        stimulus.askedMa(),
                        "amplitudeMa",
                        stimulus.amplitudeMa(),
                        "durationUs",
                        stimulus.durationUs(),
                        "sessionChargeUc",
                        chargeUc,
                        "blankSamples",
                        blankSamples,
                        "triggerUs",
                        triggerUs)));
    }

    @Override
    public void onRefused(double askedMa, String reason) {
        refused.incrementAndGet();
        events.add(Event.now(
                StimulusEvents.STIMULUS,
                Event.Origin.SERVER,
                Map.of("given", false, "askedMa", askedMa, "reason", reason)));
    }

    @Nullable
    Event poll() {
        return events.poll();
    }

    boolean hasEvents() {
        return !events.isEmpty();
    }

    Map<String, Object> figures() {
        return Map.of(
                "given",
                given.get(),
                "refused",
                refused.get(),
                "sessionChargeUc",
                sessionChargeUc,
                "disarmedBecause",
                disarmedBecause);
    }
}
