package org.cortiloop.feedback.player;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/** A clinician's video, with the type that its content shows, whatever its name. */
record VideoFile(Path path, String contentType) {
    private static final int HEADER_BYTES = 64;
    private static final String EBML_MAGIC = "\u001aE\u00df\u00a3";
    /** Photographs and sound files that share MP4's container. */
    private static final Set<String> BRANDS_WITHOUT_VIDEO = Set.of("heic", "heix", "mif1", "avif", "M4A ", "M4B ");

    static VideoFile open(Path path) {
        String name = path.toString();
        String header;
        try {

            if (Files.exists(path) && !Files.isRegularFile(path)) {
                throw new InputException("The video " + name + " is not a file; name an MP4 or WebM file.");
            }
            try (InputStream content = Files.newInputStream(path)) {
                header = new String(content.readNBytes(HEADER_BYTES), StandardCharsets.ISO_8859_1);
            }
        } catch (IOException e) {
            throw new InputException("Cannot read the video " + name + ": " + Words.reason(e) + ".", e);
        }
        if (header.startsWith(EBML_MAGIC) && header.contains("webm")) {
            return new VideoFile(path, "video/webm");
        }
        if (header.startsWith("ftyp", 4)
                && header.length() >= 12
                && !BRANDS_WITHOUT_VIDEO.contains(header.substring(8, 12))) {
            return new VideoFile(path, "video/mp4");
        }
        throw new InputException("The file " + name + " holds no MP4 or WebM video; convert it to one of these.");
    }
}
