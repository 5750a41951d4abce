package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.cued.ScreeningType;
import org.cortiloop.server.protocol.Protocol;
import org.cortiloop.server.replay.Replay;
import org.cortiloop.server.report.Reports;
import org.cortiloop.server.session.Session;
import org.cortiloop.server.session.Summary;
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

    @Option(names = "--protocol", paramLabel = "FILE", description = "Default: a session folder's own.")
    private @Nullable Path protocolFile;

    @Option(names = "--out", paramLabel = "DIR", description = "Write the result as a session folder, new or empty.")
    private @Nullable Path out;

    @Mixin
    private RecordingOptions recordingOptions;

    @Override
    public Integer call() throws IOException {
        try (Recording recording = recordingOptions.open(file, this::warn)) {
            Protocol protocol = protocolFor(recording);
            protocol.warnings().forEach(this::warn);
            Summary summary;
            try (Progress progress = new Progress("Replaying", recording.sampleCount())) {
                summary = Replay.run(recording, protocol, out, this::warn, progress::advance);
            }
            // A screening's report would take longer than its replay.
            if (out != null && !protocol.paradigmType().name().equals(ScreeningType.NAME)) {
                Reports.writeInto(out, this::warn);
            }
            result(summary.toJson(), summary.describe());
        }
        return DONE;
    }

    private Protocol protocolFor(Recording recording) {
        if (protocolFile != null) {
            Protocol protocol = Protocol.read(protocolFile);
            // A wrong channel is the likelier sign of a wrong file, so it is named first.
            protocol.createParadigm(recording.layout()).close();
            protocol.requireMarkers(recording.markers());
            return protocol;
        }
        if (recording instanceof Session session) {
            return session.protocol();
        }
        throw new InputException(file + " holds no protocol; name one with --protocol.");
    }
}
