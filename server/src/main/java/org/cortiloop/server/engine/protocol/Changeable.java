package org.cortiloop.server.engine.protocol;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.watch.TroubleWatch;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.LearnedModel;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.engine.watch.Watch;
import org.jspecify.annotations.Nullable;

/**
 * A protocol's paradigm under its {@link Watch}. The protocol may change between runs. A {@link Event#CHANGE} puts a fresh paradigm in the place of the current one, which
 * calibrates anew; runs and trials count on. One that comes during a run waits for its end.
 */
public final class Changeable implements Paradigm {
    private record Prepared(String settings, Paradigm paradigm) {}

    private final ChannelLayout layout;
    private final Appearance appearance;
    private final Paradigm first;
    private final List<Event> waiting = new ArrayList<>();
    private final AtomicReference<@Nullable Prepared> prepared = new AtomicReference<>();
    private final @Nullable Watch watch;
    private @Nullable String unwatchedBecause;
    private List<String> untold = List.of();
    private Protocol protocol;
    private Paradigm current;
    private boolean running;
    private int lastRun;
    private int lastTrial;
    private int runsBefore;
    private int trialsBefore;
    private long refitsBefore;

    Changeable(Protocol protocol, ChannelLayout layout) {
        this.protocol = protocol;
        this.layout = layout;
        appearance = protocol.paradigmType().appearance();
        first = protocol.build(layout);
        current = first;
        try {
            watch = newWatch();
        } catch (InputException e) {
            first.close();
            throw e;
        }
        untold = signalWarnings();
    }

    /**
     * Checks the protocol that a change leads to, and builds its paradigm now to spare the loop's thread. Any thread may call it.
     *
     * @throws InputException if it does not suit the signal or this session
     */
    public void prepare(Protocol next) {
        discard(prepared.getAndSet(new Prepared(next.decisiveSettings(), build(next))));
    }

    /** The stream with its channels as the protocol describes them, which is how they are shown and recorded. */
    public StreamInfo describe(StreamInfo stream) {
        return new StreamInfo(layout, stream.device(), stream.simulated(), stream.delayMs(), stream.details());
    }

    @Override
    public double stepMs() {
        return first.stepMs();
    }

    @Override
    public long firstWindowFrames() {
        return first.firstWindowFrames();
    }

    @Override
    public boolean givesCues() {
        return first.givesCues();
    }

    @Override
    public List<String> columns() {
        return first.columns();
    }

    @Override
    public Map<String, Object> fixedSettings() {
        return first.fixedSettings();
    }

    @Override
    public Tally newTally() {
        return first.newTally();
    }

    @Override
    public void onEvent(Event event, long sample) {
        if (event.is(Event.CHANGE)) {
            waiting.add(event);
            changeIfIdle();
        } else {
            running |= event.is(Event.START);
            if (watch != null) {
                watch.onEvent(event);
            }
            current.onEvent(event, sample);
        }
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        if (watch != null) {
            watch.onFrames(frames, offset, frameCount);
        }
        current.onFrames(frames, offset, frameCount);
    }

    @Override
    public void endStep(Decision decision, Consumer<Event> events) {
        for (int i = 0; i < untold.size(); i++) {
            events.accept(Event.warning(Event.Origin.LOOP, untold.get(i)));
        }
        untold = List.of();
        if (watch != null) {
            watch.beforeStep(decision, events);
        }
        current.endStep(decision, events);
        // A phase that the screens do not know must fail here, and not pass for another there.
        decision.phase = appearance.phaseNamed(decision.phase).name();
        if (watch != null) {
            watch.afterStep(decision);
        }
        running = decision.run > 0;
        decision.run += running ? runsBefore : 0;
        decision.trial += trialsBefore;
        lastRun = Math.max(lastRun, decision.run);
        lastTrial = decision.trial;
        changeIfIdle();
    }

    @Override
    public void prepareStep(int frameCount) {
        current.prepareStep(frameCount);
    }

    @Override
    public long refits() {
        return refitsBefore + current.refits();
    }

    @Override
    public Optional<LearnedModel> conclude(boolean simulated) {
        return current.conclude(simulated);
    }

    @Override
    public void close() {
        discard(prepared.getAndSet(null));
        current.close();
    }

    @Override
    public BitSet readChannels() {
        return current.readChannels();
    }

