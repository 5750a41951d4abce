package org.cortiloop.drivers.export;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.cortiloop.drivers.parsing.MarkerText;
import org.cortiloop.dsp.signal.Marker;

/** Writes markers and gaps as a table with BIDS's columns. Its onsets count stored samples, and so leave gaps out. */
final class EventsExport {
    private EventsExport() {}

    /** @param cell makes a label harmless in this kind of table */
    static void write(ExportSource source, Path file, String separator, UnaryOperator<String> cell) throws IOException {
        double rateHz = source.layout.rateHz();
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(String.join(separator, "onset", "duration", "trial_type", "sample") + "\n");
            for (Marker marker : MarkerText.withGaps(source.markers, source.gaps)) {
                String label = MarkerText.of(marker);
                out.write(String.join(
                                separator,
                                ExportSource.seconds(marker.sample() / rateHz),
                                ExportSource.seconds(marker.durationSamples() / rateHz),
                                label.isBlank() ? "n/a" : cell.apply(label),
                                Long.toString(marker.sample()))
                        + "\n");
            }
        }
    }

    static boolean isNeeded(ExportSource source) {
        return !source.markers.isEmpty() || !source.gaps.isEmpty();
    }
}
