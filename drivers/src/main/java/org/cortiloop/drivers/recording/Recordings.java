package org.cortiloop.drivers.recording;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.plugin.Plugins;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/** Opens a recording of any supported format. */
public final class Recordings {
    private static final double RATE_AGREEMENT = 1e-4;

    private Recordings() {}

    /** As {@link #open(Path, ReadOptions)}, with no options. */
    public static Recording open(Path path) {
        return open(path, ReadOptions.NONE);
    }

    /**
     * Opens a file or folder, whose format is told from its content.
     *
     * @throws InputException for anything that cannot be read, a missing file included
     */
    public static Recording open(Path path, ReadOptions options) {
        Recording recording = naming(path, () -> formatOf(path).open(path, options));
        try {
            Double rateHz = options.rateHz();
            if (rateHz != null && Math.abs(rateHz / recording.layout().rateHz() - 1) > RATE_AGREEMENT) {
                throw new InputException(path + " is recorded at "
                        + Words.number(recording.layout().rateHz())
                        + " Hz; leave out --rate, which is for tables that do not give theirs.");
            }
            Recording described = naming(path, () -> ChannelTable.applyTo(recording, path));
            Optional<Path> table = Optional.ofNullable(options.events())
                    .or(() -> naming(path, () -> Optional.ofNullable(EventTable.beside(path))));
            return table.isEmpty() ? described : naming(table.get(), () -> EventTable.addTo(described, table.get()));
        } catch (InputException failure) {
            try {
                recording.close();
            } catch (IOException alsoFailed) {
                failure.addSuppressed(alsoFailed);
            }
            throw failure;
        }
    }

    private interface Reading<T> {
        T get() throws IOException;
    }

    /** Puts the file's name into whatever goes wrong. */
    private static <T> T naming(Path path, Reading<T> reading) {
        try {
            return reading.get();
        } catch (IOException | UncheckedIOException failure) {
            Object file =
                    failure instanceof FileSystemException named && named.getFile() != null ? named.getFile() : path;
            throw new InputException("Cannot read " + file + ": " + Words.reason(failure) + ".", failure);
        } catch (InputException failure) {
            throw new InputException(path + ": " + failure.getMessage(), failure);
        }
    }

    private static RecordingFormat formatOf(Path path) throws IOException {
        List<RecordingFormat> formats = Plugins.inOrder(RecordingFormat.class, RecordingFormat::name);
        byte[] head = headOf(path);
        for (RecordingFormat format : formats) {
            if (format.recognises(path, head)) {
                return format;
            }
        }
        for (RecordingFormat format : formats) {
            if (format.mightRead(path, head)) {
                return format;
            }
        }
        String names = Words.list(formats.stream().map(RecordingFormat::name).toList());
        if (Files.isDirectory(path)) {
            throw new InputException("This folder is no recording; name a file in it. The formats are " + names + ".");
        }
        throw new InputException(
                head.length == 0
                        ? "The file is empty; copy or export it again."
                        : "The file is of no format that can be read; convert it to one of " + names + ".");
    }

    private static byte[] headOf(Path path) throws IOException {
        if (Files.isDirectory(path)) {
            return new byte[0];
        }
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            throw new InputException("This is a pipe or a device; save its content to a file first.");
        }
        return BinaryFile.head(path, RecordingFormat.HEAD_BYTES);
    }
}
