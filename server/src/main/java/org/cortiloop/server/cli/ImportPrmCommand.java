package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.bci2000.Imported;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Public only so that the plug-in loader can make it. */
@Command(name = "import-prm", description = "Turn BCI2000's parameters into a protocol.")
public final class ImportPrmCommand extends Subcommand {
    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description = "Parameter files or .dat recordings, in the order of loading: a later one wins.")
    private List<Path> files = List.of();

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "A new file for the protocol. Default: standard output.")
    private @Nullable Path out;

    @Option(
            names = "--ignore",
            paramLabel = "NAME",
            split = ",",
            description = "Take this parameter as absent, where you know that it had no effect.")
    private List<String> ignore = new ArrayList<>();

    @Override
    public Integer call() {
        Imported imported = Imported.of(files, ignore);
        if (out != null) {
            write(out, imported.yaml());
        }
        imported.notes().forEach(this::warn);
        if (!imported.ignored().isEmpty()) {
            warn("Ignored: " + Words.list(imported.ignored()) + ".");
        }
        String paradigm = imported.protocol().paradigmType().name();
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("file", out == null ? null : out.toString());
        json.put("paradigm", paradigm);
        json.put("protocol", imported.yaml());
        json.put("notes", imported.notes());
        json.put("ignored", imported.ignored());
        result(json, out == null ? imported.yaml().stripTrailing() : "Wrote a " + paradigm + " protocol to " + out);
        return DONE;
    }

    private static void write(Path file, String yaml) {
        try {
            Files.writeString(file, yaml, StandardOpenOption.CREATE_NEW);
        } catch (IOException e) {
            throw new InputException("Cannot write " + file + ": " + Words.reason(e) + "; choose another --out.", e);
        }
    }
}
