package org.cortiloop.server.bci2000;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.cortiloop.drivers.bci2000.Parameter;
import org.cortiloop.dsp.expression.Expression;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.paradigm.cursor.CursorType;

/** The classifier's outputs, the low-pass and the normaliser, as a {@code control} section. */
final class ControlImport {
    static final List<String> AXES = List.of("x", "y", "z");

    private static final String CONDITIONS = "BufferConditions";
    private static final List<String> USUAL_CONDITIONS =
            List.of("(Feedback)&&(TargetCode==1)", "(Feedback)&&(TargetCode==2)");

    private final SetUp setUp;
    private final Set<String> furtherStates = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    private boolean adapts;

    private ControlImport(SetUp setUp) {
        this.setUp = setUp;
    }

    static DraftSection of(SetUp setUp, SpectrumImport spectrum, int outputs) {
        return new ControlImport(setUp).control(spectrum, outputs);
    }

    private DraftSection control(SpectrumImport spectrum, int outputs) {
        for (String name : List.of("Expressions", "StartRunExpression", "StopRunExpression")) {
            List<String> cells = setUp.get(name).values();
            // An empty cell of the matrix is a signal of 0.
            if (name.equals("Expressions")
                    ? !cells.isEmpty()
                    : !String.join("", cells).isBlank()) {
                throw setUp.refusal(
                        name,
                        "is filled in, and the ExpressionFilter is not supported; empty it, and put"
                                + " what is linear in it into the Classifier.");
            }
        }
        if (outputs > AXES.size()) {
            setUp.note("The Classifier's outputs beyond the third move no cursor, and are left out.");
        }
        DraftSection axes = new DraftSection();
        for (int output = 1; output <= Math.min(outputs, AXES.size()); output++) {
            axes.put(AXES.get(output - 1), axis(spectrum.weightsOf(output), output));
        }
        DraftSection control =
                new DraftSection().put("smoothingMs", SetUp.readable(1000 * setUp.seconds("LPTimeConstant", "0")));
        if (adapts) {
            double bufferS = setUp.wholeBlocksS("BufferLength", "9s");
            if (bufferS == 0) {
                throw setUp.refusal("BufferLength", "is shorter than a block; raise it.");
            }
            control.put("bufferS", bufferS)
                    .put("updateWhen", checked("UpdateTrigger", setUp.text("UpdateTrigger", "(Feedback==0)")))
                    .put("states", List.copyOf(furtherStates), List.of());
        }
        axes.map().forEach(control::put);
        return control;
    }

    /** Empty for a signal that is always 0. */
    private DraftSection axis(Map<String, List<Double>> weights, int output) {
        double offset = perOutput("NormalizerOffsets", output, 0);
        double gain = perOutput("NormalizerGains", output, 1);
        String mode = setUp.get("Adaptation").value(output - 1);
        int adaptation = mode.isEmpty() ? 0 : setUp.whole("Adaptation", mode, 0, 2);
        List<String> buffers = adaptation == 0 ? List.of() : conditionsOf(output);
        if (weights.isEmpty() && offset * gain == 0 && (buffers.isEmpty() || offset == 0)) {
            return new DraftSection();
        }
        if (adaptation > 0 && buffers.isEmpty()) {
            setUp.note("BufferConditions has nothing in column " + output + ", so that signal never adapts.");
        }
        adapts |= !buffers.isEmpty();
        return new DraftSection()
                .put("weights", weights)
                .put("offset", offset)
                .put("gain", gain)
                .put("adapt", buffers.isEmpty() ? "none" : adaptation == 1 ? "offset" : "offset-and-gain")
                .put("buffers", buffers, List.of());
    }

    private double perOutput(String name, int output, double fallback) {
        if (setUp.has(name) && setUp.get(name).values().size() < output) {
            throw setUp.refusal(name, "has no entry for the Classifier's output " + output + "; add one.");
        }
        return setUp.has(name) ? setUp.quantity(name, setUp.get(name).value(output - 1), "") : fallback;
    }

    private List<String> conditionsOf(int output) {
        if (!setUp.has(CONDITIONS)) {
            return output == 1 ? USUAL_CONDITIONS : List.of();
        }
        Parameter matrix = setUp.get(CONDITIONS);
        return IntStream.range(0, matrix.rows().size())
                .mapToObj(row -> matrix.value(row, output - 1))
                .filter(condition -> !condition.matches("\\s*0?\\s*"))
                .map(condition -> checked(CONDITIONS, condition))
                .toList();
    }

    private String checked(String parameter, String condition) {
        List<String> names;
        try {
            names = Expression.variablesOf(condition);
        } catch (InputException e) {
            throw setUp.refusal(parameter, "cannot be used. " + Words.reason(e));
        }
        ReplayedRecording replayed = setUp.replayed();
        for (String name :
                names.stream().filter(name -> !CursorType.hasState(name)).toList()) {
            boolean given = replayed == null
                    ? ConnectorImport.admits(setUp, name)
                    : replayed.givesState().test(name);
            if (!given || name.contains("(")) {
                throw setUp.refusal(
                        parameter,
                        "depends on " + name + ", which "
                                + (replayed == null
                                        ? "the cursor task does not have; take it out, or admit it in ConnectorInputFilter."
                                        : "the recording's markers do not give; take it out."));
            }
            furtherStates.add(name);
        }
        return condition;
    }
}
