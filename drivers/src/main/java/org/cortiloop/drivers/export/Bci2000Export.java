package org.cortiloop.drivers.export;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cortiloop.drivers.bci2000.DatEncoder;
import org.cortiloop.drivers.parsing.MarkerText;

/** Writes a float32 .dat file, which holds every value exactly. */
final class Bci2000Export {
    private Bci2000Export() {}

    static void write(ExportSource source, Staging staging, String name, ExportOptions options) throws IOException {
        Path file = staging.file(name);
        DatEncoder encoder =
                new DatEncoder(source.layout, MarkerText.withGaps(source.markers, source.gaps), source.sampleCount);
        staging.requireSpace(source.sampleCount * encoder.recordBytes());
        source.notes.addAll(encoder.notes());
        try (OutputStream out = Files.newOutputStream(file)) {
            out.write(encoder.header(options.participant()));
            source.forEachBlock(0, 1, (first, count, frames) -> out.write(encoder.records(frames, count)));
        }
    }
}
