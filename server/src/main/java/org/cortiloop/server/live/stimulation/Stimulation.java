package org.cortiloop.server.live.stimulation;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.stimulator.Stimulator;
import org.cortiloop.drivers.stimulator.SyncOutput;
import org.cortiloop.drivers.stimulator.Waveform;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.feedback.guard.Approved;
import org.cortiloop.feedback.guard.Guard;
import org.cortiloop.feedback.guard.Refusal;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Alarm;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Sender;
import org.cortiloop.server.engine.protocol.Changeable;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.cortiloop.server.engine.protocol.StimulatorChoice;
import org.cortiloop.server.live.host.Host;
import org.jspecify.annotations.Nullable;

/** The stimulator of one live session, behind its guard. Any thread may arm or disarm; neither goes through the ring. */
public final class Stimulation {
    private static final long SERVICE_EVERY_NS = 10_000_000;
    private static final long CONSOLE_SILENCE_NS = 2_000_000_000;

    /** The session. Any thread may call it, and must not be held up. */
    public interface Owner {
        /** Events are waiting for {@link #pollEvent}. */
        void onEvents();

        /** It must reach the operator past the recorder, which may be waiting for the disk. */
        void onWarning(String sentence);

        /** Nothing watches the stimulator any more, so the session must end. */
        void onFailure(Throwable cause);
    }

    private record Attached(Guard guard, StimulusLog log, StreamInfo stream, Approved strongest) {}

    private final Host host;
    private final StimulationSettings settings;
    private final StimulatorChoice<?> choice;
    private final Approved nominal;
    private final List<String> warnings;
    private final double runBreakS;
    private final boolean modelIsSimulated;
    private final boolean recorded;
    private final Owner owner;
    private final Map<String, Event> alarms = new ConcurrentHashMap<>();
    private @Nullable Stimulator device;
    private volatile Host.@Nullable Chore service;
    private volatile @Nullable Attached attached;
    private volatile long consoleSeenNs;
    private volatile boolean armOnceWanted;
    private volatile boolean needsConsole;
    private volatile @Nullable String barredBecause;
    private volatile @Nullable String unwatchedBecause;
    private volatile boolean closed;

    /** Touches no device yet. */
    public Stimulation(Host host, Protocol protocol, boolean recorded, Owner owner) {
        this.host = host;
        consoleSeenNs = host.nowNs() - 2 * CONSOLE_SILENCE_NS;
        settings = Objects.requireNonNull(protocol.common().stimulation());
        choice = settings.choice();
        nominal = settings.strongest();
        warnings = protocol.warnings();
        OptionalDouble windowMs = protocol.triggeringWindowMs();
        runBreakS = windowMs.isPresent() ? settings.runBreakS(windowMs.getAsDouble()) : 0;
        modelIsSimulated = protocol.hasSimulatedModel();
        this.recorded = recorded;
        this.owner = owner;
    }

    /** Connects, and leaves the device stopped and empty. A simulated patient feels what a simulated stimulator gives. */
    public void open(Amplifier patient) throws IOException {
        device = host.openStimulator(choice, settings.electrode().output(), new Stimulator.Listener() {
            @Override
            public void onFault(String sentence) {
                Attached now = attached;
                if (now != null) {
                    now.guard().fault(sentence);
                }
            }

            @Override
            public void onSimulatedStimulus(Waveform waveform) {
                patient.onStimulus(waveform);
            }
        });
        settings.prescription().approve(settings.pulse().amplitudeMa(), device.capabilities());
    }

    /** Call it when the stream has begun, before its first step. */
    public void attach(StreamInfo stream, Changeable paradigm) {
        unwatchedBecause = paradigm.unwatchedBecause().orElse(null);
        Stimulator open = Objects.requireNonNull(device);
        if (open instanceof SyncOutput sync) {
            sync.holdSyncFor(settings.syncHoldUs(stream.layout().rateHz()));
        }
        StimulusLog log = new StimulusLog(host, settings, stream, this::tellDisarmed);
        Guard guard = new Guard(settings.prescription(), open, paradigm.stepMs(), runBreakS, host::nowNs, log);
        Attached now = new Attached(
                guard,
                log,
                stream,
                settings.prescription().approve(settings.pulse().amplitudeMa(), open.capabilities()));
        attached = now;
        service = host.repeat("stimulation", SERVICE_EVERY_NS, () -> serve(now));
    }

