package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cortiloop.drivers.export.ExportFormat;
import org.cortiloop.drivers.export.ExportOptions;
import org.cortiloop.drivers.export.ExportResult;
import org.cortiloop.drivers.export.Exports;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.server.engine.session.Session;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "export",
        description = "Convert a recording. It overwrites nothing, clips nothing, and carries no name or date.")
final class ExportCommand extends Subcommand {
    private enum Modality {
        EEG,
        IEEG
    }

    @Parameters(paramLabel = "RECORDING", description = "A recording or a session folder.")
    private Path file;

    @Option(
            names = "--to",
            required = true,
            paramLabel = "FORMAT",
            description = "edf, bdf, brainvision, bids, csv or bci2000.")
    private ExportFormat format;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "PATH",
            description = "The new file; for bids the data set's folder.")
    private Path out;

    @Option(
            names = "--participant",
            paramLabel = "CODE",
            description = "Default: a session's own, else none (01 in BIDS).")
    private @Nullable String participant;

    @Option(names = "--modality", paramLabel = "KIND", description = "For bids: eeg (the default) or ieeg.")
    private Modality modality = Modality.EEG;

    @Option(names = "--task", paramLabel = "LABEL", description = "For bids. Default: bci.")
    private String task = ExportOptions.NONE.task();

    @Option(names = "--session", paramLabel = "LABEL", description = "For bids.")
    private @Nullable String session;

    @Option(names = "--run", paramLabel = "N", description = "For bids.")
    private @Nullable Integer run;

    @Option(names = "--mains-hz", paramLabel = "HZ", description = "For bids: the mains frequency.")
    private @Nullable Double lineHz;

    @Mixin
    private RecordingOptions recordingOptions;

    private long reportedSamples;

    @Override
    public Integer call() throws IOException {
        try (Recording recording = recordingOptions.open(file, this::warn)) {
            String code = participant == null && recording instanceof Session own
                    ? own.info().participant()
                    : participant;
            ExportOptions options = new ExportOptions(code, task, session, run, modality == Modality.IEEG, lineHz);
            long samples = recording.sampleCount();
            ExportResult result;
            try (Progress progress = new Progress("Exporting", samples)) {
                result = Exports.write(recording, format, out, options, fraction -> {
                    long reached = Math.round(fraction * samples);
                    progress.advance(reached - reportedSamples);
                    reportedSamples = reached;
                });
            }
            result.notes().forEach(this::warn);
            List<String> files = result.files().stream().map(Path::toString).toList();
            Map<String, Object> json = new LinkedHashMap<>();
            json.put("files", files);
            json.put("samples", samples);
            json.put("simulated", recording.simulated());
            json.put("notes", result.notes());
            result(
                    json,
                    "Wrote " + samples + " samples" + (recording.simulated() ? " of simulated data" : "") + " to\n  "
                            + String.join("\n  ", files));
        }
        return DONE;
    }
}
