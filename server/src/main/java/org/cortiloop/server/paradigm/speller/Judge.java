package org.cortiloop.server.paradigm.speller;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.cortiloop.decoders.erp.EpochStream;
import org.cortiloop.decoders.erp.Evidence;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.paradigm.kit.DefectWarnings;

/** Follows the signal, weighs the flashes of one letter after another, and says when they do not suffice. */
final class Judge {
    static final double STEP_MS = 40;

    private final SpellingSettings spelling;
    private final boolean classifies;
    private final boolean givesProbabilities;
    private final EpochScorer scorer;
    private final EpochStream stream;
    private final Evidence evidence;
    private final DefectWarnings defects;
    private final double sureAt;
    private boolean ignoresSignalKeys;
    /** The session's sample at which the stream began; a change of protocol begins one anew. */
    private long origin;

    private long stepStart;
    private int undrawn;
    private int unsound;
    private double lastScore;
    private double value;
    private boolean carry;
    private boolean sufficed;

    Judge(SpellerSettings settings, ChannelLayout layout) {
        if (STEP_MS * layout.rateHz() < 1000) {
            throw new InputException(
                    "A rate of " + Words.number(layout.rateHz()) + " Hz is too low; at least 25 Hz are needed.");
        }
        spelling = settings.speller();
        classifies = settings.classifier().classifies();
        givesProbabilities = settings.classifier().model() != null;
        scorer = EpochScorer.of(settings, layout);
        stream = scorer.stream();
        SpellerMatrix matrix = spelling.toMatrix();
        int averaged = Objects.requireNonNullElse(settings.classifier().epochsToAverage(), Integer.MAX_VALUE);
        evidence = new Evidence(matrix.rows(), matrix.columns(), givesProbabilities ? 0 : averaged);
        defects = new DefectWarnings(layout);
        sureAt = givesProbabilities ? Objects.requireNonNullElse(spelling.stopWhenSure(), Double.NaN) : Double.NaN;
        SignalSettings signal = settings.signal();
        ignoresSignalKeys = givesProbabilities
                && (!signal.reference().equals(List.of("none"))
                        || !signal.filters(layout.rateHz()).isEmpty()
                        || !signal.derived().isEmpty()
                        || !signal.alignment().isEmpty());
    }

    boolean classifies() {
        return classifies;
    }

    /** As {@link Paradigm#fixedSettings}. */
    Map<String, Object> fixedSettings() {
        return Map.of("speller.matrix", spelling.toMatrix().written(), "speller.types", spelling.types());
    }

    void onEvent(Event event) {
        if (event.is(Event.GAP)) {
            stream.restart();
        } else if (event.is(Event.START) || event.is(Event.PAUSE)) {
            carry = false;
        }
    }

    void onFrames(float[] frames, int offset, int frameCount) {
        stream.append(frames, offset, frameCount);
    }

    /** Comes first in each step. */
    void check(Decision decision, Consumer<Event> events) {
        if (!decision.valid) {
            // When frames come late, so may the screen's news, and a flash's place is in doubt.
            stream.spoilFrom(stepStart);
        }
        origin = decision.sample - stream.sample();
        decision.valid = stream.isSound(stepStart, (int) (stream.sample() - stepStart));
        stepStart = stream.sample();
        SpellerColumn.clear(decision);
        stream.reportDefects(defects);
        defects.flush(events);
        if (ignoresSignalKeys) {
            ignoresSignalKeys = false;
            warn(events, "The model has its own reference and filters, so those under signal have no effect.");
        }
    }

    /** Comes last in each step. */
    void report(Decision decision) {
        decision.score = decision.valid ? lastScore : 0;
        decision.value = decision.valid ? value : 0;
        decision.threshold = Double.isNaN(sureAt) ? 0 : sureAt;
    }

    void beginLetter() {
        evidence.restart(carry);
        carry = false;
        undrawn = 0;
        unsound = 0;
        value = 0;
    }

    boolean hasEpochOf(long onset) {
        return origin + stream.sample() >= onset + scorer.epochSamples();
    }

    void weigh(int line, long onset) {
        long first = onset - origin;
        double score =
                stream.isSound(first, scorer.epochSamples()) ? scorer.score().applyAsDouble(first) : Double.NaN;
        if (!Double.isFinite(score)) {
            unsound++;
            return;
        }
        lastScore = score;
        evidence.add(line, score);
        value = givesProbabilities ? evidence.confidence() : evidence.lead();
    }

    void noteUndrawn() {
        undrawn++;
    }

    /** The flashes of this letter that were weighed or lost. */
    int flashes() {
        return evidence.counted() + lost();
    }

    int lost() {
        return undrawn + unsound;
    }

    boolean isSure() {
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