    /** Arms once, as soon as there is signal, with no console. Throws {@link InputException} for a real stimulator. */
    public void armSimulatedWhenReady() {
        if (choice.driver().isReal() || nominal.needsAcknowledgement()) {
            throw new InputException(
                    choice.driver().isReal()
                            ? "--arm-simulated is only for the simulated stimulator; a person arms a real one, in the console."
                            : "Above a Shannon k of 1.85 each arming needs an acknowledgement; arm in the console.");
        }
        armOnceWanted = true;
    }

    /** As the shorter form, and records who asked. */
    public void arm(boolean acknowledged, Sender sender) {
        StimulusLog.onBehalfOf(sender, () -> arm(acknowledged));
    }

    /** A person's act in a console. Throws {@link Refusal} unless all is in order. */
    public void arm(boolean acknowledged) {
        Attached now = attached;
        if (now == null) {
            throw new Refusal("No signal has come yet; arm once it has.");
        }
        if (!hasConsole()) {
            throw new Refusal("No console is showing the stop button; arm from the console.");
        }
        if (choice.driver().isReal()) {
            requirePatient(now.stream());
        }
        needsConsole = true;
        arm(now.guard(), acknowledged);
    }

    /** As the shorter form, and records who asked. */
    public void disarm(String reason, Sender sender) {
        StimulusLog.onBehalfOf(sender, () -> disarm(reason));
    }

    /** Returns once no further pulse can be fired, and the device has been told to stop. */
    public void disarm(String reason) {
        boolean waitedToArm = armOnceWanted;
        armOnceWanted &= attached == null && barredBecause == null;
        Attached now = attached;
        if (now != null) {
            now.guard().disarm(reason);
            if (waitedToArm && barredBecause == null) {
                owner.onWarning("--arm-simulated has lapsed, and the stimulator stays disarmed. " + reason);
            }
        }
    }

    /** Sees each event at its source, before the ring, and disarms for those that cast doubt on the signal or the plan. */
    public void onEvent(Event event) {
        Alarm.follow(event, alarms);
        switch (event.type()) {
            case Alarm.RAISED -> disarm(event.text("message"));
            case Event.GAP -> disarm("The signal had a gap.");
            case Event.STALE -> disarm("The signal came late.");
            case Event.STOP, Event.PAUSE -> disarm("The run was stopped or paused.");
            case Event.CHANGE -> disarm("The settings were changed.");
            case Alarm.RELEARN -> disarm("The watch was told to take the present signal for normal.");
            case Event.WARNING -> {
                if (event.text("cause").equals(Event.CUE_OVERDUE)) {
                    disarm("The cue program has fallen silent.");
                }
            }
            case Event.AMPLIFIER -> {
                if (!event.text("state").equals("streaming")) {
                    disarm("The amplifier's stream was interrupted.");
                }
            }
            default -> {
                // Nothing else bears on it.
            }
        }
    }

    /** Disarms for the rest of the session. */
    public void bar(String reason) {
        barredBecause = reason;
        disarm(reason);
    }

    public double maxDataAgeMs() {
        return settings.limits().maxDataAgeMs();
    }

    /** A console that has the stop button in view calls this at least once a second. */
    public void onConsoleSeen() {
        consoleSeenNs = host.nowNs();
    }

    /**
     * For the decode stage. A step that asks for nothing takes no lock and allocates nothing.
     *
     * @param ageNs how much later the step is than those just before
     * @param strictAgeNs the same, with a lag that has grown slowly
     */
    public void onStep(Decision decision, long ageNs, long strictAgeNs, long decidedNs, int blockFramesAhead) {
        Attached now = Objects.requireNonNull(attached);
        now.guard().onStep(strictAgeNs, decision.nextPulseMa);
        if (settings.policy().followsDecoder() && decision.phase.equals(Decision.REST)) {
            now.guard().onPlannedPause();
        }
        if (decision.pulseMa > 0) {
            now.log().beforeRequest(decidedNs, blockFramesAhead, ageNs);
            disarmIfUnwatched(now.guard());
            if (decision.valid && !decision.suspect) {
                now.guard().request(decision.pulseMa);
            } else {
                now.log()
                        .onRefused(
                                decision.pulseMa,
                                decision.valid ? "The watch doubts the signal." : "The step is invalid.");
            }
        }
    }

