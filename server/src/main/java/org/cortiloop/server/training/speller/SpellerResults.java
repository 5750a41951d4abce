package org.cortiloop.server.training.speller;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.decoders.erp.Evidence;
import org.cortiloop.decoders.erp.SpellerModel;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.plot.Numerals;
import org.cortiloop.server.training.ResultJson;
import org.cortiloop.server.training.ResultWriter;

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
        if (isLabelled() && !beatsChance()) {
            job.warn("The model does no better than chance here.");
        }
        SpellerPage page = new SpellerPage(this);
        ResultWriter.Report report = new ResultWriter.Report("P300 speller", summary(), page::addTo, page::csv);
        return ResultWriter.publish(job, model.provenance().simulated(), numbers(), report.summary(), report);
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

    private String headline() {
        Spelled whole = whole();
        return "Spelled " + whole.text()
                + (whole.known() == 0
                        ? "."
                        : " for " + expected() + ": " + whole.right() + " of " + whole.known() + " letters are right.");
    }

    private List<String> summary() {
        List<String> remarks = new ArrayList<>(List.of(headline()));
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

    private ResultJson numbers() {
        List<Integer> selections = Arrays.stream(whole().cells())
                .filter(cell -> cell != Evidence.NO_CELL)
                .mapToObj(cell -> cell + 1)
                .toList();
        long features = Arrays.stream(model.discriminant().weights())
                .filter(weight -> weight != 0)
                .count();
        return numbersOf(whole())
                .with("auc", auc)
                .with("expectedText", whole().known() == 0 ? null : expected())
                .with("selections", selections)
                .with("kind", SpellerModel.KIND)
                .with("method", model.provenance().method())
                .with("crossValidated", leftOut)
                .with("numbering", epochs.first().whole().numbering().spelling())
                .with("letters", epochs.finishedTrials().size())
                .with("countedFlashes", epochs.rowCount())
                .with("lostFlashes", epochs.lost())
                .with("features", features)
                .with("stoppingEarly", numbersOf(stoppingEarly))
                .with(
                        "byRepetitions",
                        byRepetitions.stream().map(SpellerResults::numbersOf).toList())
                .with(
                        "byChannel",
                        electrodes.stream()
                                .map(SpellerResults::numbersOfElectrode)
                                .toList());
    }

    private static ResultJson numbersOfElectrode(Electrode electrode) {
        return new ResultJson()
                .with("channel", electrode.name())
                .with("auc", electrode.auc())
                .with("accuracy", electrode.spelled().accuracy());
    }

    private static ResultJson numbersOf(Spelled spelled) {
        return new ResultJson()
                .with("text", spelled.text())
                .with("accuracy", spelled.accuracy())
                .with("repetitions", spelled.repetitions())
                .with("bitsPerMinute", spelled.bitsPerMinute());
    }
}
