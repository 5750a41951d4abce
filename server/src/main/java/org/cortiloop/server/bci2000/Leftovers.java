package org.cortiloop.server.bci2000;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.cortiloop.drivers.bci2000.Parameter;
import org.cortiloop.drivers.parsing.Numbers;

/** Looks among what an import did not use for anything that would have changed BCI2000's output. */
final class Leftovers {
    private static final String CHAIN = "SignalProcessingFilterChain";
    /** Those of the filters that we know, which the task at hand or another setting leaves idle, and those of displays. */
    private static final Pattern IDLE =
            Pattern.compile("(?i)SpatialFilter(CAROutput|MissingChannels)?|WindowLength|Detrend"
                    + "|WindowFunction|ModelOrder|OutputType|(First|Last)BinCenter|BinWidth|EvaluationsPerBin|SpectralEstimator"
                    + "|Classifier|LPTimeConstant|Expressions|St(art|op)RunExpression|Normalizer(Offsets|Gains)|Adaptation"
                    + "|Buffer(Conditions|Length)|UpdateTrigger|EpochLength|EpochsToAverage|SingleEpochMode|TargetERPChannel"
                    + "|OnsetExpression|ERP(Min|Max)DispVal|Visualize.*|NumberOfThreads");

    private static final Pattern OF_ONE_FILTER =
            Pattern.compile("(?i).*(Filter|Estimator|Spectrum|Classifier|Normalizer|Task)/[^/]+");

    private Leftovers() {}

    /** Refuses a filter that is not ours or is out of its place, before its parameters are missed. */
    static void checkChain(SetUp setUp, Task task) {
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
            if (task == Task.SPELLER && filter.equalsIgnoreCase("Normalizer")) {
                requireIdleNormalizer(setUp);
            }
        }
    }

    static void check(SetUp setUp) {
        for (String name : setUp.unused()) {
            String last = name.substring(name.lastIndexOf('/') + 1);
            String section = setUp.originOf(name).orElseThrow().section();
            if (OF_ONE_FILTER.matcher(name).matches()
                    && setUp.wasAsked(last)
                    && !setUp.peek(name).values().equals(setUp.peek(last).values())) {
                throw setUp.refusal(
                        name, "sets " + last + " for one filter alone, which is not supported; call it " + last + ".");
            }
            if (!section.matches("(?i)Filtering(:.*)?") || IDLE.matcher(last).matches()) {
                continue;
            }
            if (setUp.loadedAt(CHAIN) != setUp.loadedAt(name)) {
                throw setUp.refusal(
                        name,
                        "belongs to a filter that is not supported, and could change the output;"
                                + " if it does not, leave it out with 'import-prm --ignore " + name + "'.");
            }
            setUp.note(name + " is not known here. It is ignored, since the file lists only the standard filters.");
        }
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
