package org.cortiloop.dsp.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.cortiloop.dsp.input.InputException;

/** Descends from the loosest operator to the tightest: {@code ?:}, {@code ||}, {@code &&}, comparisons, sums, products, signs, powers. */
final class Parser {
    private static final int MAX_LENGTH = 8000;
    private static final int MAX_DEPTH = 64;
    private static final Pattern TOKEN = Pattern.compile(
            "\\s*+(0[xX]\\p{XDigit}{1,15}+|(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?|[A-Za-z_]\\w*+|&&|\\|\\||[<>=!~:]=|\\S)");
    private static final int COMPARISONS = 2;
    private static final List<Map<String, DoubleBinaryOperator>> LEVELS = List.of(
            Map.of("||", (a, b) -> truth(a != 0 || b != 0)),
            Map.of("&&", (a, b) -> truth(a != 0 && b != 0)),
            Map.of(
                    "<", (a, b) -> truth(a < b),
                    ">", (a, b) -> truth(a > b),
                    "<=", (a, b) -> truth(a <= b),
                    ">=", (a, b) -> truth(a >= b),
                    "==", (a, b) -> truth(a == b),
                    "!=", (a, b) -> truth(a != b),
                    "~=", (a, b) -> truth(a != b)),
            Map.of("+", (a, b) -> a + b, "-", (a, b) -> a - b),
            Map.of("*", (a, b) -> a * b, "/", (a, b) -> a / b));
    private static final Map<String, DoubleUnaryOperator> OF_ONE = Map.ofEntries(
            Map.entry("abs", Math::abs),
            Map.entry("fabs", Math::abs),
            Map.entry("floor", Math::floor),
            Map.entry("ceil", Math::ceil),
            Map.entry("sqrt", Math::sqrt),
            Map.entry("exp", StrictMath::exp),
            Map.entry("log", StrictMath::log),
            Map.entry("log10", StrictMath::log10),
            Map.entry("sin", StrictMath::sin),
            Map.entry("cos", StrictMath::cos),
            Map.entry("tan", StrictMath::tan),
            Map.entry("asin", StrictMath::asin),
            Map.entry("acos", StrictMath::acos),
            Map.entry("atan", StrictMath::atan),
            Map.entry("sinh", StrictMath::sinh),
            Map.entry("cosh", StrictMath::cosh),
            Map.entry("tanh", StrictMath::tanh));
    private static final Map<String, DoubleBinaryOperator> OF_TWO = Map.of(
            "pow", StrictMath::pow,
            "atan2", StrictMath::atan2,
            "mod", (a, b) -> a % b,
            "fmod", (a, b) -> a % b,
            "bit", (value, position) -> bits(value, position, 1));

    private final String text;
    private final ToIntFunction<String> placeOf;
    private final List<String> tokens;
    private int at;
    private int depth;

    Parser(String text, ToIntFunction<String> placeOf) {
        this.text = text;
        this.placeOf = placeOf;
        if (text.length() > MAX_LENGTH) {
            throw malformed("is longer than " + MAX_LENGTH + " characters");
        }
        tokens = TOKEN.matcher(text.strip())
                .results()
                .map(token -> token.group(1))
                .toList();
    }

    Expression parse() {
        if (tokens.contains(":=") || tokens.contains(";")) {
            throw malformed("has assignments or several statements, which are not supported");
        }
        Expression whole = tokens.isEmpty() ? variables -> 0 : choice();
        if (at < tokens.size()) {
            throw unexpected();
        }
        return whole;
    }

    private Expression choice() {
        descend();
        Expression result = level(0);
        if (take("?")) {
            Expression condition = result;
            Expression yes = choice();
            expect(":");
            Expression no = choice();
            result = variables -> condition.of(variables) != 0 ? yes.of(variables) : no.of(variables);
        }
        depth--;
        return result;
    }

    private Expression level(int level) {
        if (level == LEVELS.size()) {
            return signed();
        }
        Expression result = level(level + 1);
        for (DoubleBinaryOperator next = LEVELS.get(level).get(peek());
                next != null;
                next = LEVELS.get(level).get(peek())) {
            at++;
            result = joined(result, next, level(level + 1));
        }
        return result;
    }

