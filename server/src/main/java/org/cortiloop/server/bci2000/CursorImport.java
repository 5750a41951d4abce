package org.cortiloop.server.bci2000;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cortiloop.drivers.bci2000.Parameter;
import org.jspecify.annotations.Nullable;

/** An SMR or cursor set-up, as the keys of the {@code cursor} paradigm. */
final class CursorImport {
    private static final String TARGETS = "Targets";
    private static final int MAX_TARGETS = 255;
    /** In a run of 2012 the cursor hit with its corners, and in one of 2023 it did not. */
    private static final int SQUARE_CURSOR_UNTIL = 2014;

    private CursorImport() {}

    static void addTo(DraftSection protocol, SetUp setUp, SpatialImport spatial) {
        List<ClassifierRow> rows = ClassifierRow.allOf(setUp, spatial, ControlImport.AXES.size());
        SpectrumImport spectrum = new SpectrumImport(setUp, rows);
        int outputs = rows.stream().mapToInt(ClassifierRow::output).max().orElseThrow();
        protocol.put("bci2000StartUp", true)
                .put("signal", SourceFilters.signalOf(setUp, spatial))
                .put("features", spectrum.features())
                .put("control", ControlImport.of(setUp, spectrum, outputs))
                .put("cursor", cursor(setUp));
        boolean anyTarget = setUp.isOn("TestAllTargets");
        List<Integer> sequence = setUp.get("TargetSequence").values().stream()
                .map(value -> setUp.whole("TargetSequence", value, 1, MAX_TARGETS))
                .toList();
        protocol.put("targets", targets(setUp, sequence, anyTarget))
                .put(
                        "trials",
                        trials(setUp).put("sequence", sequence, List.of()).put("anyTarget", anyTarget, false));
    }

    private static DraftSection cursor(SetUp setUp) {
        double travelS = setUp.seconds("FeedbackDuration", "3s");
        if (travelS == 0) {
            throw setUp.refusal("FeedbackDuration", "is 0, which would make the cursor infinitely fast; raise it.");
        }
        return new DraftSection()
                .put("start", setUp.has("CursorPos") ? setUp.numbers("CursorPos") : null)
                .put("width", setUp.number("CursorWidth", 10))
                .put(
                        "shape",
                        setUp.versionYear().orElse(Integer.MAX_VALUE) <= SQUARE_CURSOR_UNTIL ? "square" : "round",
                        "round")
                .put("travelS", SetUp.readable(travelS));
    }

    private static @Nullable List<Map<String, Object>> targets(SetUp setUp, List<Integer> sequence, boolean anyTarget) {
        int cued = Math.max(
                setUp.whole("NumberTargets", 2, 1, MAX_TARGETS),
                sequence.stream().mapToInt(Integer::intValue).max().orElse(0));
        if (!setUp.has(TARGETS) && cued == 2) {
            setUp.noteLive("Targets is missing, so there is one at the top and one at the bottom.");
            return null;
        }
        Parameter matrix = setUp.get(TARGETS);
        if (matrix.rows().size() < cued || matrix.columns().size() < 2 * ControlImport.AXES.size()) {
            throw setUp.refusal(
                    TARGETS,
                    "needs three places and three widths for each of the " + cued
                            + " targets that NumberTargets or TargetSequence asks for; correct one of them.");
        }
        List<Map<String, Object>> targets = new ArrayList<>();
        for (int row = 0; row < (anyTarget ? matrix.rows().size() : cued); row++) {
            targets.add(new DraftSection()
                    .put("at", three(setUp, matrix, row, 0))
                    .put("size", three(setUp, matrix, row, ControlImport.AXES.size()))
                    .put("cued", row < cued, true)
                    .map());
        }
        return targets;
    }

    private static List<Double> three(SetUp setUp, Parameter matrix, int row, int firstColumn) {
        return IntStream.range(firstColumn, firstColumn + ControlImport.AXES.size())
                .mapToObj(column -> setUp.quantity(TARGETS, matrix.value(row, column), ""))
                .toList();
    }

    private static DraftSection trials(SetUp setUp) {
        boolean counted = setUp.isSet("NumberOfTrials");
        if (counted && setUp.isSet("MinRunLength")) {
            setUp.refuseLive("NumberOfTrials", "and MinRunLength both end a run; empty one of them.");
        }
        boolean limited = !setUp.has("MaxFeedbackDuration") || setUp.isSet("MaxFeedbackDuration");
        if (!limited) {
            setUp.refuseLive("MaxFeedbackDuration", "is empty; give the time after which a trial counts as missed.");
        }
        return new DraftSection()
                .put("count", counted ? setUp.whole("NumberOfTrials", 0, 1, 1_000_000) : null)
                .put("minRunS", !counted && setUp.isSet("MinRunLength") ? setUp.wholeBlocksS("MinRunLength", "") : null)
                .put("leadInS", setUp.wholeBlocksS("PreRunDuration", "2s"))
                .put("targetS", setUp.wholeBlocksS("PreFeedbackDuration", "2s"))
                .put("maxMoveS", limited ? setUp.wholeBlocksS("MaxFeedbackDuration", "3s") : null)
                .put("resultS", setUp.wholeBlocksS("PostFeedbackDuration", "1s"))
                .put("restS", setUp.wholeBlocksS("ITIDuration", "1s"));
    }
}
