package org.cortiloop.server.training.speller;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cortiloop.decoders.erp.Evidence;
import org.cortiloop.decoders.erp.SpellerModel;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.plot.Numerals;
import org.jspecify.annotations.Nullable;

/** How well a speller's model does on some recordings, in numbers and in words. */
final class SpellerResults {
    static final double SURE_AT = 0.99;

    /** An AUC within this many standard errors of 0.5 is no sign of a response. */
    private static final double CHANCE_ERRORS = 2.33;

    /** What one electrode alone achieves. */
    record Electrode(int index, String name, double auc, Spelled spelled) {}

    private final SpellerModel model;
    private final FlashEpochs epochs;
    private final boolean leftOut;
    private final double auc;
    private final List<Spelled> byRepetitions;
    private final Spelled stoppingEarly;
    private final List<Electrode> electrodes;

    /** @param leftOut whether these are the training recordings, each fold scored by a classifier that had not seen it */
    SpellerResults(SpellerModel model, FlashEpochs epochs, double[] scores, double[][] byChannel, boolean leftOut) {
        this.model = model;
        this.epochs = epochs;
        this.leftOut = leftOut;
        List<FlashEpochs.Trial> trials = epochs.finishedTrials();
        int most = trials.stream()
                .mapToInt(trial -> -Math.floorDiv(
                        -trial.rows().length, trial.source().whole().matrix().lines()))
                .max()
                .orElseThrow();
        auc = epochs.auc(scores);
        byRepetitions = IntStream.rangeClosed(1, most)
                .mapToObj(repetitions -> Spelled.of(trials, scores, repetitions, Spelled.NEVER_SURE))
                .toList();
        stoppingEarly = Spelled.of(trials, scores, most, SURE_AT);
        electrodes = IntStream.range(0, byChannel.length)
                .mapToObj(c -> new Electrode(
                        c,
                        model.epoching().channels().get(c),
                        epochs.auc(byChannel[c]),
                        Spelled.of(trials, byChannel[c], most, Spelled.NEVER_SURE)))
                .sorted(Comparator.comparingDouble(electrode -> -electrode.auc()))
                .toList();
    }

    ModelKind.Outcome publish(Job job) throws IOException {
        boolean simulated = job.simulated() || model.provenance().simulated();
        Map<String, @Nullable Object> numbers = numbers(simulated);
        if (isLabelled() && !beatsChance()) {
            job.warnings().accept("The model does no better than chance here.");
        }
        if (job.report() != null) {
            SpellerPage page = new SpellerPage(this);
            job.report().write(page.page(ErpCharts.fileNames(job), simulated), numbers, page.csv());
        }
        return new ModelKind.Outcome(
                numbers, (simulated ? "SIMULATED DATA\n" : "") + headline() + "\n" + String.join("\n", remarks()));
    }

    SpellerModel model() {
        return model;
    }

    FlashEpochs epochs() {
        return epochs;
    }

    List<Spelled> byRepetitions() {
        return byRepetitions;
    }

    Spelled whole() {
        return byRepetitions.get(byRepetitions.size() - 1);
    }

    /** The best first. */
    List<Electrode> electrodes() {
        return electrodes;
    }

    boolean isLabelled() {
        return !Double.isNaN(auc);
    }

    String headline() {
        Spelled whole = whole();
        return "Spelled " + whole.text()
                + (whole.known() == 0
                        ? "."
                        : " for " + expected() + ": " + whole.right() + " of " + whole.known() + " letters are right.");
    }

