package org.cortiloop.server.engine.session;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Alarm;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.LearnedModel;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.Sender;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.core.Tally;
import org.jspecify.annotations.Nullable;

/** Takes all that went into a loop and came out of it, in order: counts it, and writes it if there is a folder. */
public final class SessionLog implements Closeable {
    /**
     * Where a session is written.
     *
     * @param protocolYaml with its defaults filled in
     * @param models the files that it names, by the names of their copies
     */
    public record Destination(Path folder, SessionInfo info, String protocolYaml, Map<String, Path> models) {}

    /** Results take kilobytes of garbage to put into words, and seldom change within a phase. */
    private static final long RESULTS_KEPT_NS = 5_000_000_000L;

    private record Results(Map<String, @Nullable Object> figures, String text, long steps) {}

    private final StreamInfo stream;
    private final @Nullable Path folder;
    private final @Nullable SessionWriter writer;
    private final Paradigm paradigm;
    private final Tally tally;
    private final boolean marksPhases;
    private final boolean live;
    private final long deadlineNs;
    private final Histogram latenciesNs = new Histogram(3);
    private final List<Event> tallied = new ArrayList<>();
    private final Consumer<Event> addTallied = tallied::add;
    private String phase = Decision.IDLE;
    private @Nullable Results results;
    private int trial;
    private long samples;
    private long lostSamples;
    private long steps;
    private long stimuli;
    private long alarms;
    private long invalidSteps;
    private long missedDeadlines;
    private @Nullable Double trueRateHz;
    private @Nullable String seal;
    private @Nullable Path learnedModel;

    /** Until the end it asks of the paradigm only what never changes, so it may live on another thread. */
    public SessionLog(StreamInfo stream, Paradigm paradigm, @Nullable Destination destination) throws IOException {
        this.stream = stream;
        this.paradigm = paradigm;
        tally = paradigm.newTally();
        marksPhases = paradigm.givesCues();
        live = destination != null && !destination.info().replayed();
        deadlineNs = (long) (paradigm.stepMs() * 1e6);
        folder = destination == null ? null : destination.folder();
        writer = destination == null ? null : new SessionWriter(destination, stream.layout(), paradigm.columns());
    }

    public void onFrames(float[] frames, int offset, int frameCount) throws IOException {
        if (writer != null) {
            writer.writeFrames(frames, offset, frameCount);
            if (!live && writer.wantsForce()) {
                writer.force();
            }
        }
        samples += frameCount;
    }

    public void onEvent(Event event) throws IOException {
        alarms += event.is(Alarm.RAISED) ? 1 : 0;
        stimuli += StimulusEvents.wasGiven(event) ? 1 : 0;
        if (event.is(Event.GAP)) {
            lostSamples += event.toGap().lostSamples();
        } else if (event.is(Event.CLOCK) && event.details().get("trueRateHz") instanceof Number measured) {
            trueRateHz = measured.doubleValue();
        }
        if (writer != null) {
            writer.writeEvent(event);
        }
    }

    public void onDecision(Decision decision, long latencyNs) throws IOException {
        steps++;
        invalidSteps += decision.valid ? 0 : 1;
        missedDeadlines += latencyNs > deadlineNs ? 1 : 0;
        latenciesNs.recordValue(Math.max(0, latencyNs));
        tally.add(decision, addTallied);
        writeTallied();
        if (writer != null) {
            if (marksPhases && !decision.phase.equals(phase)) {
                writer.mark(new Marker(decision.sample - 1, 1, "Comment", decision.phase));
            }
            writer.writeDecision(decision);
        }
        if (decision.trial != trial || !decision.phase.equals(phase)) {
            results = null;
        }
        phase = decision.phase;
        trial = decision.trial;
    }

    public void flush() throws IOException {
        if (writer != null) {
            writer.flush();
        }
    }

    /** As {@link SessionWriter#force()}. */
    public void force() throws IOException {
        if (writer != null) {
            writer.force();
        }
    }

    /** As the longer form, for an end that nobody asked for. */
    public void end(String reason) throws IOException {
        end(reason, null);
    }

    /** Writes any learned model and the event that marks the session as complete, and closes the seal. The loop must have stopped. */
    public void end(String reason, @Nullable Sender sender) throws IOException {
        tally.finish(addTallied);
        writeTallied();
        if (writer == null) {
            return;
        }
        flush();
        Optional<LearnedModel> learned = paradigm.conclude(stream.simulated());
        if (learned.isPresent()) {
            writer.writeModel(learned.get());
            learnedModel = Objects.requireNonNull(folder).resolve(SessionFiles.LEARNED_MODEL);
        }
        Map<String, Object> details = new HashMap<>(Map.of(
                "reason", reason, "steps", steps, "fileBytes", writer.fileBytes(), SessionFiles.SEALED_KEY, true));
        details.put("outcome", tally.describe());
        if (live) {
            details.put("latencyUs", Summary.percentilesUs(latenciesNs));
            details.put("missedDeadlines", missedDeadlines);
        }
        seal = writer.finish(
                Event.now(Event.END, Event.Origin.SERVER, details).from(sender).arrivedAt(samples));
    }

    public Summary summary(long latticeRefits) {
        results = null;
        return progress(latticeRefits);
    }

    /** As {@link #summary}, but within a phase the paradigm's own results may be five seconds old. */
    public Summary progress(long latticeRefits) {
        if (results == null || (steps - results.steps()) * deadlineNs > RESULTS_KEPT_NS) {
            results = new Results(tally.results(), tally.describe(), steps);
        }
        return new Summary(
                folder,
                seal,
                learnedModel,
                stream,
                trueRateHz,
                samples,
                lostSamples,
                steps,
                invalidSteps,
                missedDeadlines,
                latticeRefits,
                stimuli,
                alarms,
                Summary.percentilesUs(latenciesNs),
                results.figures(),
                results.text());
    }

    @Override
    public void close() throws IOException {
        if (writer != null) {
            writer.close();
        }
    }

    private void writeTallied() throws IOException {
        for (int i = 0; i < tallied.size(); i++) {
            onEvent(tallied.get(i));
            results = null;
        }
        tallied.clear();
    }
}
