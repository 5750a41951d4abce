package org.cortiloop.server.engine.model;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;

/** The recordings of a {@link Job} or a screening, which stay open until this is closed. */
public final class OpenInputs implements Closeable {
    private final List<Job.Input> inputs = new ArrayList<>();

    /** Throws {@link InputException} if a file is named twice. */
    public List<Job.Input> all(List<Path> files, Function<Path, Recording> opener) throws IOException {
        Set<Path> seen = new HashSet<>();
        for (Path file : files) {
            inputs.add(new Job.Input(file, opener.apply(file)));
            if (!seen.add(file.toRealPath())) {
                throw new InputException(file + " is named twice, and would count double; name it once.");
            }
        }
        return List.copyOf(inputs);
    }

    @Override
    public void close() throws IOException {
        for (Job.Input input : inputs) {
            input.recording().close();
        }
    }
}
