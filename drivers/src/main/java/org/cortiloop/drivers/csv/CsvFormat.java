package org.cortiloop.drivers.csv;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.Siblings;
import org.cortiloop.drivers.recording.ReadOptions;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.RecordingFormat;
import org.cortiloop.dsp.input.TextDecoding;

/** Reads DSI-Streamer's export, and any table with a column for each channel and a row for each sample. */
public final class CsvFormat implements RecordingFormat {
    private static final Pattern BINARY = Pattern.compile("[\\x00-\\x08\\x0E-\\x19]");

    @Override
    public String name() {
        return "CSV and TSV";
    }

    @Override
    public boolean recognises(Path path, byte[] head) {
        return false;
    }

    /** Any text may be a table, but the text data of a BrainVision set belongs to its header. */
    @Override
    public boolean mightRead(Path path, byte[] head) throws IOException {
        return head.length > 0
                && BINARY.matcher(TextDecoding.decode(head)).results().count() <= head.length / 100
                && !(Siblings.extension(path).equals("dat")
                        && Siblings.find(path, List.of(Siblings.stem(path) + ".vhdr")) != null);
    }

    @Override
    public Recording open(Path path, ReadOptions options) throws IOException {
        return new BinaryFile(path).handTo(file -> new CsvReader(file, options).open());
    }
}
