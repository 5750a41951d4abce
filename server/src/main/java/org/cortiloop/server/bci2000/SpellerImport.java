package org.cortiloop.server.bci2000;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.cortiloop.drivers.bci2000.Parameter;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.StepClock;

/** A P300 speller's set-up, as the keys of the {@code p300-speller} paradigm. */
final class SpellerImport {
    private static final String CELLS = "TargetDefinitions";
    private static final String MODE = "InterpretMode";
    private static final int NO_CLASSIFYING = 0, FREE = 1, COPY = 2;
    private static final int MAX_SIDE = 32;
    private static final int ICON_COLUMN = 3;
    private static final Pattern COMMAND = Pattern.compile("<[^<>]+>");
    private static final Pattern KNOWN_COMMAND = Pattern.compile("(?i)<(BS|DW|END)>");
    private static final Pattern CHANGE_OF_MENU = Pattern.compile("(?i)<(GOTO|GTO|BACK|BK)");

    private final SetUp setUp;
    private final int menu;
    private final int mode;
    private final int repetitions;
    private final boolean classifies;

    private SpellerImport(SetUp setUp) {
        this.setUp = setUp;
        menu = setUp.whole("FirstActiveMenu", 1, 1, 1000) - 1;
        mode = setUp.whole(MODE, NO_CLASSIFYING, NO_CLASSIFYING, COPY);
        repetitions = setUp.whole("NumberOfSequences", 15, 1, 1000);
        classifies = mode == FREE || (mode == COPY && setUp.has(ClassifierRow.NAME));
    }

    static void addTo(DraftSection protocol, SetUp setUp, SpatialImport spatial) {
        SpellerImport speller = new SpellerImport(setUp);
        speller.refuseWhatIsMissingHere();
        DraftSection classifier = speller.classifies ? speller.classifier(spatial) : new DraftSection();
        if (!speller.classifies) {
            setUp.note((speller.mode == NO_CLASSIFYING ? "InterpretMode is 0" : "There is no Classifier")
                    + ", so this is a calibration, and selects nothing; 'train p300' makes a model of it.");
        }
        // A calibration only records, so no filter changes what it gives.
        protocol.put("signal", speller.classifies ? SourceFilters.signalOf(setUp, spatial) : spatial.signal())
                .put("speller", speller.spelling())
                .put("flashes", speller.flashes())
                .put("classifier", classifier);
    }

    private void refuseWhatIsMissingHere() {
        String onset = setUp.text("OnsetExpression", "StimulusBegin>0").replaceAll("[\\s()]", "");
        if (!onset.matches("(?i)StimulusBegin(>0|==1|!=0)?")) {
            throw setUp.refusal(
                    "OnsetExpression",
                    "starts epochs elsewhere than at the flash, which is not supported;"
                            + " set it to StimulusBegin>0.");
        }
        if (!setUp.text("EarlyOffsetExpression", "").isBlank()) {
            setUp.refuseLive("EarlyOffsetExpression", "ends flashes early, which is not supported; empty it.");
        }
        if (setUp.isOn("AudioStimuliOn")) {
            setUp.refuseLive(
                    "AudioStimuliOn", "is 1, and this speller plays no sounds; set it to 0, and calibrate again.");
        }
        if (!setUp.peek("DestinationAddress").value(0).isEmpty()) {
            setUp.noteLive("Nothing is sent to DestinationAddress; feedback.udp sends each step, with the text.");
        }
        if (!setUp.peek("TextResult").value(0).isEmpty()) {
            setUp.noteLive("TextResult is left out, so spelling begins with no text.");
        }
    }

    private DraftSection spelling() {
        String text = mode == FREE ? "" : setUp.text("TextToSpell", "");
        if (mode != FREE && text.isEmpty()) {
            setUp.refuseLive("TextToSpell", "is empty, and only an InterpretMode of 1 can do without; fill it in.");
        }
        DraftSection speller =
                new DraftSection().put("mode", text.isEmpty() ? "free" : "copy").put("text", text, "");
        addMatrix(speller);
        double evidence = setUp.number("MinimumEvidence", 0);
        // Single epochs are added up there, where ours are averaged.
        double scale = classifies && setUp.isOn("SingleEpochMode") ? (double) epochsToAverage() / repetitions : 1;
        return speller.put("repetitions", repetitions)
                .put("minimumEvidence", Math.max(0, evidence * scale), 0.0)
                .put("accumulateEvidence", setUp.isOn("AccumulateEvidence"), false)
                .put("leadInS", setUp.wholeBlocksS("PreRunDuration", "1"))
                .put("beforeS", setUp.wholeBlocksS("PreSequenceDuration", "2s"))
                .put("afterS", setUp.wholeBlocksS("PostSequenceDuration", "2s"));
    }

