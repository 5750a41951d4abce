package org.cortiloop.server.engine.replay;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.watch.TroubleWatch;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.cortiloop.server.engine.trials.Phase;
import org.cortiloop.server.engine.watch.Watch;
import org.jspecify.annotations.Nullable;

/** The watch alone in the real loop, with no decoder behind it. */
final class WatchRun implements Paradigm {
    private final Watch watch;
    private final Deque<Phase> rests;
    private final double stepMs;
    private final List<Event> told = new ArrayList<>();

    private WatchRun(Watch watch, List<Phase> phases, double stepMs) {
        this.watch = watch;
        this.stepMs = stepMs;
        rests = new ArrayDeque<>(
                phases.stream().filter(phase -> phase.is(Decision.REST)).toList());
    }

    /** What the watch tells of a recording; nothing if the rate is too low for it, or there is no brain channel. */
    static List<Event> eventsOf(
            Recording recording,
            List<Event> inputs,
            @Nullable Protocol protocol,
            BitSet read,
            List<Phase> phases,
            double stepMs)
            throws IOException {
        ChannelLayout layout = recording.layout();
        BitSet watched = Watch.channelsToFollow(
                layout, protocol == null ? layout.brainChannels() : protocol.goodBrainChannels(layout), read);
        if (layout.rateHz() < TroubleWatch.LOWEST_RATE_HZ || watched.isEmpty()) {
            return List.of();
        }
        StimulationSettings stimulation =
                protocol == null ? null : protocol.common().stimulation();
        Watch.Artefacts artefacts = stimulation == null
                ? null
                : new Watch.Artefacts(
                        stimulation.blanking().marker(),
                        stimulation.blanking().ms(),
                        stimulation.blanking().leadSamples(recording.layout().rateHz()));
        try (WatchRun run = new WatchRun(new Watch(layout, watched, read, artefacts), phases, stepMs)) {
            Playback.play(recording, inputs, run, (decision, computeNs) -> {});
            return run.told;
        }
    }

    @Override
    public double stepMs() {
        return stepMs;
    }

    @Override
    public long firstWindowFrames() {
        return 0;
    }

    @Override
    public boolean givesCues() {
        return false;
    }

    @Override
    public void onEvent(Event event, long sample) {
        watch.onEvent(event);
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        watch.onFrames(frames, offset, frameCount);
    }

    @Override
    public void endStep(Decision decision, Consumer<Event> events) {
        watch.beforeStep(decision, event -> told.add(event.arrivedAt(decision.sample)));
        while (!rests.isEmpty() && decision.sample > rests.element().end()) {
            rests.remove();
        }
        decision.phase = !rests.isEmpty() && decision.sample > rests.element().start() ? Decision.REST : Decision.IDLE;
        watch.afterStep(decision);
    }

    @Override
    public Tally newTally() {
        throw new UnsupportedOperationException("No session is written");
    }

    @Override
    public void close() {}
}
