package org.cortiloop.server.paradigm.speller;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.cortiloop.decoders.erp.Evidence;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.feedback.udp.SpellerScene;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.paradigm.kit.TrialParadigm;
import org.cortiloop.server.paradigm.kit.WindowlessScorer;

/** Weighs the flashes of one letter after another, and says when they do not suffice. A subclass knows when they come. */
abstract class Speller extends TrialParadigm<EpochScorer> {
    static final double STEP_MS = WindowlessScorer.USUAL_STEP_MS;
    static final String FLASH = "flash";

    final SpellingSettings spelling;
    final SpellerMatrix matrix;
    final SpellerScene scene;
    final FlashQueue queue = new FlashQueue();
    final int flashesPerLetter;
    final boolean classifies;
    boolean inLetter;

    private final boolean givesProbabilities;
    private final Evidence evidence;
    private final double sureAt;
    private boolean ignoresSignalKeys;

    private int undrawn;
    private int unsound;
    private double lastScore;
    private double value;
    private boolean carry;
    private boolean sufficed;

    Speller(SpellerSettings settings, ChannelLayout layout) {
        super(EpochScorer.of(settings, layout), layout);
        spelling = settings.speller();
        classifies = settings.classifier().classifies();
        givesProbabilities = settings.classifier().model() != null;
        matrix = spelling.toMatrix();
        scene = new SpellerScene(
                matrix.labels(), matrix.columns(), settings.flashes().durationMs(), rateHz);
        flashesPerLetter = spelling.repetitions() * matrix.lines();
        int averaged = Objects.requireNonNullElse(settings.classifier().epochsToAverage(), Integer.MAX_VALUE);
        evidence = new Evidence(matrix.rows(), matrix.columns(), givesProbabilities ? 0 : averaged);
        sureAt = givesProbabilities ? Objects.requireNonNullElse(spelling.stopWhenSure(), Double.NaN) : Double.NaN;
        SignalSettings signal = settings.signal();
        ignoresSignalKeys = givesProbabilities
                && (!signal.reference().equals(List.of("none"))
                        || !signal.filters(rateHz).isEmpty()
                        || !signal.derived().isEmpty()
                        || !signal.alignment().isEmpty());
    }

    /** Begins, weighs and concludes letters as far as this step allows, and returns its phase. */
    abstract String spell(Decision decision, Consumer<Event> events);

    @Override
    public List<String> columns() {
        return SpellerColumn.NAMES;
    }

    @Override
    public Map<String, Object> fixedSettings() {
        return Map.of("speller.matrix", matrix.written(), "speller.types", spelling.types());
    }

    @Override
    public Tally newTally() {
        return new SpellerTally(matrix, classifies, givesCues());
    }

    @Override
    public void breakOff(long sample) {
        inLetter = false;
        queue.clear();
    }

    @Override
    protected void follow(Event event, long sample) {
        if (event.is(Event.START) || event.is(Event.PAUSE)) {
            carry = false;
        }
    }

    @Override
    protected final void decide(Decision decision, Consumer<Event> events) {
        checkSignal(decision);
        warnOfDefects(events);
        if (ignoresSignalKeys) {
            ignoresSignalKeys = false;
            warn(events, "The model has its own reference and filters, so those under signal have no effect.");
        }
        SpellerColumn.clear(decision);
        run.label(decision, spell(decision, events));
        decision.scored = classifies;
        decision.scene = scene;
        decision.score = decision.valid ? lastScore : 0;
        decision.value = decision.valid ? value : 0;
        decision.threshold = Double.isNaN(sureAt) ? 0 : sureAt;
    }

    void beginLetter() {
        inLetter = true;
        run.beginTrial();
        scene.chosen = -1;
        evidence.restart(carry);
        carry = false;
        undrawn = 0;
        unsound = 0;
        value = 0;
    }

    boolean hasEpochOf(long onset) {
        return scorer.hasEpochAt(onset - firstSample());
    }

    void weigh(FlashQueue.Entry flash, Decision decision) {
        SpellerColumn.FLASH.set(decision, flash.line + 1);
        SpellerColumn.FLASH_SAMPLE.set(decision, (double) flash.onset);
        double score = scorer.scoreAt(flash.onset - firstSample());
        if (!Double.isFinite(score)) {
            unsound++;
            return;
        }
        lastScore = score;
        evidence.add(flash.line, score);
        value = givesProbabilities ? evidence.confidence() : evidence.lead();
    }

    void noteUndrawn() {
        undrawn++;
    }

    /** The flashes of this letter that were weighed or lost. */
    private int flashes() {
        return evidence.counted() + lost();
    }

    int lost() {
        return undrawn + unsound;
    }

    /** Whether the letter needs no further flash. */
    boolean isComplete() {
        return isSure() || flashes() == flashesPerLetter;
    }

    private boolean isSure() {
        return value >= sureAt
                && evidence.repetitions() >= spelling.minRepetitions()
                && evidence.lead() >= spelling.minimumEvidence();
    }

    /** Ends the letter, and returns the chosen cell or {@link Evidence#NO_CELL}. */
    int conclude(Decision decision, Consumer<Event> events) {
        sufficed = isSure() || evidence.sufficesFor(flashes());
        boolean clear = evidence.lead() >= spelling.minimumEvidence();
        int cell = classifies && sufficed && clear ? evidence.best() : Evidence.NO_CELL;
        carry = sufficed && !clear && spelling.accumulateEvidence();
        if (lost() > 0 || !sufficed) {
            warn(events, lossSentence());
        }
        SpellerColumn.SELECTED.set(decision, cell + 1);
        SpellerColumn.COUNTED_FLASHES.set(decision, evidence.counted());
        SpellerColumn.LOST_FLASHES.set(decision, lost());
        SpellerColumn.COPYING.set(decision, spelling.copies() ? 1 : 0);
        return cell;
    }

    /** Whether enough flashes of the last letter counted. */
    boolean sufficed() {
        return sufficed;
    }

    private String lossSentence() {
        List<String> causes = new ArrayList<>();
        if (undrawn > 0) {
            causes.add("the patient's screen did not draw " + undrawn + " (keep it open and in view)");
        }
        if (unsound > 0) {
            causes.add(unsound + " fell on lost, late or bad signal");
        }
        return (causes.isEmpty()
                        ? "A letter's flashes ended before each row and column had one."
                        : "Of a letter's " + flashes() + " flashes, " + String.join(", and ", causes) + ".")
                + (sufficed ? " The others count." : " Too few count, so nothing is typed.");
    }

    private static void warn(Consumer<Event> events, String message) {
        events.accept(Event.warning(Event.Origin.LOOP, message));
    }
}
