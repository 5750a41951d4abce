package org.cortiloop.server.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.cortiloop.drivers.plugin.Plugins;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.server.engine.session.SessionInfo;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The {@code cortiloop} command: turns every failure into one sentence and an exit status. */
@Command(
        name = "cortiloop",
        description = "A real-time closed-loop BCI server. Research software, not a certified medical device.",
        scope = CommandLine.ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        versionProvider = Cortiloop.Version.class,
        subcommands = {
            ConsoleCommand.class,
            DemoCommand.class,
            RunCommand.class,
            CheckCommand.class,
            ReplayCommand.class,
            VerifyCommand.class,
            ScreenCommand.class,
            ReportCommand.class,
            TrainCommand.class,
            EvaluateCommand.class,
            ProposeCommand.class,
            InspectCommand.class,
            ExportCommand.class,
            EmulateCommand.class,
            DevicesCommand.class,
            ProbeCommand.class,
            RelayCommand.class,
            PlayerCommand.class,
            StimulusFileCommand.class,
        })
public final class Cortiloop {
    @Option(names = "--debug", scope = CommandLine.ScopeType.INHERIT, description = "Show stack traces.")
    private boolean debug;

    private Cortiloop() {}

    public static void main(String[] arguments) {
        if (List.of(arguments).contains("--debug")) {
            System.setProperty("cortiloop.log", "INFO");
            System.setProperty("cortiloop.traces", "%ex");
        }
        Interruption.exit(execute(
                new PrintWriter(System.out, true, Charset.defaultCharset()),
                new PrintWriter(System.err, true, Charset.defaultCharset()),
                arguments));
    }

    /** Runs a command in this process, and returns its exit status. */
    public static int execute(PrintWriter out, PrintWriter err, String... arguments) {
        Cortiloop root = new Cortiloop();
        CommandLine commands = root.commands().setOut(out).setErr(err);
        boolean json = List.of(arguments).contains("--json");
        commands.setParameterExceptionHandler(
                (failure, given) -> report(commands, usageSentence(failure), json, Subcommand.BAD_INPUT));
        commands.setExecutionExceptionHandler((failure, command, parsed) -> root.explain(commands, failure, json));
        try {
            return commands.execute(withCommand(commands, arguments));
        } catch (Error e) {
            return root.explain(commands, e, json);
        }
    }

    /** Reads a command line and runs nothing. Throws {@link CommandLine.ParameterException} on bad usage. */
    public static CommandLine.ParseResult parse(String... arguments) {
        CommandLine commands = new Cortiloop().commands();
        return commands.parseArgs(withCommand(commands, arguments));
    }

    private CommandLine commands() {
        CommandLine commands = new CommandLine(this);
        for (Subcommand plugin : Plugins.inOrder(Subcommand.class, Cortiloop::nameOf)) {
            Plugins.tryOut(
                    Subcommand.class,
                    plugin,
                    () -> PluginCommands.add(commands.getCommandSpec(), nameOf(plugin), new CommandLine(plugin)));
        }
        return commands.setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
    }

    private static String nameOf(Subcommand plugin) {
        return Objects.requireNonNull(plugin.getClass().getAnnotation(Command.class), "it lacks picocli's @Command")
                .name();
    }

    /** Nothing, or flags alone, stand for {@code console}. */
    private static String[] withCommand(CommandLine commands, String... arguments) {
        boolean named = Arrays.stream(arguments)
                .anyMatch(
                        word -> commands.getSubcommands().containsKey(word) || word.matches("-[hV]+|--help|--version"));
        return named || (arguments.length > 0 && !arguments[0].startsWith("-"))
                ? arguments
                : Stream.concat(Stream.of("console"), Arrays.stream(arguments)).toArray(String[]::new);
    }

    private int explain(CommandLine commands, Throwable failure, boolean json) {
        if (debug) {
            failure.printStackTrace(commands.getErr());
        }
        String reason = Words.reason(failure);
        if (failure instanceof InputException) {
            return report(commands, reason, json, Subcommand.BAD_INPUT);
        }
        String sentence;
        if (failure instanceof SessionFailure session) {
            // A session that got as far as any figures has printed them.
            return report(commands, reason, json && !session.resultPrinted(), Subcommand.FAILED);
        } else if (failure instanceof IOException || failure instanceof UncheckedIOException) {
            sentence = "Reading or writing failed: " + reason + ".";
        } else if (failure instanceof OutOfMemoryError) {
            sentence = "Java ran out of memory; give it more, such as with JAVA_OPTS=-Xmx4g.";
        } else {
            sentence = "Cortiloop met a fault of its own (" + reason
                    + "); run it again with --debug and report what it prints.";
        }
        return report(commands, sentence, json, Subcommand.FAILED);
    }

    private static String usageSentence(CommandLine.ParameterException failure) {
        List<String> suggestions = failure instanceof CommandLine.UnmatchedArgumentException unknown
                ? unknown.getSuggestions()
                : List.of();
        return Words.reason(failure).replaceFirst("\\.$", "") + "; "
                + (suggestions.isEmpty()
                        ? "see '" + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help'."
                        : "did you mean '" + suggestions.get(0) + "'?");
    }

    private static int report(CommandLine commands, String sentence, boolean json, int status) {
        commands.getErr().println(sentence);
        commands.getErr().flush();
        if (json) {
            commands.getOut().println(Subcommand.toJson(Map.of("error", sentence)));
            commands.getOut().flush();
        }
        return status;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            int bits = Instructions.best().bits();
            return new String[] {
                "Cortiloop " + SessionInfo.buildVersion() + " on Java "
                        + Runtime.version().feature() + ", with "
                        + (bits == 0 ? "scalar kernels" : bits + "-bit vector kernels")
            };
        }
    }
}
