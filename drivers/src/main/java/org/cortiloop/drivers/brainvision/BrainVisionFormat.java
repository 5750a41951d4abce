package org.cortiloop.drivers.brainvision;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.Siblings;
import org.cortiloop.drivers.recording.ReadOptions;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.RecordingFormat;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.TextDecoding;
import org.jspecify.annotations.Nullable;

/** Reads BrainVision sets. Any of the three files may be named. */
public final class BrainVisionFormat implements RecordingFormat {
    private static final Pattern FIRST_LINE =
            Pattern.compile("(?im)^\\s{0,80}Brain ?Vision[^\\r\\n]{0,40} (Header|Marker) File");

    @Override
    public String name() {
        return "BrainVision";
    }

    @Override
    public boolean recognises(Path path, byte[] head) throws IOException {
        return !kind(head).isEmpty()
                || (BrainVisionReader.DATA_EXTENSIONS.contains(Siblings.extension(path))
                        && !Siblings.extension(path).equals("dat")
                        && headerBeside(path) != null);
    }

    @Override
    public boolean mightRead(Path path, byte[] head) throws IOException {
        return Siblings.extension(path).equals("dat") && headerBeside(path) != null;
    }

    @Override
    public Recording open(Path path, ReadOptions options) throws IOException {

        Path vhdr = kind(BinaryFile.head(path, HEAD_BYTES)).equalsIgnoreCase("Header") ? path : headerBeside(path);
        if (vhdr == null) {
            throw new InputException(
                    "This is the marker file of a BrainVision recording; name its .vhdr file instead.");
        }
        return new BrainVisionReader(vhdr).open();
    }

    private static String kind(byte[] head) {
        Matcher line = FIRST_LINE.matcher(TextDecoding.decode(head));
        return line.find() ? line.group(1) : "";
    }

    private static @Nullable Path headerBeside(Path path) throws IOException {
        return Files.isDirectory(path) ? null : Siblings.find(path, List.of(Siblings.stem(path) + ".vhdr"));
    }
}
