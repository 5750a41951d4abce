package org.cortiloop.server.console.bedside;

import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.console.scope.Scope;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Sender;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.cortiloop.server.engine.protocol.Changeable;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.Trainable;
import org.cortiloop.server.live.Ending;
import org.cortiloop.server.live.LiveSession;
import org.cortiloop.server.live.RunOptions;
import org.cortiloop.server.live.SessionState;
import org.cortiloop.server.live.stimulation.Stimulation;
import org.cortiloop.server.paradigm.kit.pulses.EvokedAverages;
import org.jspecify.annotations.Nullable;

/** A live session as its operator sees it. Whatever is asked of it enters the loop as a recorded event. */
public final class OpenSession implements Connection {
    private static final int MAX_NOTE_CHARS = 2000;
    private static final String REST_THRESHOLD = "feedback.restThresholdSd";
    private static final int MAX_NOTES = 10_000;

    private final LiveSession live;
    private final AmplifierChoice<?> choice;
    private final @Nullable Path folder;
    private final @Nullable EvokedAverages evoked;
    private final boolean calibrates;
    private final Course course;
    private final CountDownLatch closed = new CountDownLatch(1);
    private final AtomicInteger changeCount = new AtomicInteger();
    private volatile Protocol protocol;

    OpenSession(
            Protocol protocol, AmplifierChoice<?> choice, Amplifier amplifier, RunOptions options, MeterRegistry meters)
            throws IOException {
        this.protocol = protocol;
        this.choice = choice;
        folder = options.folder();
        course = new Course(protocol.paradigmType().appearance());
        calibrates = protocol.models().isEmpty()
                && protocol.paradigmType() instanceof Trainable<?> trainable
                && trainable.needsModel();
        live = new LiveSession(protocol, choice, amplifier, options, meters);
        evoked = EvokedAverages.of(protocol).orElse(null);
        live.attach(evoked == null ? course : course.and(evoked));
    }

    /** With the changes so far. */
    public Protocol protocol() {
        return protocol;
    }

    /** Whether its paradigm needs a model that it has not been given, so that training one comes next. */
    public boolean calibrates() {
        return calibrates;
    }

    public int changeCount() {
        return changeCount.get();
    }

    @Override
    public AmplifierChoice<?> choice() {
        return choice;
    }

    /** Null if nothing is recorded. */
    public @Nullable Path folder() {
        return folder;
    }

    public SessionState state() {
        return live.state();
    }

    public Optional<Stimulation> stimulation() {
        return live.stimulation();
    }

    public Optional<EvokedAverages> evoked() {
        return Optional.ofNullable(evoked);
    }

    public Course course() {
        return course;
    }

    public boolean isClosed() {
        return closed.getCount() == 0;
    }

    /** Takes {@link Event#START} and its like. One that makes no sense at the moment is recorded and does nothing. */
    public void command(String type, Sender sender) {
        live.submit(Event.command(type).from(sender));
    }

    public void note(String text, Sender sender) {
        if (text.isBlank() || text.length() > MAX_NOTE_CHARS) {
            throw new InputException("A note needs 1 to " + MAX_NOTE_CHARS + " characters.");
        }
        if (course.notes().size() >= MAX_NOTES) {
            throw new NotNow("A session holds at most " + MAX_NOTES + " notes.");
        }
        live.submit(Event.now(Event.NOTE, Event.Origin.OPERATOR, Map.of("text", text.strip()))
                .from(sender));
    }

    public void end(Sender sender) {
        state().end(new Ending("The operator ended the session.", null, sender));
    }

    /** Returns whether the session was closed in time. */
    boolean awaitClosed(long seconds) {
        try {
            return closed.await(seconds, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    @Override
    public AmplifierStatus amplifier() {
        return state().amplifier();
    }

    @Override
    public Map<String, Double> impedancesKohm() {
        return state().impedancesKohm();
    }

    @Override
    public @Nullable Scope scope() {
        return course.scope();
    }

    @Override
    public @Nullable Loss lastLoss() {
        return course.lastLoss();
    }

    @Override
    public @Nullable Warning lastWarning() {
        return course.lastWarning();
    }

    synchronized void change(Map<String, @Nullable Object> settings, Sender sender) {
        Changeable paradigm = live.paradigm();
        if (paradigm == null || course.isRunning()) {
            throw new NotNow(
                    paradigm == null
                            ? "Settings can change once the signal has come."
                            : "Settings can change between runs; stop this run first.");
        }
        Event change = changeOf(withRestThreshold(settings));
        Protocol next = protocol.after(change);
        next.common().feedback().player().check();
        paradigm.prepare(next);
        live.submit(change.from(sender));
        protocol = next;
        changeCount.incrementAndGet();
    }

    /** A threshold that was measured on a rest recording holds only for its features. The record gets the new one, so that it replays without that file. */
    private Map<String, @Nullable Object> withRestThreshold(Map<String, @Nullable Object> settings) {
        Protocol next = protocol.after(changeOf(settings));
        if (next.common().feedback().restRecording() == null
                || settings.keySet().stream().allMatch(key -> key.startsWith("feedback.player"))) {
            return settings;
        }
        Protocol measured = Protocol.parse(next.withValue(REST_THRESHOLD, null).toYaml(null));
        Map<String, @Nullable Object> all = new LinkedHashMap<>(settings);
        all.remove(REST_THRESHOLD);
        all.put(REST_THRESHOLD, measured.common().feedback().restThresholdSd());
        return all;
    }

    private static Event changeOf(Map<String, @Nullable Object> settings) {
        return Event.now(Event.CHANGE, Event.Origin.OPERATOR, Map.of("settings", settings));
    }

    LiveSession live() {
        return live;
    }

    void markClosed() {
        closed.countDown();
    }
}