    /** For the decode stage: the next event to place and record, if any. */
    public @Nullable Event pollEvent() {
        Attached now = attached;
        return now == null ? null : now.log().poll();
    }

    public boolean isArmed() {
        Attached now = attached;
        return now != null && now.guard().isArmed();
    }

    /** For the console, as docs/api.md describes it. */
    public Map<String, Object> status() {
        Attached now = attached;
        Approved strongest = now == null ? nominal : now.strongest();
        Map<String, Object> status =
                new LinkedHashMap<>(now == null ? Map.of() : now.log().figures());
        status.put("armed", isArmed());
        status.put("stimulator", choice.driver().name());
        status.put("real", choice.driver().isReal());
        status.put("output", settings.electrode().output());
        status.put("amplitudeMa", strongest.amplitudeMa());
        status.put("phaseUs", settings.pulse().phaseUs());
        status.put("pulses", settings.pulse().count());
        status.put("rateHz", settings.rateHz());
        status.put("densityUcPerCm2", strongest.densityUcPerCm2());
        status.put("shannonK", strongest.shannonK());
        status.put("maxSessionChargeUc", settings.limits().maxSessionChargeUc());
        status.put("needsAcknowledgement", strongest.needsAcknowledgement());
        status.put("warnings", warnings);
        return status;
    }

    /** Throws if the device cannot be confirmed to be empty. */
    public void close() throws IOException {
        bar("The session has ended.");
        closed = true;
        Host.Chore running = service;
        if (running != null) {
            running.join();
        }
        if (device != null) {
            device.close();
        }
    }

    private void requirePatient(StreamInfo stream) {
        if (stream.simulated() || stream.playedBack()) {
            throw new Refusal("A real stimulator never arms on a simulated or recorded signal.");
        }
        if (modelIsSimulated) {
            throw new Refusal(
                    "A real stimulator never arms with a model of simulated data; train one on this patient.");
        }
        if (EmulatorNotice.isPosted()) {
            throw new Refusal(
                    "An amplifier emulator is running on this machine, or a recording is being served, so the signal may be no patient's; end it first.");
        }
        if (unwatchedBecause != null) {
            throw new Refusal(unwatchedBecause + " To stimulate all the same, set watch.enabled to false.");
        }
        if (!recorded) {
            throw new Refusal(
                    "A real stimulator never arms without a record; remove loop.recording from the protocol.");
        }
    }

    /** The guard's own lock, so that no arming can slip in behind a bar. */
    private void arm(Guard guard, boolean acknowledged) {
        synchronized (guard) {
            String barred = barredBecause;
            if (barred != null) {
                throw new Refusal(barred);
            }
            if (!alarms.isEmpty()) {
                throw new Refusal("An alarm is ringing; arm once it has ended.");
            }
            guard.arm(acknowledged);
        }
    }

    private boolean hasConsole() {
        return host.nowNs() - consoleSeenNs < CONSOLE_SILENCE_NS;
    }

    private void disarmIfUnwatched(Guard guard) {
        if (needsConsole && guard.isArmed() && !hasConsole()) {
            guard.disarm("The last console was closed, hidden or lost.");
        }
    }

    /** The session's end is told of anyway. */
    private void tellDisarmed(String reason) {
        if (!reason.equals(barredBecause)) {
            owner.onWarning("The stimulator is disarmed. " + reason);
        }
    }

    private boolean serve(Attached now) {
        if (closed) {
            return false;
        }
        try {
            if (armOnceWanted && now.guard().hasFreshData()) {
                armOnce(now.guard());
            }
            disarmIfUnwatched(now.guard());
            now.guard().service();
            if (now.log().hasEvents()) {
                owner.onEvents();
            }
            return true;
        } catch (Throwable e) {
            owner.onFailure(e);
            return false;
        }
    }

    private void armOnce(Guard guard) {
        synchronized (guard) {
            boolean wanted = armOnceWanted && barredBecause == null && alarms.isEmpty();
            armOnceWanted = false;
            try {
                if (wanted) {
                    StimulusLog.onBehalfOf(Sender.commandLine(), () -> guard.arm(false));
                }
            } catch (Refusal lateJustNow) {
                armOnceWanted = true;
            }
        }
    }
}
