package org.cortiloop.server.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** For tests that edit a model. */
public final class Models {
    private Models() {}

    /** The file's text in format 1, where no checksum catches an edit before the check that is under test. */
    public static String withoutChecksum(Path model) throws IOException {
        return Files.readString(model).replaceAll("\"formatVersion\":2,|\"checksum\":\"\\w+\",", "");
    }
}
