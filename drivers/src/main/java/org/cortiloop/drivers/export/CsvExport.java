package org.cortiloop.drivers.export;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.cortiloop.drivers.parsing.Cells;
import org.cortiloop.drivers.parsing.Heading;
import org.cortiloop.drivers.parsing.Siblings;
import org.cortiloop.drivers.parsing.Timeline;
import org.cortiloop.dsp.signal.Channel;

/** Writes a table of nothing but numbers under one header row, and the markers as a second table beside it. */
final class CsvExport {
    private CsvExport() {}

    static void write(ExportSource source, Staging staging, String name) throws IOException {
        Path table = staging.file(name);
        String eventsName = Siblings.stem(Path.of(name)) + "_events.csv";
        // Even an unneeded name must be free: a stranger's table there would be read as this recording's.
        staging.requireFree(eventsName);
        if (EventsExport.isNeeded(source)) {
            EventsExport.write(source, staging.file(eventsName), ",", Cells::write);
        }
        Timeline timeline = Timeline.of(source.layout.rateHz(), source.gaps);
        int channelCount = source.layout.count();
        staging.requireSpace(source.sampleCount * channelCount * "0.0,".length());
        try (Writer out = Files.newBufferedWriter(table)) {
            out.write("time_s,"
                    + source.layout.channels().stream().map(CsvExport::heading).collect(Collectors.joining(","))
                    + "\n");
            StringBuilder rows = new StringBuilder();
            source.forEachBlock(0, 1, (first, count, frames) -> {
                rows.setLength(0);
                for (int frame = 0; frame < count; frame++) {
                    rows.append(ExportSource.seconds(timeline.secondsAt(first + frame)));
                    for (int c = 0; c < channelCount; c++) {
                        rows.append(',').append(frames[frame * channelCount + c]);
                    }
                    rows.append('\n');
                }
                out.append(rows);
            });
        }
    }

    /** A voltage goes by its bare name wherever that cannot be misread. */
    private static String heading(Channel channel) {
        Heading bare = Heading.of(channel.name());
        if (channel.isVoltage() && bare.unit().isEmpty() && !Heading.isUnit(channel.name()) && !bare.isReserved()) {
            return Cells.write(channel.name());
        }
        return Cells.write(channel.name() + " ["
                + (channel.isVoltage() ? "uV" : channel.unit().isBlank() ? "n/a" : channel.unit()) + "]");
    }
}
