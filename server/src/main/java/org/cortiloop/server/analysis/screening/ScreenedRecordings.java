package org.cortiloop.server.analysis.screening;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Session;

/** The open recordings of one screening, which must share their channels and rate. */
final class ScreenedRecordings implements Closeable {
    private final List<Path> files;
    private final List<Recording> recordings = new ArrayList<>();

    ScreenedRecordings(List<Path> files, Function<Path, Recording> opener) throws IOException {
        this.files = List.copyOf(files);
        if (files.isEmpty()) {
            throw new InputException("Name at least one recording to screen.");
        }
        try {
            Set<Path> seen = new HashSet<>();
            for (Path file : files) {
                recordings.add(opener.apply(file));
                requireSameLayout(recordings.size() - 1);
                if (!seen.add(file.toRealPath())) {
                    throw new InputException(
                            file + " is named twice, and its trials would count double; name it once.");
                }
            }
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }

    List<Path> files() {
        return files;
    }

    List<Recording> recordings() {
        return recordings;
    }

    ChannelLayout layout() {
        return recordings.get(0).layout();
    }

    /** The first recording's protocol as it stood at the end, if it is a session. */
    Optional<Protocol> protocol() {
        return recordings.get(0) instanceof Session session ? Optional.of(session.lastProtocol()) : Optional.empty();
    }

    boolean simulated() {
        return recordings.stream().anyMatch(Recording::simulated);
    }

    @Override
    public void close() throws IOException {
        for (Recording recording : recordings) {
            recording.close();
        }
    }

    private void requireSameLayout(int index) {
        ChannelLayout other = recordings.get(index).layout();
        boolean sameRate = Math.abs(other.rateHz() / layout().rateHz() - 1) < 1e-6;
        if (!sameRate || !names(other).equals(names(layout()))) {
            throw new InputException(
                    files.get(index) + " has " + (sameRate ? "other channels" : "another sampling rate") + " than "
                            + files.get(0) + "; screen them one by one.");
        }
    }

    private static List<String> names(ChannelLayout layout) {
        return layout.names().stream()
                .map(name -> ChannelLayout.plain(name).toLowerCase(Locale.ROOT))
                .toList();
    }
}
