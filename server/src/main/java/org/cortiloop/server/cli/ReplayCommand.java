package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.analysis.report.Reports;
import org.cortiloop.server.bci2000.Bci2000Replay;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.replay.Replay;
import org.cortiloop.server.engine.report.ReportKind;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.session.Summary;
import org.cortiloop.server.training.MovementFlag;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "replay",
        description = "Send a recording through the loop as fast as it goes. It sends and stimulates nothing.")
final class ReplayCommand extends Subcommand {
    @Parameters(paramLabel = "RECORDING", description = "A recording or a session folder.")
    private Path file;

    @Option(
            names = "--protocol",
            paramLabel = "FILE",
            description =
                    "A protocol or, once or more, a BCI2000 parameter file. Default: a session folder's or .dat file's own.")
    private List<Path> protocolFiles = new ArrayList<>();

    @Option(names = "--out", paramLabel = "DIR", description = "Write the result as a session folder, new or empty.")
    private @Nullable Path out;

    @Mixin
    private RecordingOptions recordingOptions;

    @Mixin
    private MovementFlag movement;

    @Override
    public Integer call() throws IOException {
        try (Recording stored = recordingOptions.open(file, this::warn);
                Bci2000Replay bci2000 = new Bci2000Replay(file, stored)) {
            Recording recording =
                    movement.applyTo(new Job.Input(file, stored), this::warn).recording();
            Protocol protocol = protocolFor(recording, bci2000);
            Set<String> warnings = new LinkedHashSet<>(protocol.warnings());
            if (stored instanceof Session session) {
                protocol.foreignModelWarning(session.info().participant()).ifPresent(warnings::add);
            }
            warnings.forEach(this::warn);
            Summary summary;
            try (Progress progress = new Progress("Replaying", recording.sampleCount())) {
                summary = Replay.run(recording, protocol, out, this::warn, progress::advance, bci2000);
            }
            // A screening's report would take longer than its replay.
            if (out != null && !protocol.paradigmType().appearance().report().equals(ReportKind.SCREENING)) {
                Reports.writeInto(out, this::warn);
            }
            Map<String, @Nullable Object> json = summary.toJson();
            String comparison = bci2000.compare(json);
            result(json, summary.describe() + comparison);
        }
        return DONE;
    }

    private Protocol protocolFor(Recording recording, Bci2000Replay bci2000) {
        if (protocolFiles.isEmpty() && recording instanceof Session session) {
            return session.protocol();
        }
        if (protocolFiles.isEmpty() && !bci2000.hasHeader()) {
            throw new InputException(file + " holds no protocol; name one with --protocol.");
        }
        if (protocolFiles.stream().allMatch(org.cortiloop.drivers.bci2000.Parameters::areIn)) {
            return bci2000.imported(protocolFiles, this::warn);
        }
        if (protocolFiles.size() > 1) {
            throw new InputException(
                    "Only BCI2000's parameter files can be loaded one over the other; name one --protocol.");
        }
        Protocol protocol = bci2000.suited(Protocol.read(protocolFiles.get(0)), this::warn);
        // A wrong channel is the likelier sign of a wrong file, so it is named first.
        protocol.createParadigm(recording.layout()).close();
        protocol.requireMarkers(recording.markers());
        return protocol;
    }
}
