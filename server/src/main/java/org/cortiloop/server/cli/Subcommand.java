package org.cortiloop.server.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** A command of {@code cortiloop}, annotated for picocli. Those of other modules are listed as services. */
public abstract class Subcommand implements Callable<Integer> {
    public static final int DONE = 0;
    public static final int FAILED = 1;
    static final int BAD_INPUT = 2;

    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(com.fasterxml.jackson.core.json.JsonWriteFeature.ESCAPE_NON_ASCII.mappedFeature());

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Option(names = "--json", description = "Print one JSON object and nothing else on standard output.")
    private boolean json;

    /** Prints the result: the JSON form if that was asked for, else the one for people. */
    protected final void result(Object forPrograms, String forPeople) {
        print(spec.commandLine().getOut(), json ? toJson(forPrograms) : forPeople);
    }

    /** Prints what people need to see at once, on standard output unless that is kept for JSON. */
    protected final void announce(String line) {
        print(json ? spec.commandLine().getErr() : spec.commandLine().getOut(), line);
    }

    /** Prints to standard error. */
    protected final void warn(String line) {
        print(spec.commandLine().getErr(), line);
    }

    static String toJson(Object value) {
        try {
            return JSON.writeValueAsString(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void print(PrintWriter out, String line) {
        out.println(line);
        out.flush();
    }
}