    private void addMatrix(DraftSection speller) {
        int rows = side("NumMatrixRows");
        int columns = side("NumMatrixColumns");
        Parameter cells = cells();
        Set<String> unsupported = new LinkedHashSet<>();
        if (cells.rows().size() < rows * columns || cells.columns().size() < 2) {
            throw setUp.refusal(
                    CELLS,
                    "needs a shown and an entered text for each of the " + rows + " by " + columns
                            + " cells of NumMatrixRows and NumMatrixColumns; correct one of them.");
        }
        List<List<String>> matrix = new ArrayList<>();
        Map<String, String> types = new LinkedHashMap<>();
        for (int cell = 0; cell < rows * columns; cell++) {
            String entry = entry(cells.value(cell, 1), unsupported);
            String label = cells.value(cell, 0);
            if (!cells.value(cell, ICON_COLUMN).isEmpty()) {
                setUp.noteLive("The icons of TargetDefinitions are not shown; their cells show text.");
                label = label.isBlank() ? entry : label;
            }
            if (cell % columns == 0) {
                matrix.add(new ArrayList<>());
            }
            // A row of one item would be split, and a lone underscore would type a blank.
            matrix.get(cell / columns).add(columns == 1 ? label.replace(' ', '_') + " " : label);
            if (!entry.equals(label.equals("_") ? " " : label) || (columns == 1 && label.contains(" "))) {
                types.put("#" + (cell + 1), entry);
            }
        }
        if (!unsupported.isEmpty()) {
            setUp.refuseLive(
                    CELLS,
                    "enters " + Words.list(unsupported)
                            + ", and of the commands only <BS>, <DW> and <END>, each alone, are supported; change those cells.");
            setUp.note("Commands other than <BS>, <DW> and <END> are not carried out, so the text may differ.");
        }
        speller.put("matrix", matrix).put("types", types, Map.of());
    }

    private Parameter cells() {
        if (!setUp.has(CELLS)) {
            throw setUp.refusal(CELLS, "is missing; name the speller's parameter file as well.");
        }
        Parameter all = setUp.get(CELLS);
        if (!all.isNested(0)) {
            return all;
        }
        if (!all.isNested(menu)) {
            throw setUp.refusal(
                    "FirstActiveMenu", "is " + (menu + 1) + ", and TargetDefinitions has no such menu; correct it.");
        }
        Parameter first = all.nested(menu);
        if (all.isNested(1)
                && first.values().stream()
                        .anyMatch(value -> CHANGE_OF_MENU.matcher(value).find())) {
            throw setUp.refusal(
                    CELLS,
                    "has " + all.values().size() + " menus that lead to each other, and this speller has one matrix;"
                            + " keep one menu, with no commands in it but <BS>, <DW> and <END>.");
        }
        return first;
    }

    /** What a cell types here. One with a command that cannot be carried out is added to {@code unsupported}. */
    private static String entry(String written, Set<String> unsupported) {
        if (!COMMAND.matcher(written).find() || KNOWN_COMMAND.matcher(written).matches()) {
            return written;
        }
        unsupported.add(Numbers.quote(written));
        return COMMAND.matcher(written).replaceAll("");
    }

    private int side(String name) {
        List<String> perMenu = setUp.get(name).values();
        return perMenu.isEmpty() ? 6 : setUp.whole(name, perMenu.get(Math.min(menu, perMenu.size() - 1)), 1, MAX_SIDE);
    }

    private DraftSection flashes() {
        double leastMs = SetUp.readable(1000 * setUp.wholeBlocksS("ISIMinDuration", "80ms"));
        double mostMs = SetUp.readable(1000 * setUp.wholeBlocksS("ISIMaxDuration", "80ms"));
        double durationMs = Math.max(
                setUp.hasBlocks() ? setUp.blockMs() : 0, 1000 * setUp.wholeBlocksS("StimulusDuration", "40ms"));
        ReplayedRecording replayed = setUp.replayed();
        return new DraftSection()
                .put("durationMs", SetUp.readable(durationMs))
                .put("gapMs", leastMs == mostMs ? List.of(leastMs) : List.of(leastMs, mostMs))
                .put("marker", replayed != null && replayed.header() != null ? "StimulusCode=" : null);
    }

    private int epochsToAverage() {
        int epochs = setUp.whole("EpochsToAverage", 1, 1, 1000);
        if (epochs > repetitions) {
            throw setUp.refusal(
                    "EpochsToAverage", "is above NumberOfSequences, so no average would be finished; lower it.");
        }
        return epochs;
    }

    private DraftSection classifier(SpatialImport spatial) {
        List<ClassifierRow> rows = ClassifierRow.allOf(setUp, spatial, Integer.MAX_VALUE);
        double rateHz = setUp.rateHz();
        if (Double.isNaN(rateHz)) {
            throw setUp.refusal(
                    "SamplingRate",
                    "is missing, and the Classifier weighs single samples;"
                            + " name the amplifier's parameter file as well.");
        }
        double epochS = setUp.seconds("EpochLength", "500ms");
        int samples = (int) Math.min(Integer.MAX_VALUE, StepClock.samplesCovering(epochS, rateHz));
        // A cell's evidence is the sum over all outputs, so they are one.
        Map<String, Map<Integer, Double>> byChannel = new LinkedHashMap<>();
        rows.stream()
                .filter(ClassifierRow::counts)
                .forEach(row -> byChannel
                        .computeIfAbsent(row.channel(), any -> new TreeMap<>())
                        .merge(row.index(setUp, "s", 0, 1 / rateHz, samples), row.weight(), Double::sum));
        List<Map<String, Object>> weights = new ArrayList<>();
        byChannel.forEach((channel, bySample) -> addRuns(channel, bySample, weights));
        return new DraftSection()
                .put("epochMs", SetUp.readable(1000 * epochS))
                .put("epochsToAverage", setUp.isOn("SingleEpochMode") ? null : epochsToAverage())
                .put("weights", weights);
    }

    /** Successive samples of one weight become one entry. */
    private static void addRuns(String channel, Map<Integer, Double> bySample, List<Map<String, Object>> weights) {
        bySample.forEach((sample, weight) -> {
            if (!weight.equals(bySample.get(sample - 1))) {
                int length = 1;
                while (weight.equals(bySample.get(sample + length))) {
                    length++;
                }
                weights.add(new DraftSection()
                        .put("channel", channel)
                        .put("sample", sample)
                        .put("samples", length, 1)
                        .put("weight", weight)
                        .map());
            }
        });
    }
}
