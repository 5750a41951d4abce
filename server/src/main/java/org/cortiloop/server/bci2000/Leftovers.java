package org.cortiloop.server.bci2000;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.cortiloop.drivers.bci2000.Parameter;
import org.cortiloop.drivers.parsing.Numbers;

/** Looks among what an import did not use for anything that would have changed BCI2000's output. */
final class Leftovers {
    private static final String CHAIN = "SignalProcessingFilterChain";
    private static final String MAY_DIFFER =
            " is not known here, and is left out. If it had an effect, the replay differs.";
    /** Those that we know and the task at hand leaves idle, those of displays, and the source's in old files. */
    private static final Pattern IDLE = Pattern.compile(
            "(?i)SpatialFilter(CAROutput|MissingChannels)?|WindowLength|Detrend"
                    + "|WindowFunction|ModelOrder|OutputType|(First|Last)BinCenter|BinWidth|EvaluationsPerBin|SpectralEstimator"
                    + "|Classifier|LPTimeConstant|Expressions|St(art|op)RunExpression|Normalizer(Offsets|Gains)|Adaptation"
                    + "|Buffer(Conditions|Length)|UpdateTrigger|EpochLength|EpochsToAverage|SingleEpochMode|TargetERPChannel"
                    + "|OnsetExpression|ERP(Min|Max)DispVal|Visualize.*|NumberOfThreads|SourceCh(Gain|Offset|TimeOffset)");

    private static final Pattern OF_ONE_FILTER =
            Pattern.compile("(?i).*(Filter|Estimator|Spectrum|Classifier|Normalizer|Task)/[^/]+");

    /** Those that stand around the signal processing. Amplifiers and file writers are told by their position. */
    private static final Pattern STANDARD_AROUND = Pattern.compile(
            "(?i)(Source|Notch|Alignment|Transmission|Keystroke)Filter|Connector(In|Out)put|CursorFeedbackTask|P3SpellerTask");

    private Leftovers() {}

    /** Refuses a filter that is not ours or is out of its place, before its parameters are missed. */
    static void checkChain(SetUp setUp, Bci2000Application task) {
        Parameter chain = setUp.peek(CHAIN);
        Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (int row = 0; row < chain.rows().size(); row++) {
            String filter = chain.value(row, 0);
            if (task.stageOf(filter) < 0) {
                throw setUp.refusal(
                        CHAIN,
                        "holds the filter " + Numbers.quote(filter) + ", which the " + task.paradigm
                                + " paradigm does not have; only BCI2000's standard chains can be imported.");
            }
            if (!seen.add(filter) || (row > 0 && task.stageOf(filter) < task.stageOf(chain.value(row - 1, 0)))) {
                throw setUp.refusal(
                        CHAIN,
                        "has " + filter + " after " + chain.value(row - 1, 0)
                                + "; only BCI2000's standard chains can be imported, with each filter once and in its place.");
            }
            if (task == Bci2000Application.SPELLER && filter.equalsIgnoreCase("Normalizer")) {
                requireIdleNormalizer(setUp);
            }
        }
    }

    static void check(SetUp setUp) {
        List<String> unknown = new ArrayList<>();
        for (String name : setUp.unused()) {
            String last = name.substring(name.lastIndexOf('/') + 1);
            String section = setUp.originOf(name).orElseThrow().section();
            if (OF_ONE_FILTER.matcher(name).matches()
                    && setUp.wasAsked(last)
                    && !setUp.peek(name).values().equals(setUp.peek(last).values())) {
                throw setUp.refusal(
                        name, "sets " + last + " for one filter alone, which is not supported; call it " + last + ".");
            }
            if (section.matches("(?i)Filtering(:.*)?") && !IDLE.matcher(last).matches()) {
                unknown.add(name);
            }
        }
        if (!unknown.isEmpty()) {
            refuseUnknown(setUp, unknown);
        }
        checkChainAround(setUp, "SignalSourceFilterChain");
        checkChainAround(setUp, "ApplicationFilterChain");
    }

    /** What the replayed run had among its standard filters is only noted, since the replay shows whether it mattered. */
    private static void refuseUnknown(SetUp setUp, List<String> names) {
        for (String name : names) {
            if (setUp.recorded(CHAIN).values().isEmpty() || !setUp.peek(name).equals(setUp.recorded(name))) {
                throw setUp.refusal(name, "is a filter's setting that is not known here" + remedy(names));
            }
            setUp.note(name + MAY_DIFFER);
        }
    }

    /** A module that a lab has built itself may have the usual parameters, and yet do something else. */
    private static void checkChainAround(SetUp setUp, String name) {
        Parameter chain = setUp.peek(name);
        for (int row = 0; row < chain.rows().size(); row++) {
            String filter = chain.value(row, 0);
            if (!chain.value(row, 1).matches("[01]")
                    && !STANDARD_AROUND.matcher(filter).matches()) {
                setUp.refuseLive(
                        name, "holds " + Numbers.quote(filter) + ", which is not known here" + remedy(List.of(name)));
                setUp.note(Numbers.quote(filter) + " in " + name + MAY_DIFFER);
            }
        }
    }

    private static String remedy(List<String> names) {
        return ", and could change the output; if it does not, use 'import-prm --ignore " + String.join(",", names)
                + "'.";
    }

    private static void requireIdleNormalizer(SetUp setUp) {
        for (String name : List.of("Adaptation", "NormalizerGains")) {
            double idle = name.equals("Adaptation") ? 0 : 1;
            if (setUp.numbers(name).stream().anyMatch(value -> value != idle)) {
                throw setUp.refusal(
                        name,
                        "changes the speller's scores, which is not supported; put it into the Classifier's weights.");
            }
        }
    }
}
