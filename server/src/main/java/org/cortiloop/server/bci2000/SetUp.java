package org.cortiloop.server.bci2000;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.cortiloop.drivers.bci2000.Parameter;
import org.cortiloop.drivers.bci2000.Parameters;
import org.cortiloop.drivers.bci2000.Quantity;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;

/** The parameters being imported. It converts them, refuses them by name, and remembers which were looked at. */
final class SetUp {
    private static final double STEP_MS_WITHOUT_BLOCKS = 40;
    private static final double ROUNDING_ERROR = 1e-9;
    private static final MathContext READABLE = new MathContext(15);
    /** In {@code 2023-08-21} or {@code Feb  4 2009}, but not in the number of a version or a revision. */
    private static final Pattern YEAR =
            Pattern.compile("(?:(?<![\\d.])(?=\\d{4}-\\d\\d-)|[A-Z][a-z]{2} +\\d\\d? )(20\\d\\d)");

    private final Parameters parameters;
    private final List<Path> files;
    private final @Nullable ReplayedRecording replayed;
    private final Set<String> used = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    private final Set<String> asked = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    private final Set<String> notes = new LinkedHashSet<>();

    /** The files are in the order of loading. For a live run, {@code replayed} is null. */
    SetUp(Parameters parameters, List<Path> files, @Nullable ReplayedRecording replayed) {
        this.parameters = parameters;
        this.files = files;
        this.replayed = replayed;
    }

    @Nullable
    ReplayedRecording replayed() {
        return replayed;
    }

    boolean has(String name) {
        asked.add(name);
        return parameters.originOf(name).isPresent();
    }

    Optional<Parameters.Origin> originOf(String name) {
        return parameters.originOf(name);
    }

    /** The place of a parameter's file in the order of loading, or -1. */
    int loadedAt(String name) {
        return originOf(name).map(origin -> files.lastIndexOf(origin.file())).orElse(-1);
    }

    Parameter get(String name) {
        used.add(name);
        used.add("/" + name);
        return peek(name);
    }

    /** As {@link #get}, but the parameter still counts as ignored. */
    Parameter peek(String name) {
        try {
            return parameters.get(name);
        } catch (InputException e) {
            throw new InputException(placeOf(name) + Words.reason(e), e);
        }
    }

    /** As the header of the replayed .dat file has it; without values if there is none. */
    Parameter recorded(String name) {
        Parameters header = replayed == null ? null : replayed.header();
        return (header == null ? new Parameters() : header).get(name);
    }

    /** The first value, or the fallback where there is no such parameter. */
    String text(String name, String fallback) {
        return has(name) ? get(name).value(0) : fallback;
    }

    /** Whether it has a value that is not left to the amplifier. */
    boolean isSet(String name) {
        return !text(name, "").isEmpty() && !text(name, "").equalsIgnoreCase("auto");
    }

    double number(String name, double fallback) {
        return has(name) ? quantity(name, text(name, ""), "") : fallback;
    }

    int whole(String name, int fallback, int min, int max) {
        return has(name) ? whole(name, text(name, ""), min, max) : fallback;
    }

    /** One of a parameter's values as a whole number. */
    int whole(String name, String value, int min, int max) {
        double number = quantity(name, value, "");
        if (number != Math.rint(number) || number < min || number > max) {
            throw refusal(
                    name,
                    "holds " + Numbers.quote(value) + ", where a whole number from " + min + " to " + max
                            + " is needed; correct it.");
        }
        return (int) number;
    }

    boolean isOn(String name) {
        return whole(name, 0, 0, 1) == 1;
    }

    /** One of a parameter's values, bare or in a unit such as {@code Hz}. An empty symbol allows none. */
    double quantity(String name, String value, String symbol) {
        double number = Quantity.of(value)
                .filter(quantity -> !symbol.isEmpty() || quantity.unit().isEmpty())
                .map(quantity -> quantity.in(symbol, 0))
                .orElse(Double.NaN);
        if (!Double.isFinite(number)) {
            throw refusal(
                    name,
                    "holds " + (value.isEmpty() ? "an empty value" : Numbers.quote(value)) + ", where a "
                            + (symbol.isEmpty() ? "plain number" : "number in " + symbol) + " is needed; correct it"
                            + (value.contains(",") ? ", with a point for decimals and nothing for thousands." : "."));
        }
        return number;
    }

