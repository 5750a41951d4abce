package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.analysis.report.ScreeningReport;
import org.cortiloop.server.analysis.screening.Screening;
import org.cortiloop.server.analysis.screening.ScreeningOptions;
import org.cortiloop.server.analysis.screening.ScreeningResult;
import org.cortiloop.server.plot.Numerals;
import org.cortiloop.server.plot.ReportFiles;
import org.cortiloop.server.training.MovementFlag;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "screen",
        sortOptions = false,
        description = "Compare movement with rest on every channel and frequency, and choose features.")
final class ScreenCommand extends Subcommand {
    private static final Pattern BAND = Pattern.compile(" *(\\d+(?:\\.\\d+)?) *[-:\u2013] *(\\d+(?:\\.\\d+)?) *");
    private static final int PEAKS_SHOWN = 8;

    @Parameters(paramLabel = "RECORDING", arity = "1..*", description = "Recordings or session folders of one patient.")
    private List<Path> files;

    @Option(
            names = "--move",
            split = ",",
            paramLabel = "MARKER",
            description = "The cues to move. Default: a session's phases, or the markers 'move' and 'rest'.")
    private List<String> move = new ArrayList<>();

    @Option(names = "--rest", split = ",", paramLabel = "MARKER", description = "The cues to rest.")
    private List<String> rest = new ArrayList<>();

    @Mixin
    private MovementFlag movement;

    @Option(
            names = "--reference",
            split = ",",
            paramLabel = "NAME",
            description = "none, average, bipolar, laplacian or channels. Default: a session's own, else none.")
    private List<String> reference = new ArrayList<>();

    @Option(
            names = "--write-protocol",
            paramLabel = "FILE",
            description = "Write a feedback protocol with the suggested features.")
    private @Nullable Path protocolFile;

    @Option(
            names = {"--report", "--out"},
            paramLabel = "FILE",
            description = "Write the maps as an HTML file, with CSV and JSON beside it.")
    private @Nullable Path reportFile;

    @Option(names = "--force", description = "Replace a protocol file that holds something else.")
    private boolean force;

    @Option(names = "--channels", split = ",", paramLabel = "NAME", description = "Suggest only among these channels.")
    private List<String> channels = new ArrayList<>();

    @Option(
            names = "--bands-hz",
            split = ",",
            paramLabel = "FROM:TO",
            description = "Suggest only within these bands, in Hz.")
    private List<String> bands = new ArrayList<>();

    @Option(names = "--one-band", description = "Suggest the best single band, with one weight and no false rate.")
    private boolean oneBand;

    @Option(
            names = "--false-rate",
            paramLabel = "SHARE",
            description = "The share of rest that may get feedback. Default: a session's own, else 0.1.")
    private @Nullable Double falseRate;

    @Option(
            names = "--bad-channels",
            split = ",",
            paramLabel = "NAME",
            description = "Leave these out of the map and the reference.")
    private List<String> badChannels = new ArrayList<>();

    @Option(names = "--grid-columns", paramLabel = "N", description = "Contacts to a row of the grid.")
    private @Nullable Integer gridColumns;

    @Mixin
    private RejectionOptions rejection;

    @Option(names = "--no-watch", description = "Keep what looks like a seizure or a bad lead, as a test signal may.")
    private boolean unwatched;

    @Option(names = "--method", paramLabel = "welch|burg", description = "How spectra are estimated. Default: welch.")
    private ScreeningOptions.Method method = ScreeningOptions.Method.WELCH;

    @Option(
            names = "--window-ms",
            paramLabel = "MS",
            defaultValue = "500",
            description = "Of each spectrum. Default: ${DEFAULT-VALUE}.")
    private double windowMs;

    @Option(
            names = "--bin-hz",
            paramLabel = "HZ",
            description = "Between frequencies. Default: 1 for a screening session, else 2.")
    private @Nullable Double binHz;

    @Option(
            names = "--move-from",
            paramLabel = "SECONDS",
            description = "After the cue to move. Default: 0 for a screening session, else 1.")
    private @Nullable Double moveFromS;

    @Option(names = "--rest-from", paramLabel = "SECONDS", description = "After the cue to rest. Default: 1.")
    private @Nullable Double restFromS;

    @Option(
            names = "--length",
            paramLabel = "SECONDS",
            description = "Analysed of each phase. Default: what fits, up to 3.")
    private @Nullable Double lengthS;

    @Option(
            names = "--mains-hz",
            paramLabel = "HZ",
            description = "Its multiples are not suggested. Default: found from the spectra.")
    private @Nullable Double mainsHz;

    @Option(names = "--shuffles", paramLabel = "N", defaultValue = "100000", description = "Default: ${DEFAULT-VALUE}.")
    private int shuffles;

    @Option(
            names = "--alpha",
            paramLabel = "P",
            defaultValue = "0.01",
            description = "The level of significance. Default: ${DEFAULT-VALUE}.")
    private double alpha;

