package org.cortiloop.dsp.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import org.cortiloop.dsp.input.InputException;

/**
 * A compiled formula such as {@code Feedback && TargetCode == 2}. Anything but 0 is true. It gives the same bits on every
 * machine.
 */
public interface Expression {
    /** The value, for variables that stand at the places that the compiler was told. */
    double of(double[] variables);

    /**
     * Compiles a formula; an empty one is 0. Throws {@link InputException} if it is malformed.
     *
     * @param placeOf finds a variable by its name, or throws. {@code Signal(2,1)} is such a name, too
     */
    static Expression compile(String text, ToIntFunction<String> placeOf) {
        return new Parser(text, placeOf).parse();
    }

    /** The value of a formula that has no variables. Throws {@link InputException} if it is malformed or has some. */
    static double constant(String text) {
        return compile(text, name -> {
                    throw InputException.forValue(name, "'" + name + "' is no number.");
                })
                .of(new double[0]);
    }

    /** The variables that a formula names, in their order. Throws {@link InputException} if it is malformed. */
    static List<String> variablesOf(String text) {
        List<String> names = new ArrayList<>();
        compile(text, name -> names.add(name) ? 0 : -1);
        return names;
    }
}