    List<Double> numbers(String name) {
        return get(name).values().stream()
                .map(value -> quantity(name, value, ""))
                .toList();
    }

    /** NaN if nothing says it. */
    double rateHz() {
        double stated = isSet("SamplingRate") ? quantity("SamplingRate", text("SamplingRate", ""), "Hz") : Double.NaN;
        if (stated <= 0 || stated > ChannelLayout.MAX_RATE_HZ) {
            throw refusal("SamplingRate", "must lie above 0 and at most at 1 MHz; correct it.");
        }
        if (replayed == null) {
            return stated;
        }
        double recorded = replayed.layout().rateHz();
        if (Math.abs(stated / recorded - 1) > 1e-4) {
            throw refusal(
                    "SamplingRate",
                    "is " + Words.number(stated) + " Hz, and the recording has " + Words.number(recorded)
                            + " Hz; correct it, or make a protocol with import-prm and replay under that.");
        }
        return recorded;
    }

    boolean hasBlocks() {
        return isSet("SampleBlockSize") && !Double.isNaN(rateHz());
    }

    /** The length of a block, or our usual step where the files give none. */
    double blockMs() {
        if (hasBlocks()) {
            return 1000.0 * whole("SampleBlockSize", 0, 1, 1 << 24) / rateHz();
        }
        return STEP_MS_WITHOUT_BLOCKS;
    }

    /** A time in seconds. Without a unit, it counts blocks. */
    double seconds(String name, String fallback) {
        String value = text(name, fallback);
        double number = quantity(name, value, "s");
        if (number < 0) {
            throw refusal(name, "is negative; correct it.");
        }
        if (number == 0 || !Quantity.of(value).orElseThrow().unit().isEmpty()) {
            return number;
        }
        if (!hasBlocks() && has(name)) {
            throw refusal(
                    name,
                    "has no unit and so counts blocks, but SamplingRate or SampleBlockSize is missing;"
                            + " name the amplifier's parameter file as well.");
        }
        return number * blockMs() / 1000;
    }

    /** A time in seconds, cut down to whole blocks. */
    double wholeBlocksS(String name, String fallback) {
        double seconds = seconds(name, fallback);
        return readable(
                hasBlocks()
                        ? Math.floor(seconds * 1000 / blockMs() * (1 + ROUNDING_ERROR)) * blockMs() / 1000
                        : seconds);
    }

    /** Without the last digits that arithmetic leaves, as in 0.30000000000000004. */
    static double readable(double number) {
        return Double.isFinite(number)
                ? BigDecimal.valueOf(number).round(READABLE).doubleValue()
                : number;
    }

    /** The year in which the signal processing was built, where a version is given. */
    OptionalInt versionYear() {
        return YEAR.matcher(String.join(" ", peek("SignalProcessingVersion").values()))
                .results()
                .mapToInt(found -> Integer.parseInt(found.group(1)))
                .min();
    }

    /** An error whose sentence goes on from the parameter's name. */
    InputException refusal(String name, String rest) {
        return new InputException(placeOf(name) + name + " " + rest);
    }

    /** Refuses what only a live run would need, and so lets a replay pass. */
    void refuseLive(String name, String rest) {
        if (replayed == null) {
            throw refusal(name, rest);
        }
    }

    void note(String sentence) {
        notes.add(sentence);
    }

    /** Notes what has no bearing on a replay. */
    void noteLive(String sentence) {
        if (replayed == null) {
            note(sentence);
        }
    }

    List<String> notes() {
        return List.copyOf(notes);
    }

    /** Whether the import wanted a parameter of this name, be it there or not. */
    boolean wasAsked(String name) {
        return used.contains(name) || asked.contains(name);
    }

    List<String> unused() {
        return parameters.names().stream().filter(name -> !used.contains(name)).toList();
    }

    String placeOf(String name) {
        return originOf(name).map(Parameters.Origin::place).orElse(files.get(files.size() - 1) + ": ");
    }
}
