package org.cortiloop.server.docs;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.cortiloop.server.cli.Cortiloop;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** A command as the real command line reads it, with its files in their places, and open to further flags. */
final class Invocation {
    private static final Set<String> OUTPUTS = Set.of("--out", "--model", "--report", "--write-protocol", "--data");

    /** The command's name, and after {@code train} the kind's. */
    final List<String> names = new ArrayList<>();

    final List<String> parameters = new ArrayList<>();
    private final Map<String, List<String>> options = new LinkedHashMap<>();
    private final CommandSpec spec;

    /** Outputs go under the folder, and {@code inputs} finds every other file. */
    Invocation(List<String> words, Path folder, Function<String, Path> inputs) {
        ParseResult parsed = Cortiloop.parse(words.toArray(String[]::new));
        while (parsed.hasSubcommand()) {
            parsed = parsed.subcommand();
            names.add(parsed.commandSpec().name());
        }
        spec = parsed.commandSpec();
        parsed.matchedPositionalsSet().forEach(parameter -> parameters.addAll(valuesOf(parameter, inputs)));
        for (OptionSpec option : parsed.matchedOptionsSet()) {
            boolean output = Arrays.stream(option.names()).anyMatch(OUTPUTS::contains);
            options.put(
                    option.longestName(),
                    option.arity().max() == 0 ? List.of() : valuesOf(option, output ? folder::resolve : inputs));
        }
    }

    String name() {
        return names.isEmpty() ? "" : names.get(0);
    }

    Optional<String> value(String flag) {
        return options.getOrDefault(flag, List.of()).stream().findFirst();
    }

    /** Does nothing if the command has no such flag. */
    Invocation set(String flag, Object... values) {
        if (spec.findOption(flag) != null) {
            options.put(flag, Arrays.stream(values).map(String::valueOf).toList());
        }
        return this;
    }

    /** Adds those of these flags, each with one value, that were not given. */
    void addDefaults(List<String> flags) {
        List<String> words = flags.stream()
                .flatMap(word -> Arrays.stream(word.split("=", 2)))
                .toList();
        for (int i = 0; i < words.size(); i += 2) {
            options.putIfAbsent(words.get(i), List.of(words.get(i + 1)));
        }
    }

    Object[] words() {
        List<String> words = new ArrayList<>(names);
        words.addAll(parameters);
        options.forEach((flag, values) -> words.addAll(
                values.isEmpty()
                        ? List.of(flag)
                        : values.stream().map(value -> flag + "=" + value).toList()));
        return words.toArray();
    }

    private static List<String> valuesOf(ArgSpec argument, Function<String, Path> files) {
        boolean file = List.of(argument.auxiliaryTypes()).contains(Path.class);
        return argument.originalStringValues().stream()
                .map(value -> file ? files.apply(value).toString() : value)
                .toList();
    }
}
