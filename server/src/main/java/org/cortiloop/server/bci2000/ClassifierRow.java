package org.cortiloop.server.bci2000;

import java.util.ArrayList;
import java.util.List;
import org.cortiloop.drivers.bci2000.Parameter;
import org.cortiloop.drivers.bci2000.Quantity;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/**
 * One weight of the {@code Classifier} matrix.
 *
 * @param channel as the protocol names it; empty where the row adds nothing
 * @param element as it is written: a number from 1, or a quantity
 * @param output from 1
 */
record ClassifierRow(String channel, String element, int output, double weight) {
    static final String NAME = "Classifier";

    private static final int COLUMNS = 4;

    /** Throws {@link InputException} if there are no rows that add anything. */
    static List<ClassifierRow> allOf(SetUp setUp, SpatialImport spatial, int lastOutput) {
        Parameter matrix = setUp.get(NAME);
        if (!setUp.has(NAME)) {
            throw setUp.refusal(NAME, "is missing; name the parameter file that holds it as well.");
        }
        if (matrix.columns().size() != COLUMNS) {
            throw setUp.refusal(
                    NAME,
                    "has " + matrix.columns().size()
                            + " columns, and needs four: channel, element, output and weight.");
        }
        List<ClassifierRow> rows = new ArrayList<>();
        for (int row = 0; row < matrix.rows().size(); row++) {
            int output = setUp.whole(NAME, matrix.value(row, 2), 1, 1 << 16);
            double weight = setUp.quantity(NAME, matrix.value(row, 3), "");
            String channel = weight == 0 || output > lastOutput
                    ? ""
                    : spatial.channel(matrix.value(row, 0)).orElse("");
            rows.add(new ClassifierRow(channel, matrix.value(row, 1), output, weight));
        }
        if (rows.stream().noneMatch(ClassifierRow::counts)) {
            throw setUp.refusal(NAME, "gives no weight to any signal; fill it in.");
        }
        return rows;
    }

    boolean counts() {
        return !channel.isEmpty();
    }

    boolean hasUnit() {
        return Quantity.of(element)
                .filter(quantity -> !quantity.unit().isEmpty())
                .isPresent();
    }

    /** The element, from 0, on an axis in {@code Hz} or {@code s} that has so many, at these places. */
    int index(SetUp setUp, String symbol, double first, double spacing, int count) {
        double number = setUp.quantity(NAME, element, symbol);
        double exact = hasUnit() ? (number - first) / spacing : number - 1;
        double index = Math.floor(exact + 0.5);
        if (index < 0 || index >= count) {
            throw setUp.refusal(
                    NAME,
                    "asks for the element " + Numbers.quote(element) + ", and there are " + count
                            + ", from " + Words.number(first) + " to " + Words.number(first + (count - 1) * spacing)
                            + " " + symbol
                            + "; correct it.");
        }
        if (symbol.equals("Hz") && Math.abs(exact - index) > 1e-6) {
            setUp.note("The Classifier's " + element + " is the bin around " + Words.number(first + index * spacing)
                    + " Hz.");
        }
        return (int) index;
    }
}