    @Option(
            names = "--seed",
            paramLabel = "N",
            defaultValue = "1",
            description = "Of the shuffles. Default: ${DEFAULT-VALUE}.")
    private long seed;

    @Mixin
    private RecordingOptions recordingOptions;

    @Override
    public Integer call() throws IOException {
        Screening screening;
        try (Progress progress = new Progress("Screening", 100)) {
            screening = Screening.of(files, options().progress(progress::advance));
        }
        ScreeningResult found = screening.result();

        String text = describe(found);
        if (reportFile != null) {
            text += "\nThe report is in "
                    + ScreeningReport.write(found, List.of(), ReportFiles.at(reportFile))
                            .html();
        }
        boolean unwritable =
                protocolFile != null && found.suggested().channels().isEmpty();
        if (protocolFile != null && !unwritable) {
            write(protocolFile, screening.protocol());
            text += "\nThe protocol is in " + protocolFile;
        }
        result(found, text);
        if (unwritable) {
            warn("No protocol was written, since no feature is suggested.");
        }
        return unwritable ? FAILED : DONE;
    }

    private ScreeningOptions options() {
        return new ScreeningOptions()
                .markers(move, rest)
                .reference(reference)
                .badChannels(badChannels)
                .gridColumns(gridColumns)
                .confineTo(channels, bands.stream().map(ScreenCommand::band).toList())
                .spans(moveFromS, restFromS, lengthS)
                .spectra(method, windowMs, binHz)
                .mainsHz(mainsHz)
                .suggestion(falseRate, oneBand)
                .permutations(shuffles, alpha, seed)
                .rejection(rejection.rules(true))
                .watched(!unwatched)
                .cueing(inputs -> movement.applyTo(inputs, this::warn))
                .opener(file -> recordingOptions.open(file, this::warn));
    }

    private static Band band(String text) {
        Matcher edges = BAND.matcher(text);
        if (!edges.matches()) {
            throw new InputException("'" + text + "' is no band; write --bands-hz as in 8:12.5,18:26.");
        }
        return new Band(Double.parseDouble(edges.group(1)), Double.parseDouble(edges.group(2)));
    }

    private void write(Path file, String yaml) {
        byte[] bytes = yaml.getBytes(StandardCharsets.UTF_8);
        try {
            boolean holdsOther = Files.isRegularFile(file)
                    && Files.size(file) > 0
                    && (Files.size(file) != bytes.length || !Arrays.equals(Files.readAllBytes(file), bytes));
            if (holdsOther && !force) {
                throw new InputException(
                        file + " exists and holds something else; choose another name, or add --force.");
            }
            Files.createDirectories(file.toAbsolutePath().resolveSibling("."));
            Files.write(file, bytes);
        } catch (IOException e) {
            throw new InputException("Cannot write " + file + ": " + Words.reason(e) + ".", e);
        }
    }

    private static String describe(ScreeningResult.Part part) {
        return String.format(
                Locale.ROOT,
                "  %-14s %-5s  AUC alone %.3f  %s",
                part.label(),
                part.sign() < 0 ? "falls" : "rises",
                part.aucAlone(),
                part.channels().isEmpty()
                        ? "adds nothing, and is not used"
                        : "adds " + Numerals.decimals(part.aucAdded(), 3) + " on " + Words.list(part.channels()));
    }

    private static String describe(ScreeningResult found) {
        List<String> lines = new ArrayList<>();
        if (found.simulated()) {
            lines.add("SIMULATED DATA");
        }
        lines.add(found.verdict().replace(". ", ".\n"));
        lines.addAll(found.notes());
        ScreeningResult.Combination combined = found.combined();
        if (combined != null) {
            lines.add("\n" + combined.settingsInWords());
            combined.parts().forEach(part -> lines.add(describe(part)));
        }
        lines.add(String.format(
                Locale.ROOT,
                "\n%d movement and %d rest trials; threshold %.3f (p < %s, %d shuffles).",
                found.moveTrials(),
                found.restTrials(),
                found.threshold(),
                Words.number(found.method().alpha()),
                found.method().shuffles()));
        found.best().stream()
                .limit(PEAKS_SHOWN)
                .forEach(peak -> lines.add(String.format(
                                Locale.ROOT,
                                "  %-8s %4s Hz  %.3f  %-5s %s  %s",
                                peak.channel(),
                                Words.number(peak.hz()),
                                peak.r2(),
                                peak.sign() < 0 ? "falls" : "rises",
                                peak.significant() ? "*" : " ",
                                peak.caution())
                        .stripTrailing()));
        found.trials().stream()
                .filter(trial -> !trial.reason().isEmpty())
                .forEach(trial -> lines.add(String.format(
                        Locale.ROOT,
                        "%s trial %d (%s at %.1f s): %s.",
                        trial.kept() ? "Kept" : "Rejected",
                        trial.trial(),
                        trial.phase(),
                        trial.cueS(),
                        trial.reason())));
        return String.join("\n", lines);
    }
}
