package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.session.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "inspect", description = "Show what is in a recording.")
final class InspectCommand extends Subcommand {
    private static final int FIRST_VALUES = 5;

    @Parameters(paramLabel = "RECORDING", description = "A recording or a session folder.")
    private Path file;

    @Mixin
    private RecordingOptions recordingOptions;

    @Override
    public Integer call() throws IOException {
        try (Recording recording = recordingOptions.open(file, this::warn)) {
            ChannelLayout layout = recording.layout();
            Map<String, Object> json = new LinkedHashMap<>();
            json.put("channels", layout.names());
            json.put("rateHz", layout.rateHz());
            json.put("samples", recording.sampleCount());
            json.put("markers", recording.markers().size());
            json.put("firstValuesUv", firstValues(recording));
            json.put("simulated", recording.simulated());
            json.put("warnings", recording.warnings());
            if (recording instanceof Session session) {
                json.put("complete", session.isComplete());
            }
            result(
                    json,
                    layout.count() + " channels at " + Words.number(layout.rateHz()) + " Hz, " + recording.sampleCount()
                            + " samples, " + recording.markers().size() + " markers\n" + Words.list(layout.names()));
        }
        return DONE;
    }

    private static Map<String, List<Float>> firstValues(Recording recording) throws IOException {
        int channels = recording.layout().count();
        int count = (int) Math.min(FIRST_VALUES, recording.sampleCount());
        float[] frames = new float[count * channels];
        recording.read(0, count, frames);
        Map<String, List<Float>> values = new LinkedHashMap<>();
        for (int c = 0; c < channels; c++) {
            int channel = c;
            values.put(
                    recording.layout().names().get(c),
                    IntStream.range(0, count)
                            .mapToObj(t -> frames[t * channels + channel])
                            .toList());
        }
        return values;
    }
}
