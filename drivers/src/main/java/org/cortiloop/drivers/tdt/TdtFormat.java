package org.cortiloop.drivers.tdt;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.cortiloop.drivers.parsing.Siblings;
import org.cortiloop.drivers.recording.ReadOptions;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.RecordingFormat;
import org.cortiloop.dsp.input.InputException;

/** Reads a TDT block, named by its folder or by any of its files. */
public final class TdtFormat implements RecordingFormat {
    private static final Set<String> EXTENSIONS = Set.of("tsq", "tev", "tbk", "tdx", "sev");

    @Override
    public String name() {
        return "TDT blocks";
    }

    @Override
    public boolean recognises(Path path, byte[] head) {
        return isIndex(head) && !isOtherPart(path);
    }

    @Override
    public boolean mightRead(Path path, byte[] head) throws IOException {
        return Files.isDirectory(path)
                ? !withExtension(path, "tsq").isEmpty()
                        || !withExtension(path, "sev").isEmpty()
                : EXTENSIONS.contains(Siblings.extension(path));
    }

    @Override
    public Recording open(Path path, ReadOptions options) throws IOException {
        Path folder = Files.isDirectory(path) ? path : path.resolveSibling("");
        List<Path> indexes =
                Files.isDirectory(path) || isOtherPart(path) ? withExtension(folder, "tsq") : List.of(path);
        List<Path> sevPaths = withExtension(folder, "sev");
        if (indexes.size() > 1 || (indexes.isEmpty() && sevPaths.isEmpty())) {
            throw new InputException(
                    indexes.isEmpty()
                            ? "The block's index, a .tsq file, is missing; put it in the same folder."
                            : "The folder holds several .tsq files; name the one that you mean.");
        }
        OpenFiles files = new OpenFiles();
        try {
            return new TdtReader(options, files).open(indexes.isEmpty() ? null : indexes.get(0), sevPaths);
        } catch (IOException | RuntimeException failure) {
            files.close();
            throw failure;
        }
    }

    private static boolean isOtherPart(Path path) {
        return EXTENSIONS.contains(Siblings.extension(path))
                && !Siblings.extension(path).equals("tsq");
    }

    private static boolean isIndex(byte[] head) {
        ByteBuffer records = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
        return head.length >= 2 * BlockIndex.RECORD_BYTES
                && records.getInt(BlockIndex.RECORD_BYTES + 4) == BlockIndex.MARK
                && records.getInt(BlockIndex.RECORD_BYTES + 8) == 1;
    }

    /** Leaves out the hidden twins that macOS puts on foreign disks. */
    private static List<Path> withExtension(Path folder, String extension) throws IOException {
        return Siblings.filesIn(folder).stream()
                .filter(file -> Siblings.extension(file).equals(extension)
                        && !Siblings.stem(file).startsWith("._")
                        && Files.isRegularFile(file))
                .toList();
    }
}