    /** Why the watch cannot run, although the protocol asks for it. Any thread may call it. */
    public Optional<String> unwatchedBecause() {
        return Optional.ofNullable(unwatchedBecause);
    }

    /** What the user should know about this protocol on this signal. The first step tells it too. */
    public List<String> signalWarnings() {
        List<String> warnings = new ArrayList<>(unwatchedBecause().stream().toList());
        List<String> bad = namesRead(Channel::bad);
        if (!bad.isEmpty()) {
            warnings.add("The feedback reads " + Words.list(bad)
                    + ", which the recording calls bad; choose other channels, or correct its table.");
        }
        List<String> foreign = namesRead(channel -> !channel.isBrain());
        if (watch != null && !foreign.isEmpty()) {
            warnings.add(
                    "The feedback reads " + Words.list(foreign)
                            + ", which the watch does not follow, since it is not known as brain signal; if it is, say so under electrodes.kinds.");
        }
        return protocol.numerics() == Numerics.V1 ? List.of() : warnings;
    }

    private List<String> namesRead(Predicate<Channel> wanted) {
        return readChannels().stream()
                .filter(channel -> wanted.test(layout.channels().get(channel)))
                .mapToObj(layout::plainName)
                .toList();
    }

    private BitSet channelsToWatch(Protocol of) {
        return Watch.channelsToFollow(layout, of.goodBrainChannels(layout), readChannels());
    }

    private @Nullable Watch newWatch() {
        if (protocol.numerics() == Numerics.V1 || !protocol.common().watch().enabled()) {
            return null;
        }
        StimulationSettings stimulation = protocol.common().stimulation();
        BitSet watched = channelsToWatch(protocol);
        if (layout.rateHz() >= TroubleWatch.LOWEST_RATE_HZ && !watched.isEmpty()) {
            return new Watch(
                    layout,
                    watched,
                    readChannels(),
                    stimulation == null
                            ? null
                            : new Watch.Artefacts(
                                    stimulation.blanking().marker(),
                                    stimulation.blanking().ms(),
                                    stimulation.blanking().leadSamples(layout.rateHz())));
        }
        unwatchedBecause = "The watch needs a brain channel and at least " + Words.number(TroubleWatch.LOWEST_RATE_HZ)
                + " Hz, so nothing looks for a seizure or a bad lead in this signal.";
        return null;
    }

    private void changeIfIdle() {
        while (!waiting.isEmpty() && !running) {
            Protocol next = protocol.after(waiting.remove(0));
            String settings = next.decisiveSettings();
            if (!settings.equals(protocol.decisiveSettings())) {
                List<String> told = signalWarnings();
                replaceWith(paradigmOf(next, settings));
                untold = Stream.concat(
                                untold.stream(), signalWarnings().stream().filter(warning -> !told.contains(warning)))
                        .toList();
                if (watch != null) {
                    watch.adopt(channelsToWatch(next), readChannels());
                }
            }
            protocol = next;
        }
    }

    private Paradigm paradigmOf(Protocol next, String settings) {
        Prepared ready = prepared.getAndSet(null);
        if (ready != null && ready.settings().equals(settings)) {
            return ready.paradigm();
        }
        discard(ready);
        return build(next);
    }

    private void replaceWith(Paradigm next) {
        refitsBefore = refits();
        runsBefore = lastRun;
        trialsBefore = lastTrial;
        next.succeed(current);
        current.close();
        current = next;
    }

    private Paradigm build(Protocol next) {
        Paradigm built = next.build(layout);
        Map<String, Object> now = fixedOf(first);
        Map<String, Object> then = fixedOf(built);
        for (Map.Entry<String, Object> fixed : now.entrySet()) {
            if (!fixed.getValue().equals(then.get(fixed.getKey()))) {
                built.close();
                throw InputException.forKey(
                        fixed.getKey(), fixed.getKey() + " cannot change within a session; end this one first.");
            }
        }
        return built;
    }

    private static Map<String, Object> fixedOf(Paradigm paradigm) {
        Map<String, Object> fixed = new LinkedHashMap<>(paradigm.fixedSettings());
        fixed.put("features.stepMs", paradigm.stepMs());
        fixed.put("Whether trials.moveMarkers gives the cues", paradigm.givesCues());
        fixed.put("The number of control signals", paradigm.columns());
        return fixed;
    }

    private static void discard(@Nullable Prepared unused) {
        if (unused != null) {
            unused.paradigm().close();
        }
    }
}
