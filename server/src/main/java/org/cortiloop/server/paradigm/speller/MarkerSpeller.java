package org.cortiloop.server.paradigm.speller;

import java.util.function.Consumer;
import org.cortiloop.decoders.erp.Evidence;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;

/** The speller for flashes that markers tell of: those of a recording, or of another program's screen. */
final class MarkerSpeller extends Speller implements FlashReader.Listener {
    /** These stand in the queue among the flashes, since a letter may begin before the last one's epochs have ended. */
    private static final int LETTER = -1, LETTER_END = -2, BROKEN_OFF = -3;

    private final FlashReader reader;
    private final TargetFinder target;

    MarkerSpeller(SpellerSettings settings, String prefix, FlashNumbering numbering, ChannelLayout layout) {
        super(settings, layout);
        reader = new FlashReader(matrix, prefix, numbering, rateHz, this);
        target = new TargetFinder(matrix);
    }

    @Override
    public boolean givesCues() {
        return false;
    }

    @Override
    protected void follow(Event event, long sample) {
        super.follow(event, sample);
        if (event.is(Event.MARKER) && run.isActive()) {
            reader.onMarker(event.toMarker());
        }
    }

    @Override
    public void beginRun(long sample) {
        scene.typed.setLength(0);
    }

    @Override
    public void breakOff(long sample) {
        super.breakOff(sample);
        reader.forget();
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
    String spell(Decision decision, Consumer<Event> events) {
        reader.advanceTo(decision.sample);
        if (workThroughQueue(decision)) {
            inLetter = false;
            scene.chosen = conclude(decision, events);
            if (scene.chosen != Evidence.NO_CELL) {
                matrix.type(scene.chosen, !spelling.copies(), scene.typed);
            }
            if (target.cell() >= 0) {
                SpellerColumn.WANTED.set(decision, target.cell() + 1);
            }
        }
        return inLetter ? FLASH : Decision.IDLE;
    }

    /** Returns whether a letter is complete. Its further flashes are then passed over. */
    private boolean workThroughQueue(Decision decision) {
        while (queue.size() > 0) {
            FlashQueue.Entry entry = queue.get(0);
            boolean flash = entry.line >= 0 && inLetter;
            if (flash && !hasEpochOf(entry.onset)) {
                return false;
            }
            queue.removeFirst();
            if (entry.line == LETTER) {
                target.begin((int) entry.onset);
                beginLetter();
            } else if (entry.line == BROKEN_OFF) {
                inLetter = false;
            } else if (flash) {
                weigh(entry, decision);
                if (entry.target) {
                    target.addTarget(entry.line);
                }
            }
            if (inLetter && (entry.line == LETTER_END || isComplete())) {
                return true;
            }
        }
        return false;
    }

    /** Markers that come faster than any screen flashes are dropped. */
    private void enqueue(int line, long onsetOrCell, boolean isTarget) {
        if (!queue.isFull()) {
            queue.add(line, onsetOrCell).target = isTarget;
        }
    }
}