    private Expression signed() {
        descend();
        Expression result;
        if (take("-")) {
            result = applied(value -> -value, signed());
        } else if (take("+")) {
            result = signed();
        } else if (take("!") || take("~")) {
            result = applied(value -> truth(value == 0), signed());
            // BCI2000's manual and C disagree on how far a negation reaches.
            if (LEVELS.stream().skip(COMPARISONS).anyMatch(operators -> operators.containsKey(peek()))) {
                throw malformed("leaves open what its negation covers; add parentheses");
            }
        } else {
            Expression base = operand();
            result = take("^") ? joined(base, StrictMath::pow, signed()) : base;
        }
        depth--;
        return result;
    }

    private Expression operand() {
        if (take("(")) {
            Expression inside = choice();
            expect(")");
            return inside;
        }
        String token = peek();
        if (token.matches("\\.?\\d.*")) {
            at++;
            double number = token.matches("0[xX].*") ? Long.decode(token) : Double.parseDouble(token);
            return variables -> number;
        }
        if (!token.matches("\\w+")) {
            throw unexpected();
        }
        at++;
        if (!take("(")) {
            return variable(token);
        }
        return token.equalsIgnoreCase("Signal") ? signal() : call(token);
    }

    private Expression signal() {
        StringBuilder name = new StringBuilder("Signal(");
        for (String closing : List.of(",", ")")) {
            if (!peek().matches("\\d+")) {
                throw malformed("needs plain numbers in Signal(channel,element)");
            }
            name.append(tokens.get(at++)).append(closing);
            expect(closing);
        }
        return variable(name.toString());
    }

    private Expression variable(String name) {
        int place = placeOf.applyAsInt(name);
        return variables -> variables[place];
    }

    private Expression call(String name) {
        List<Expression> arguments = new ArrayList<>();
        do {
            arguments.add(choice());
        } while (take(","));
        expect(")");
        Expression first = arguments.get(0);
        DoubleUnaryOperator ofOne = OF_ONE.get(name);
        DoubleBinaryOperator ofTwo = OF_TWO.get(name);
        if (ofOne != null && arguments.size() == 1) {
            return applied(ofOne, first);
        }
        if (ofTwo != null && arguments.size() == 2) {
            return joined(first, ofTwo, arguments.get(1));
        }
        if (!name.equals("bits") || arguments.size() != 3) {
            throw malformed("calls " + name + " with " + arguments.size() + " values, and there is no such function");
        }
        Expression position = arguments.get(1);
        Expression count = arguments.get(2);
        return variables -> bits(first.of(variables), position.of(variables), count.of(variables));
    }

    private static Expression applied(DoubleUnaryOperator operator, Expression operand) {
        return variables -> operator.applyAsDouble(operand.of(variables));
    }

    private static Expression joined(Expression left, DoubleBinaryOperator operator, Expression right) {
        return variables -> operator.applyAsDouble(left.of(variables), right.of(variables));
    }

    private static double bits(double value, double position, double count) {
        return (double) (((long) value >>> (int) position) & ((1L << (int) count) - 1));
    }

    private static double truth(boolean holds) {
        return holds ? 1 : 0;
    }

    private void descend() {
        if (++depth > MAX_DEPTH) {
            throw malformed("is nested too deeply");
        }
    }

    private String peek() {
        return at < tokens.size() ? tokens.get(at) : "";
    }

    private boolean take(String token) {
        boolean found = peek().equals(token);
        at += found ? 1 : 0;
        return found;
    }

    private void expect(String token) {
        if (!take(token)) {
            throw unexpected();
        }
    }

    private InputException unexpected() {
        return malformed(peek().isEmpty() ? "ends too early" : "has an unexpected '" + peek() + "'");
    }

    private InputException malformed(String trouble) {
        return InputException.forValue(
                text,
                "The expression '" + (text.length() > 80 ? text.substring(0, 80) + "..." : text) + "' " + trouble
                        + ".");
    }
}
