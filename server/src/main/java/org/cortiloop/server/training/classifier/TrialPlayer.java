package org.cortiloop.server.training.classifier;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.cortiloop.decoders.classify.Scorer;
import org.cortiloop.dsp.input.InputChecks;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.dsp.statistics.Indices;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.engine.protocol.Changeable;
import org.cortiloop.server.engine.replay.Playback;
import org.cortiloop.server.engine.trials.Phase;
import org.cortiloop.server.paradigm.kit.ShieldedScorer;

/** Runs a scorer in the real loop, and passes on the steps that lie in trials. */
final class TrialPlayer implements Paradigm {
    private final Dataset data;
    private final Dataset.Binding binding;
    private final Dataset.Listener listener;
    private final long fromSamples;
    private final int[] trials;
    private final List<Phase> phases;
    private final List<Event> waitingChanges = new ArrayList<>();
    /** With the settings that are in force. */
    private TrialRecording source;

    private Scorer bare;
    private ShieldedScorer scorer;
    private boolean running;
    private int next;
    private int phase;

    private TrialPlayer(
            Dataset data, TrialRecording source, int[] trials, Dataset.Binding binding, Dataset.Listener listener) {
        double rateHz = source.layout().rateHz();
        this.data = data;
        this.trials = trials;
        this.listener = listener;
        this.binding = binding;
        this.source = source;
        bare = bind(binding, source);
        scorer = new ShieldedScorer(bare, source.stimulation(), source.layout(), source.numerics());
        phases = source.phases();
        fromSamples = StepClock.samplesCovering(data.labelling().fromS(), rateHz);
    }

    static void play(Dataset data, int index, Dataset.Binding binding, Dataset.Listener listener, LongConsumer progress)
            throws IOException {
        TrialRecording source = data.sources().get(index);
        int[] trials = Indices.where(
                data.trials().size(), trial -> data.trials().get(trial).source() == index);
        if (trials.length == 0) {
            progress.accept(source.recording().sampleCount());
            return;
        }
        try (TrialPlayer player = new TrialPlayer(data, source, trials, binding, listener)) {
            Playback.play(source.recording(), source.events(), player, new Playback.Listener() {
                @Override
                public void onFrames(float[] frames, int offset, int frameCount) {
                    progress.accept(frameCount);
                }

                @Override
                public void onDecision(Decision decision, long computeNs) {}
            });
        }
    }

    @Override
    public double stepMs() {
        return scorer.stepMs();
    }

    @Override
    public long firstWindowFrames() {
        return scorer.windowFrames();
    }

    @Override
    public boolean givesCues() {
        return false;
    }

    @Override
    public void onEvent(Event event, long sample) {
        if (event.is(Event.CHANGE)) {
            waitingChanges.add(event);
            changeIfIdle();
        } else {
            running |= event.is(Event.START);
            scorer.onEvent(event, sample);
        }
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        if (next < trials.length) {
            scorer.append(frames, offset, frameCount);
        }
    }

    @Override
    public void endStep(Decision decision, Consumer<Event> events) {
        while (next < trials.length
                && decision.sample > data.trials().get(trials[next]).end()) {
            next++;
        }
        if (next == trials.length) {
            return;
        }
        while (phase + 1 < phases.size() && decision.sample > phases.get(phase).end()) {
            phase++;
        }
        decision.phase = phases.isEmpty() ? Decision.IDLE : phases.get(phase).name();
        decision.valid &= !source.alarmed().touch(decision.sample, decision.sample + 1);
        decision.valid &= source.numerics() == Numerics.V1 || !bare.isSettling();
        double score = scorer.endStep(decision);
        long sinceCue = decision.sample - data.trials().get(trials[next]).cue();
        if (sinceCue > 0 && sinceCue >= fromSamples && decision.sample >= scorer.windowFrames()) {
            listener.onStep(
                    trials[next],
                    decision.sample,
                    decision.valid && !scorer.holds(decision.sample) ? score : Double.NaN,
                    sinceCue >= scorer.windowFrames());
        }
        bare.quality()
                .report((channel, defect, essential) ->
                        source.defects().add(channel, defect, essential, decision.sample));
        running = !decision.phase.equals(Decision.IDLE);
        changeIfIdle();
    }

    @Override
    public Tally newTally() {
        throw new UnsupportedOperationException("No session is written");
    }

    @Override
    public void close() {
        scorer.close();
    }

    /** Where {@link Changeable} starts a fresh paradigm, and with it fresh filters and centres. */
    private void changeIfIdle() {
        while (!waitingChanges.isEmpty() && !running && next < trials.length) {
            TrialRecording before = source;
            source = source.after(waitingChanges.remove(0));
            if (!source.decidesLike(before)) {
                Scorer fresh = bind(binding, source);
                scorer.close();
                bare = fresh;
                scorer = new ShieldedScorer(fresh, source.stimulation(), source.layout(), source.numerics());
            }
        }
    }

    private static Scorer bind(Dataset.Binding binding, TrialRecording source) {
        return InputChecks.prefixed(source.name() + ": ", () -> binding.bind(source.layout(), source.signal()));
    }
}
