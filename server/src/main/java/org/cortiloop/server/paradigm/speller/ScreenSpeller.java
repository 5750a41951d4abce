package org.cortiloop.server.paradigm.speller;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.decoders.erp.Evidence;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.feedback.udp.SpellerScene;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.Tally;

/** The speller on our own screen: it schedules flashes, and cuts each epoch where the screen says that it drew one. */
final class ScreenSpeller implements Paradigm {
    static final String PREPARE = "prepare", FLASH = "flash", RESULT = "result";

    /** A flash that is reported as drawn further than this from its time, or not soon after, counts as not drawn. */
    private static final double MAX_LATE_S = 1, PATIENCE_S = 1.5;

    private final SpellingSettings settings;
    private final SpellerMatrix matrix;
    private final double rateHz;
    private final Judge judge;
    private final SpellerScene scene;
    private final SpellingAssignment assignment;
    private final FlashOrder order;
    private final FlashQueue queue = new FlashQueue();
    private final long leadSamples;
    private final int flashesPerLetter;
    private boolean running;
    private boolean paused;
    private boolean inLetter;
    private String phaseBetween = Decision.IDLE;
    private long nextLetter;
    private long firstOnset;
    private double nextOnset;
    private int scheduled;
    private long flashIds;
    private int runs;
    private int trial;

    ScreenSpeller(SpellerSettings all, long seed, ChannelLayout layout) {
        settings = all.speller();
        matrix = settings.toMatrix();
        rateHz = layout.rateHz();
        judge = new Judge(all, layout);
        scene = new SpellerScene(
                matrix.labels(), matrix.columns(), all.flashes().durationMs(), rateHz);
        assignment = new SpellingAssignment(settings, scene.typed);
        scene.toCopy = assignment.toCopy();
        order = new FlashOrder(matrix.lines(), all.flashes(), rateHz, seed);
        leadSamples = samples((SpellerScene.LEAD_MS + Judge.STEP_MS) / 1000);
        flashesPerLetter = settings.repetitions() * matrix.lines();
    }

    @Override
    public double stepMs() {
        return Judge.STEP_MS;
    }

    @Override
    public long firstWindowFrames() {
        return 0;
    }

    @Override
    public boolean givesCues() {
        return true;
    }

    @Override
    public List<String> columns() {
        return SpellerColumn.NAMES;
    }

    @Override
    public Map<String, Object> fixedSettings() {
        return judge.fixedSettings();
    }

    @Override
    public void onEvent(Event event, long sample) {
        judge.onEvent(event);
        if (event.is(Event.FLASH_DRAWN)) {
            onDrawn(event.whole("flash"), event.sample());
        } else if (event.is(Event.START) && !running) {
            running = true;
            runs++;
            assignment.restart();
            leadIn(sample);
        } else if (event.is(Event.STOP)) {
            running = false;
            halt(sample);
        } else if (event.is(Event.PAUSE) && running) {
            // The letter that this breaks off is given again.
            paused = true;
            halt(sample);
        } else if (event.is(Event.RESUME) && running && paused) {
            leadIn(sample);
        }
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        judge.onFrames(frames, offset, frameCount);
    }

    @Override
    public void endStep(Decision decision, Consumer<Event> events) {
        long now = decision.sample;
        judge.check(decision, events);
        if (running && !paused && !inLetter && now >= nextLetter) {
            beginLetter(now);
        }
        if (inLetter) {
            if (scene.wanted >= 0) {
                SpellerColumn.WANTED.set(decision, scene.wanted + 1);
            }
            weighOldest(decision);
            if (judge.isSure() || judge.flashes() == flashesPerLetter || 2 * judge.lost() > flashesPerLetter) {
                endLetter(decision, events);
            } else {
                scheduleUpTo(now + leadSamples);
            }
        }
        scene.pointing = inLetter && settings.copies() && now + leadSamples < firstOnset;
        decision.phase = !inLetter ? phaseBetween : now < firstOnset ? PREPARE : FLASH;
        decision.run = running ? runs : 0;
        decision.trial = trial;
        decision.scored = judge.classifies();
        decision.scene = scene;
        judge.report(decision);
    }

    @Override
    public Tally newTally() {
        return new SpellerTally(matrix, judge.classifies(), true);
    }

    @Override
    public void close() {}

    private void leadIn(long sample) {
        paused = false;
        nextLetter = sample + samples(settings.leadInS());
    }

    private void beginLetter(long now) {
        if (assignment.isOver()) {
            running = false;
            halt(now);
            return;
        }
        inLetter = true;
        trial++;
        scheduled = 0;
        scene.wanted = assignment.wanted();
        scene.chosen = -1;
        firstOnset = now + Math.max(leadSamples, samples(settings.beforeS()));
        nextOnset = (double) firstOnset;
        order.beginLetter();
        judge.beginLetter();
    }

    private void scheduleUpTo(long horizon) {
        while (scheduled < flashesPerLetter && Math.round(nextOnset) <= horizon) {
            FlashQueue.Entry flash = queue.add(order.nextLine(), -1);
            flash.id = flashIds++;
            flash.due = Math.round(nextOnset);
            boolean row = flash.line < matrix.rows();
            scene.schedule(flash.id, row, row ? flash.line : flash.line - matrix.rows(), flash.due);
            nextOnset += order.nextIntervalSamples();
            scheduled++;
        }
    }

    private void onDrawn(long id, long onset) {
        long place = queue.size() == 0 ? -1 : id - queue.get(0).id;
        if (place >= 0 && place < queue.size()) {
            FlashQueue.Entry flash = queue.get((int) place);
            if (flash.onset < 0 && Math.abs(onset - flash.due) <= samples(MAX_LATE_S)) {
                flash.onset = onset;
            }
        }
    }

    /** One flash a step keeps up, since flashes lie at least a step apart, and lets each have its row of decisions. */
    private void weighOldest(Decision decision) {
        if (queue.size() == 0) {
            return;
        }
        FlashQueue.Entry flash = queue.get(0);
        if (flash.onset >= 0 && judge.hasEpochOf(flash.onset)) {
            judge.weigh(flash.line, flash.onset);
            SpellerColumn.FLASH.set(decision, flash.line + 1);
            SpellerColumn.FLASH_SAMPLE.set(decision, (double) flash.onset);
            queue.removeFirst();
        } else if (flash.onset < 0 && decision.sample > flash.due + samples(PATIENCE_S)) {
            judge.noteUndrawn();
            queue.removeFirst();
        }
    }

    private void endLetter(Decision decision, Consumer<Event> events) {
        int cell = judge.conclude(decision, events);
        if (cell != Evidence.NO_CELL) {
            assignment.type(cell);
        } else if (!judge.classifies() && judge.sufficed()) {
            assignment.skip();
        }
        halt(decision.sample);
        scene.chosen = cell;
        phaseBetween = RESULT;
        nextLetter = decision.sample + samples(settings.afterS());
    }

    private void halt(long sample) {
        inLetter = false;
        phaseBetween = Decision.IDLE;
        queue.clear();
        scene.cancelAfter(sample);
        scene.wanted = -1;
        scene.chosen = -1;
    }

    private long samples(double seconds) {
        return StepClock.samplesCovering(seconds, rateHz);
    }
}
