package org.cortiloop.drivers.export;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.cortiloop.drivers.parsing.SampleType;
import org.cortiloop.drivers.parsing.Siblings;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/** Converts recordings. An export overwrites nothing, clips nothing, and carries no name or date. */
public final class Exports {
    private Exports() {}

    /**
     * Writes all of the export, or nothing.
     *
     * @param out the file, or a folder to put it in; for BIDS the data set's folder, which may hold other recordings
     * @param progress is told the fraction that is done, from 0 to 1
     * @throws InputException if the recording or the destination cannot be used
     * @throws IOException if reading or writing fails on the way
     */
    public static ExportResult write(
            Recording recording, ExportFormat format, Path out, ExportOptions options, DoubleConsumer progress)
            throws IOException {
        if (recording.sampleCount() == 0) {
            throw new InputException("The recording has no samples, so there is nothing to export.");
        }
        ExportSource source = new ExportSource(recording, progress);
        boolean intoFolder = format == ExportFormat.BIDS || Files.isDirectory(out);
        // The source's own file name often is a person's.
        String name = intoFolder ? "recording." + format.extension() : String.valueOf(out.getFileName());
        String stem =
                Siblings.extension(Path.of(name)).equals(format.extension()) ? Siblings.stem(Path.of(name)) : name;
        try (Staging staging = stage(intoFolder ? out : out.resolveSibling(""))) {
            switch (format) {
                case EDF -> new EdfExport(source, SampleType.INT16, options).write(staging, name);
                case BDF -> new EdfExport(source, SampleType.INT24, options).write(staging, name);
                case BRAINVISION -> BrainVisionExport.write(source, staging, stem);
                case BIDS -> new BidsExport(source, staging, options).write();
                case CSV -> CsvExport.write(source, staging, name);
                case BCI2000 -> Bci2000Export.write(source, staging, name, options);
            }
            return new ExportResult(staging.commit(), List.copyOf(source.notes));
        }
    }

    private static Staging stage(Path folder) {
        try {
            return new Staging(folder);
        } catch (IOException failure) {
            throw new InputException(
                    "Cannot write to the folder " + folder.toAbsolutePath() + ": " + Words.reason(failure) + ".",
                    failure);
        }
    }
}