    List<String> remarks() {
        List<String> remarks = new ArrayList<>();
        if (!isLabelled()) {
            remarks.add("The recording does not say what was attended, so there is no accuracy.");
        } else {
            remarks.add(
                    "A single flash is told with an AUC of " + Numerals.decimals(auc, 3) + ", from "
                            + epochs.targetCount() + " targets and " + epochs.otherCount() + " others."
                            + (beatsChance()
                                    ? " The best electrode alone is "
                                            + electrodes.get(0).name() + ", with "
                                            + Numerals.decimals(
                                                    electrodes.get(0).auc(), 3) + "."
                                    : " Chance can do as well: check the electrodes, and that the patient counts the flashes."));
        }
        remarks.add("Stopping when " + Numerals.percent(SURE_AT) + " sure spells " + stoppingEarly.text() + " with "
                + Numerals.decimals(stoppingEarly.repetitions(), 1) + " repetitions a letter in place of "
                + Numerals.decimals(whole().repetitions(), 1)
                + (Double.isFinite(stoppingEarly.bitsPerMinute())
                        ? ", which is " + Numerals.decimals(stoppingEarly.bitsPerMinute(), 1) + " bits a minute."
                        : "."));
        if (epochs.lost() > 0) {
            remarks.add("Flashes that do not count: " + epochs.lost() + ".");
        }
        if (Arrays.stream(whole().cells()).anyMatch(cell -> cell == Evidence.NO_CELL)) {
            remarks.add(Spelled.UNDECIDED + " stands for a letter of which too few flashes count.");
        }
        int brokenOff = epochs.trials().size() - epochs.finishedTrials().size();
        if (brokenOff > 0) {
            remarks.add("Letters that were broken off or lie mostly outside --span, and are not spelled: " + brokenOff
                    + ".");
        }
        if (leftOut) {
            remarks.add("Each flash was scored by a classifier trained without its part of the recording.");
        }
        return remarks;
    }

    private boolean beatsChance() {
        double targets = epochs.targetCount();
        double others = epochs.otherCount();
        return auc - 0.5 > CHANCE_ERRORS * Math.sqrt((targets + others + 1) / (12 * targets * others));
    }

    private String expected() {
        StringBuilder text = new StringBuilder();
        for (FlashEpochs.Trial trial : epochs.finishedTrials()) {
            if (trial.letter().wanted() < 0) {
                text.append(Spelled.UNDECIDED);
            } else {
                trial.source().whole().matrix().type(trial.letter().wanted(), false, text);
            }
        }
        return text.toString();
    }

    private Map<String, @Nullable Object> numbers(boolean simulated) {
        Map<String, @Nullable Object> numbers = numbersOf(whole());
        numbers.put("auc", Numerals.orNull(auc));
        numbers.put("expectedText", whole().known() == 0 ? null : expected());
        numbers.put(
                "selections",
                Arrays.stream(whole().cells())
                        .filter(cell -> cell != Evidence.NO_CELL)
                        .mapToObj(cell -> cell + 1)
                        .toList());
        numbers.put("kind", SpellerModel.KIND);
        numbers.put("method", model.provenance().method());
        numbers.put("simulated", simulated);
        numbers.put("crossValidated", leftOut);
        numbers.put(
                "numbering", epochs.trials().get(0).source().whole().numbering().spelling());
        numbers.put("letters", epochs.finishedTrials().size());
        numbers.put("countedFlashes", epochs.rows().length);
        numbers.put("lostFlashes", epochs.lost());
        numbers.put(
                "features",
                Arrays.stream(model.discriminant().weights())
                        .filter(weight -> weight != 0)
                        .count());
        numbers.put("stoppingEarly", numbersOf(stoppingEarly));
        numbers.put(
                "byRepetitions",
                byRepetitions.stream().map(SpellerResults::numbersOf).toList());
        numbers.put(
                "byChannel",
                electrodes.stream().map(SpellerResults::numbersOfElectrode).toList());
        return numbers;
    }

    private static Map<String, @Nullable Object> numbersOfElectrode(Electrode electrode) {
        Map<String, @Nullable Object> numbers = new LinkedHashMap<>();
        numbers.put("channel", electrode.name());
        numbers.put("auc", Numerals.orNull(electrode.auc()));
        numbers.put("accuracy", Numerals.orNull(electrode.spelled().accuracy()));
        return numbers;
    }

    private static Map<String, @Nullable Object> numbersOf(Spelled spelled) {
        Map<String, @Nullable Object> numbers = new LinkedHashMap<>();
        numbers.put("text", spelled.text());
        numbers.put("accuracy", Numerals.orNull(spelled.accuracy()));
        numbers.put("repetitions", spelled.repetitions());
        numbers.put("bitsPerMinute", Numerals.orNull(spelled.bitsPerMinute()));
        return numbers;
    }
}
