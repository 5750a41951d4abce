package org.cortiloop.server.console.bedside;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.console.scope.Scope;
import org.cortiloop.server.engine.core.Alarm;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Tap;
import org.cortiloop.server.engine.protocol.Appearance;
import org.jspecify.annotations.Nullable;

/** How far a session has come, as its recorder sees it. The recorder's thread writes; any thread reads. */
public final class Course implements Tap {
    private static final int KEPT_TRIALS = 40;

    /** An operator's note, at its time in the recording. */
    public record Note(double timeS, String text) {}

    /** The share of a trial's movement steps that were on; null if the trial was not scored. */
    public record Trial(int trial, @Nullable Double share) {}

    private final Appearance appearance;
    private final Map<String, Event> alarms = new ConcurrentSkipListMap<>();
    private final List<Note> notes = new CopyOnWriteArrayList<>();
    private final ScreenDelay screenDelay = new ScreenDelay();
    private volatile List<Trial> trials = List.of();
    private volatile @Nullable Scope scope;
    private volatile Connection.@Nullable Loss lastLoss;
    private volatile Connection.@Nullable Warning lastWarning;
    private volatile boolean running;
    private volatile boolean paused;
    private volatile boolean stale;
    private volatile int runs;
    private volatile int trialInRun;
    private volatile long dataAgeNs;
    private volatile double invalidForS;
    private double rateHz = 1;
    private long lastValidSample = -1;
    private int trialsBeforeRun;
    private int trial;
    private boolean scored;
    private int moveSteps;
    private int onSteps;

    Course(Appearance appearance) {
        this.appearance = appearance;
    }

    @Override
    public void onStream(StreamInfo stream) {
        rateHz = stream.layout().rateHz();
        scope = new Scope(stream);
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        Objects.requireNonNull(scope).onFrames(frames, offset, frameCount);
    }

    @Override
    public void onDecision(Decision decision, long ageNs) {
        Objects.requireNonNull(scope)
                .onDecision(decision, appearance.phaseNamed(decision.phase).code());
        boolean moving = decision.phase.equals(Decision.MOVE);
        if (moveSteps > 0 && (!moving || decision.trial != trial)) {
            endTrial();
        }
        if (decision.run > runs) {
            runs = decision.run;
            trialsBeforeRun = trial;
            trials = List.of();
        }
        trial = decision.trial;
        scored = decision.scored;
        moveSteps += moving ? 1 : 0;
        onSteps += moving && decision.on ? 1 : 0;
        trialInRun = trial - trialsBeforeRun;
        running = decision.run > 0;
        dataAgeNs = ageNs;
        lastValidSample = decision.valid || lastValidSample < 0 ? decision.sample : lastValidSample;
        invalidForS = (double) (decision.sample - lastValidSample) / rateHz;
    }

    @Override
    public void onEvent(Event event) {
        Alarm.follow(event, alarms);
        switch (event.type()) {
            case Event.START -> {
                paused = isPaused();
                running = true;
            }
            case Event.STOP -> running = false;
            case Event.PAUSE -> paused = true;
            case Event.RESUME -> paused = false;
            case Event.STALE -> stale = true;
            case Event.FRESH -> stale = false;
            case Event.GAP ->
                lastLoss = new Connection.Loss(System.nanoTime(), event.toGap().lostSamples());
            case Event.WARNING -> lastWarning = new Connection.Warning(System.nanoTime(), event.text("message"));
            case Event.SCREEN_DELAY -> {
                if (event.details().get("delayMs") instanceof Number ms) {
                    screenDelay.add(ms.doubleValue(), System.nanoTime());
                }
            }
            case Event.NOTE -> notes.add(new Note((double) event.sample() / rateHz, event.text("text")));
            default -> {
                // The rest changes nothing that is shown.
            }
        }
    }

    /** Whether a run is in progress, paused or not. */
    public boolean isRunning() {
        return running;
    }

    public boolean isPaused() {
        return running && paused;
    }

    /** How many runs have begun. */
    public int runs() {
        return runs;
    }

    /** The latest trial, counted from 1 within the latest run. */
    public int trialInRun() {
        return trialInRun;
    }

    /** The last few of the latest run. */
    public List<Trial> trials() {
        return trials;
    }

    public List<Note> notes() {
        return Collections.unmodifiableList(notes);
    }

    public int noteCount() {
        return notes.size();
    }

    /** From a decision to its picture on the patient's screen; null if that has not been measured of late. */
    public @Nullable Long screenDelayMs() {
        return screenDelay.medianMs(System.nanoTime());
    }

    public double dataAgeMs() {
        return Math.rint(dataAgeNs / 1e5) / 10;
    }

    Connection.@Nullable Warning lastWarning() {
        return lastWarning;
    }

    /** The latest event of each alarm that lasts. */
    public Collection<Event> alarms() {
        return alarms.values();
    }

    boolean isStale() {
        return stale;
    }

    double invalidForS() {
        return invalidForS;
    }

    @Nullable
    Scope scope() {
        return scope;
    }

    Connection.@Nullable Loss lastLoss() {
        return lastLoss;
    }

    private void endTrial() {
        Trial ended = new Trial(trial - trialsBeforeRun, scored ? (Double) ((double) onSteps / moveSteps) : null);
        List<Trial> before = trials;
        trials = Stream.concat(before.stream().skip(before.size() < KEPT_TRIALS ? 0 : 1), Stream.of(ended))
                .toList();
        moveSteps = 0;
        onSteps = 0;
    }
}
