package org.cortiloop.drivers.recording;

import java.io.IOException;
import java.nio.file.Path;
import org.cortiloop.dsp.input.InputException;

/** One kind of recording. Implementations are listed in {@code META-INF/services}, and chosen by content. */
public interface RecordingFormat {
    /** How many of a file's first bytes a format is shown. */
    int HEAD_BYTES = 4096;

    /** As users know the format, such as {@code BrainVision}. */
    String name();

    /**
     * Whether this file or folder is clearly of this format, be it sound or damaged.
     *
     * @param head the file's first bytes, or all if it has fewer; empty for a folder
     */
    boolean recognises(Path path, byte[] head) throws IOException;

    /** Whether it could be of this format, though nothing marks it so. Asked only when no format recognises it. */
    default boolean mightRead(Path path, byte[] head) throws IOException {
        return false;
    }

    /** Opens it, or throws {@link InputException} with place, cause and remedy; the caller puts the path in front. */
    Recording open(Path path, ReadOptions options) throws IOException;
}
