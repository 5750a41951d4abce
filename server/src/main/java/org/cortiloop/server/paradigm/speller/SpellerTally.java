package org.cortiloop.server.paradigm.speller;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.drivers.parsing.MarkerText;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Tally;
import org.jspecify.annotations.Nullable;

/** Sums letters up, with a {@code trial} event for each, and leaves markers by which any program can find our flashes. */
final class SpellerTally implements Tally {
    private final SpellerMatrix matrix;
    private final boolean classifies;
    private final boolean marks;
    private final List<Integer> selections = new ArrayList<>();
    private final List<StringBuilder> texts = new ArrayList<>();
    private StringBuilder text = new StringBuilder();
    private int textRun;
    private long letterStart = -1;
    private int drawnInLetter;
    private long lastSample;
    private int letters;
    private int known;
    private int correct;
    private long countedFlashes;
    private long lostFlashes;

    /** @param marks whether the flashes are our own, and so have no markers yet */
    SpellerTally(SpellerMatrix matrix, boolean classifies, boolean marks) {
        this.matrix = matrix;
        this.classifies = classifies;
        this.marks = marks;
    }

    @Override
    public void add(Decision decision, Consumer<Event> events) {
        int wanted = (int) Math.max(0, SpellerColumn.WANTED.of(decision)) - 1;
        int code = (int) SpellerColumn.FLASH.of(decision);
        lastSample = decision.sample;
        if (code > 0) {
            long onset = SpellerColumn.FLASH_SAMPLE.of(decision);
            if (letterStart < 0) {
                letterStart = onset;
                String label = wanted < 0 ? "" : " " + matrix.labels().get(wanted);
                mark(onset, MarkerText.COMMENT, FlashReader.LETTER + label, events);
            }
            drawnInLetter++;
            mark(onset, "Stimulus", FlashReader.OWN_FLASH + " " + code, events);
            if (matrix.lights(code - 1, wanted)) {
                mark(onset, MarkerText.COMMENT, FlashReader.TARGET, events);
            }
        }
        boolean concluded = SpellerColumn.SELECTED.of(decision) >= 0;
        if (concluded) {
            addLetter(decision, wanted, events);
        }
        if (!decision.phase.equals(Speller.FLASH)) {
            // Flashes that were not drawn leave no marker, so a reader could not tell that most are missing.
            boolean mostlyUndrawn = 2L * drawnInLetter
                    < SpellerColumn.COUNTED_FLASHES.of(decision) + SpellerColumn.LOST_FLASHES.of(decision);
            markEnd(!concluded || (mostlyUndrawn && SpellerColumn.SELECTED.of(decision) == 0), events);
        }
    }

    @Override
    public void finish(Consumer<Event> events) {
        markEnd(true, events);
    }

    @Override
    public Map<String, @Nullable Object> results() {
        Map<String, @Nullable Object> results = new LinkedHashMap<>();
        results.put("trials", letters);
        results.put("selections", List.copyOf(selections));
        results.put("text", String.join("\n", texts));
        results.put("accuracy", known == 0 ? null : (double) correct / known);
        results.put("repetitions", letters == 0 ? null : repetitions());
        results.put("countedFlashes", countedFlashes);
        results.put("lostFlashes", lostFlashes);
        return results;
    }

    @Override
    public String describe() {
        String lost = lostFlashes == 0 ? "" : " Flashes that did not count: " + lostFlashes + ".";
        if (selections.isEmpty()) {
            return (classifies ? "No letter was typed." : "Flashes recorded for calibration: " + countedFlashes + ".")
                    + lost;
        }
        return String.format(
                Locale.ROOT,
                "Typed: %s%s, with %.1f repetitions a letter.%s",
                String.join(" / ", texts),
                known == 0 ? "" : " (" + correct + " of " + known + " right)",
                repetitions(),
                lost);
    }

    private double repetitions() {
        return (double) (countedFlashes + lostFlashes) / matrix.lines() / letters;
    }

    private void addLetter(Decision decision, int wanted, Consumer<Event> events) {
        int selected = (int) SpellerColumn.SELECTED.of(decision);
        letters++;
        countedFlashes += SpellerColumn.COUNTED_FLASHES.of(decision);
        lostFlashes += SpellerColumn.LOST_FLASHES.of(decision);
        if (selected > 0) {
            if (decision.run != textRun) {
                textRun = decision.run;
                text = new StringBuilder();
                texts.add(text);
            }
            matrix.type(selected - 1, SpellerColumn.COPYING.of(decision) == 0, text);
            selections.add(selected);
            known += wanted >= 0 ? 1 : 0;
            correct += wanted == selected - 1 ? 1 : 0;
        }
        events.accept(new Event(
                "trial",
                Event.Origin.LOOP,
                letterStart < 0 ? decision.sample : letterStart,
                decision.sample,
                Map.of(
                        "run",
                        decision.run,
                        "trial",
                        decision.trial,
                        "scored",
                        selected > 0 && wanted >= 0,
                        "wanted",
                        wanted < 0 ? "" : matrix.labels().get(wanted),
                        "selected",
                        selected > 0 ? matrix.labels().get(selected - 1) : "",
                        "countedFlashes",
                        SpellerColumn.COUNTED_FLASHES.of(decision),
                        "lostFlashes",
                        SpellerColumn.LOST_FLASHES.of(decision))));
    }

    private void markEnd(boolean brokenOff, Consumer<Event> events) {
        if (letterStart >= 0) {
            letterStart = -1;
            drawnInLetter = 0;
            mark(
                    lastSample - 1,
                    MarkerText.COMMENT,
                    brokenOff ? FlashReader.BROKEN_OFF : FlashReader.LETTER_END,
                    events);
        }
    }

    private void mark(long sample, String type, String description, Consumer<Event> events) {
        if (marks) {
            Map<String, Object> details =
                    Event.of(new Marker(sample, 1, type, description)).details();
            events.accept(new Event(Event.MARKER, Event.Origin.LOOP, sample, lastSample, details));
        }
    }
}
