package org.cortiloop.drivers.export;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.InputException;

/**
 * A hidden folder within the destination where an export is written. Its files get their real names only once all are
 * whole, so that a failure or Ctrl-C leaves nothing that could be taken for a recording.
 */
final class Staging implements Closeable {
    private final Path destination;
    private final Path folder;
    private final List<Path> names = new ArrayList<>();

    /** The folders made and files moved so far, the latest first. */
    private final Deque<Path> made = new ArrayDeque<>();

    private final Thread onShutdown = new Thread(this::discard, "export-cleanup");

    Staging(Path destination) throws IOException {
        this.destination = destination;
        makeFolders(destination);
        folder = Files.createTempDirectory(destination, ".export");
        Runtime.getRuntime().addShutdownHook(onShutdown);
    }

    boolean exists(String name) {
        return Files.exists(destination.resolve(name), LinkOption.NOFOLLOW_LINKS);
    }

    /** Where to write the file that is to have this name, relative to the destination. */
    Path file(String name) throws IOException {
        requireFree(name);
        names.add(Path.of(name));
        Path file = folder.resolve(name);
        Files.createDirectories(file.resolveSibling(""));
        return file;
    }

    void requireFree(String name) {
        if (exists(name)) {
            throw new InputException(destination.resolve(name)
                    + " exists already, and is never overwritten; choose another name or remove it.");
        }
    }

    void requireSpace(long bytes) throws IOException {
        long free = Files.getFileStore(folder).getUsableSpace();
        // Some network file systems report 0 when they do not know.
        if (free > 0 && bytes > free) {
            throw new IOException("it needs " + (bytes >> 20) + " MiB, and the disk has " + (free >> 20) + " MiB free");
        }
    }

    /** Gives the files their names, and returns these. */
    synchronized List<Path> commit() throws IOException {
        for (Path name : names) {
            try (FileChannel file = FileChannel.open(folder.resolve(name), StandardOpenOption.WRITE)) {
                file.force(false);
            }
        }
        for (Path name : names) {
            Path target = destination.resolve(name);
            makeFolders(target.resolveSibling(""));
            made.push(Files.move(folder.resolve(name), target));
        }
        made.clear();
        return names.stream().map(destination::resolve).toList();
    }

    private void makeFolders(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            makeFolders(path.toAbsolutePath().resolveSibling(""));
            made.push(Files.createDirectory(path));
        }
    }

    private synchronized void discard() {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : Stream.concat(files.sorted(Comparator.reverseOrder()), made.stream())
                    .toList()) {
                Files.deleteIfExists(file);
            }
        } catch (IOException | UncheckedIOException stuck) {
            // Whatever cannot be removed stays hidden; the failure that led here matters more.
        }
    }

    @Override
    public void close() {
        discard();
        try {
            Runtime.getRuntime().removeShutdownHook(onShutdown);
        } catch (IllegalStateException shuttingDown) {
            // The hook is running, and finds nothing left.
        }
    }
}
