package org.cortiloop.server.paradigm.speller;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.decoders.erp.Evidence;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.feedback.udp.SpellerScene;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.Tally;

/** The speller for flashes that markers tell of: those of a recording, or of another program's screen. */
final class MarkerSpeller implements Paradigm, FlashReader.Listener {
    /** These stand in the queue among the flashes, since a letter may begin before the last one's epochs have ended. */
    private static final int LETTER = -1, LETTER_END = -2, BROKEN_OFF = -3;

    private final SpellingSettings settings;
    private final SpellerMatrix matrix;
    private final Judge judge;
    private final FlashReader reader;
    private final TargetFinder target;
    private final SpellerScene scene;
    private final FlashQueue queue = new FlashQueue();
    private boolean running;
    private boolean paused;
    private boolean inLetter;
    private int runs;
    private int trial;

    MarkerSpeller(SpellerSettings all, String prefix, FlashNumbering numbering, ChannelLayout layout) {
        settings = all.speller();
        matrix = settings.toMatrix();
        judge = new Judge(all, layout);
        reader = new FlashReader(matrix, prefix, numbering, layout.rateHz(), this);
        target = new TargetFinder(matrix);
        scene = new SpellerScene(
                matrix.labels(), matrix.columns(), all.flashes().durationMs(), layout.rateHz());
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
        return false;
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
        if (event.is(Event.MARKER) && running && !paused) {
            reader.onMarker(event.toMarker());
        } else if (event.is(Event.START) && !running) {
            running = true;
            paused = false;
            runs++;
            scene.typed.setLength(0);
        } else if (event.is(Event.STOP) || event.is(Event.PAUSE)) {
            running &= event.is(Event.PAUSE);
            paused = true;
            inLetter = false;
            reader.forget();
            queue.clear();
        } else if (event.is(Event.RESUME)) {
            paused = false;
        }
    }

    @Override
    public void onLetter(int cell) {
        enqueue(LETTER, cell, false);
    }

    @Override
    public void onFlash(long onset, int line, boolean isTarget) {
        enqueue(line, onset, isTarget);
    }

    @Override
    public void onLetterEnd(boolean brokenOff) {
        enqueue(brokenOff ? BROKEN_OFF : LETTER_END, 0, false);
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        judge.onFrames(frames, offset, frameCount);
    }

    @Override
    public void endStep(Decision decision, Consumer<Event> events) {
        judge.check(decision, events);
        reader.advanceTo(decision.sample);
        if (workThroughQueue(decision)) {
            inLetter = false;
            scene.chosen = judge.conclude(decision, events);
            if (scene.chosen != Evidence.NO_CELL) {
                matrix.type(scene.chosen, !settings.copies(), scene.typed);
            }
            if (target.cell() >= 0) {
                SpellerColumn.WANTED.set(decision, target.cell() + 1);
            }
        }
        decision.phase = inLetter ? ScreenSpeller.FLASH : Decision.IDLE;
        decision.run = running ? runs : 0;
        decision.trial = trial;
        decision.scored = judge.classifies();
        decision.scene = scene;
        judge.report(decision);
    }

    @Override
    public Tally newTally() {
        return new SpellerTally(matrix, judge.classifies(), false);
    }

    @Override
    public void close() {}

    /** Returns whether a letter is complete. Its further flashes are then passed over. */
    private boolean workThroughQueue(Decision decision) {
        while (queue.size() > 0) {
            FlashQueue.Entry entry = queue.get(0);
            boolean flash = entry.line >= 0 && inLetter;
            if (flash && !judge.hasEpochOf(entry.onset)) {
                return false;
            }
            queue.removeFirst();
            if (entry.line == LETTER) {
                inLetter = true;
                trial++;
                scene.chosen = -1;
                target.begin((int) entry.onset);
                judge.beginLetter();
            } else if (entry.line == BROKEN_OFF) {
                inLetter = false;
            } else if (flash) {
                weigh(entry, decision);
            }
            if (inLetter
                    && (entry.line == LETTER_END
                            || judge.isSure()
                            || judge.flashes() == settings.repetitions() * matrix.lines())) {
                return true;
            }
        }
        return false;
    }

    private void weigh(FlashQueue.Entry flash, Decision decision) {
        judge.weigh(flash.line, flash.onset);
        if (flash.target) {
            target.addTarget(flash.line);
        }
        SpellerColumn.FLASH.set(decision, flash.line + 1);
        SpellerColumn.FLASH_SAMPLE.set(decision, (double) flash.onset);
    }

    /** Markers that come faster than any screen flashes are dropped. */
    private void enqueue(int line, long onsetOrCell, boolean isTarget) {
        if (!queue.isFull()) {
            queue.add(line, onsetOrCell).target = isTarget;
        }
    }
}
