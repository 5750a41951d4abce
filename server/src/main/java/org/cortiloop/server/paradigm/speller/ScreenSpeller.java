package org.cortiloop.server.paradigm.speller;

import java.util.function.Consumer;
import org.cortiloop.decoders.erp.Evidence;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.feedback.udp.SpellerScene;
import org.cortiloop.server.engine.core.Event;

/** The speller on our own screen: it schedules flashes, and cuts each epoch where the screen says that it drew one. */
final class ScreenSpeller extends Speller {
    private static final String PREPARE = "prepare", RESULT = "result";

    /** A flash that is reported as drawn further than this from its time, or not soon after, counts as not drawn. */
    private static final double MAX_LATE_S = 1, PATIENCE_S = 1.5;

    private final SpellingAssignment assignment;
    private final FlashOrder order;
    private final long leadSamples;
    private String phaseBetween = Decision.IDLE;
    private long nextLetter;
    private long firstOnset;
    private double nextOnset;
    private int scheduled;
    private long flashIds;

    ScreenSpeller(SpellerSettings settings, long seed, ChannelLayout layout) {
        super(settings, layout);
        assignment = new SpellingAssignment(spelling, scene.typed);
        scene.toCopy = assignment.toCopy();
        order = new FlashOrder(matrix.lines(), settings.flashes(), rateHz, seed);
        leadSamples = samples((SpellerScene.LEAD_MS + STEP_MS) / 1000);
    }

    @Override
    protected void follow(Event event, long sample) {
        super.follow(event, sample);
        if (event.is(Event.FLASH_DRAWN)) {
            onDrawn(event.whole("flash"), event.sample());
        }
    }

    @Override
    public void beginRun(long sample) {
        assignment.restart();
    }

    @Override
    public void leadIn(long sample) {
        nextLetter = sample + samples(spelling.leadInS());
    }

    /** A letter that was not concluded is given again. */
    @Override
    public void breakOff(long sample) {
        super.breakOff(sample);
        phaseBetween = Decision.IDLE;
        scene.cancelAfter(sample);
        scene.wanted = -1;
        scene.chosen = -1;
    }

    @Override
    String spell(Decision decision, Consumer<Event> events) {
        long now = decision.sample;
        if (run.isActive() && !inLetter && now >= nextLetter) {
            beginLetterOrFinish(now);
        }
        if (inLetter) {
            if (scene.wanted >= 0) {
                SpellerColumn.WANTED.set(decision, scene.wanted + 1);
            }
            weighOldest(decision);
            if (isComplete() || 2 * lost() > flashesPerLetter) {
                endLetter(decision, events);
            } else {
                scheduleUpTo(now + leadSamples);
            }
        }
        scene.pointing = inLetter && spelling.copies() && now + leadSamples < firstOnset;
        return !inLetter ? phaseBetween : now < firstOnset ? PREPARE : FLASH;
    }

    private void beginLetterOrFinish(long now) {
        if (assignment.isOver()) {
            run.finish();
            breakOff(now);
            return;
        }
        beginLetter();
        scheduled = 0;
        scene.wanted = assignment.wanted();
        firstOnset = now + Math.max(leadSamples, samples(spelling.beforeS()));
        nextOnset = (double) firstOnset;
        order.beginLetter();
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
        if (flash.onset >= 0 && hasEpochOf(flash.onset)) {
            weigh(flash, decision);
            queue.removeFirst();
        } else if (flash.onset < 0 && decision.sample > flash.due + samples(PATIENCE_S)) {
            noteUndrawn();
            queue.removeFirst();
        }
    }

    private void endLetter(Decision decision, Consumer<Event> events) {
        int cell = conclude(decision, events);
        if (cell != Evidence.NO_CELL) {
            assignment.type(cell);
        } else if (!classifies && sufficed()) {
            assignment.skip();
        }
        breakOff(decision.sample);
        scene.chosen = cell;
        phaseBetween = RESULT;
        nextLetter = decision.sample + samples(spelling.afterS());
    }
}
