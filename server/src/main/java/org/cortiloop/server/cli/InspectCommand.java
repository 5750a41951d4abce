package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.cortiloop.drivers.recording.Recording;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "inspect", description = "Show what is in a recording.")
final class InspectCommand extends Subcommand {
    @Parameters(paramLabel = "RECORDING", description = "A recording or a session folder.")
    private Path file;

    @Option(names = "--markers", description = "List every marker, not just how many there are of each.")
    private boolean listMarkers;

    @Mixin
    private RecordingOptions recordingOptions;

    @Override
    public Integer call() throws IOException {
        try (Recording recording = recordingOptions.open(file, this::warn)) {
            Inspection inspection = new Inspection(recording, listMarkers);
            result(inspection.toJson(), inspection.describe());
        }
        return DONE;
    }
}
