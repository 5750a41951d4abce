package org.cortiloop.server.engine.session;

import java.io.IOException;
import java.nio.file.Path;
import org.cortiloop.drivers.recording.ReadOptions;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.RecordingFormat;

/** Lets a session folder stand wherever a recording can. */
public final class SessionFormat implements RecordingFormat {
    @Override
    public String name() {
        return "Cortiloop session";
    }

    @Override
    public boolean recognises(Path path, byte[] head) {
        return SessionFiles.isSession(path);
    }

    @Override
    public Recording open(Path path, ReadOptions options) throws IOException {
        return new Session(path, options);
    }
}
