package org.cortiloop.server.engine.session;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.cortiloop.drivers.parsing.Siblings;
import org.cortiloop.drivers.recording.ReadOptions;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.protocol.Protocol;

/** A session folder that is open for reading, whole or cut short. As a recording it is the raw signal. */
public final class Session implements Recording {
    private static final long MOST_BYTES_AT_A_GLANCE = 256L << 20;

    /** The tables that a recording takes further markers from. */
    private static final Pattern MARKER_TABLE = Pattern.compile("(?i)signal[_.]events\\.[tc]sv");

    private final Path folder;
    private final SessionInfo info;
    private final List<Event> events;
    private final Recording signal;
    private final ChannelLayout layout;
    private final List<String> markerTables;

    Session(Path folder, ReadOptions options) throws IOException {
        this.folder = folder;
        info = readInfo(folder.resolve(SessionFiles.INFO));
        events = readEvents(folder.resolve(SessionFiles.EVENTS));
        markerTables = Siblings.filesIn(folder).stream()
                .map(file -> String.valueOf(file.getFileName()))
                .filter(name ->
                        options.events() == null && MARKER_TABLE.matcher(name).matches())
                .toList();
        signal = Recordings.open(folder.resolve(SessionFiles.SIGNAL), options);
        try {
            layout = StoredChannels.read(folder, signal.layout());
        } catch (IOException | InputException e) {
            signal.close();
            throw e;
        }
    }

    /** Throws {@link InputException} if the folder is no session or cannot be read. */
    public static Session open(Path folder) {
        if (!SessionFiles.isSession(folder)) {
            throw new InputException(folder + " is no session folder, since "
                    + (Files.exists(folder) ? "it holds no " + SessionFiles.INFO : "it does not exist") + ".");
        }
        try {
            return new Session(folder, ReadOptions.NONE);
        } catch (IOException e) {
            throw new InputException("Cannot read " + folder + ": " + Words.reason(e) + ".", e);
        }
    }

    public Path folder() {
        return folder;
    }

    /** As {@link Seal#of}, but quick: of a signal over 256 MB, only the length is checked. */
    public Seal sealAtAGlance() {
        try {
            return new SealCheck(folder, MOST_BYTES_AT_A_GLANCE).run();
        } catch (IOException e) {
            throw new InputException("Cannot read " + folder + ": " + Words.reason(e) + ".", e);
        }
    }

    public SessionInfo info() {
        return info;
    }

    /** For this session's own channels, to which {@code electrodes} was applied when it was recorded. */
    public Protocol protocol() {
        return storedProtocol().withoutElectrodes();
    }

    /** Under the numerics that it was recorded with. */
    private Protocol storedProtocol() {
        return Protocol.read(folder.resolve(SessionFiles.PROTOCOL)).under(Numerics.of(info.numericsVersion()));
    }

    /** The whole protocol as the changes between runs left it. */
    public Protocol lastProtocol() {
        return storedProtocol().after(events);
    }

    /** In the order in which they became known. */
    public List<Event> events() {
        return events;
    }

    /** The names of the markers that a played-back recording brought along; none for any other session. */
    public List<String> playedMarkers() {
        return events.stream()
                .filter(event -> info.playedBack() && event.is(Event.MARKER))
                .map(event -> event.toMarker().label())
                .distinct()
                .sorted()
                .toList();
    }

    public DecisionRows decisions() throws IOException {
        return new DecisionRows(folder.resolve(SessionFiles.DECISIONS));
    }

    /** The last event, if the session was ended in order. */
    public Optional<Event> end() {
        return events.stream().filter(event -> event.is(Event.END)).findFirst();
    }

    /** Whether it was ended in order, and no file has been cut since. */
    public boolean isComplete() {
        return end().map(end -> end.details().get("fileBytes")).orElse(null) instanceof Map<?, ?> sizes
                && SessionFiles.GROWING.stream()
                        .allMatch(name -> sizes.get(name) instanceof Number bytes
                                && folder.resolve(name).toFile().length() >= bytes.longValue());
    }

    @Override
    public ChannelLayout layout() {
        return layout;
    }

    @Override
    public long sampleCount() {
        return signal.sampleCount();
    }

    @Override
    public List<Marker> markers() {
        return signal.markers();
    }

    @Override
    public List<Gap> gaps() {
        return signal.gaps();
    }

    @Override
    public void read(long firstFrame, int frameCount, float[] frames) throws IOException {
        signal.read(firstFrame, frameCount, frames);
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(signal.warnings());
        sealAtAGlance().warning().ifPresent(warnings::add);
        if (info.playedBack()) {
            warnings.add("This session's signal is a recording that was played back, not the participant's own.");
        }
        markerTables.forEach(
                table -> warnings.add(
                        table
                                + " was put into this session later and adds markers, for which no seal vouches; move it away unless you meant that."));
        if (!isComplete()) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "This session is incomplete: it was cut short, or is still running, at %.2f s.",
                    (double) sampleCount() / layout().rateHz()));
        }
        return warnings;
    }

    @Override
    public boolean simulated() {
        return info.simulated();
    }

    @Override
    public void close() throws IOException {
        signal.close();
    }

    private static SessionInfo readInfo(Path file) throws IOException {
        try {
            JsonNode tree = EventLines.JSON.readTree(file.toFile());
            int version = tree.path("formatVersion").asInt();
            SessionInfo.requireKnown(version);
            if (version < 1
                    || !SessionInfo.TEXTS.stream()
                            .allMatch(key -> tree.path(key).isTextual())) {
                throw damaged(file);
            }
            return EventLines.JSON.treeToValue(tree, SessionInfo.class);
        } catch (JsonProcessingException e) {
            throw damaged(file);
        }
    }

    private static InputException damaged(Path file) {
        return new InputException(file + " is incomplete or damaged; restore it, or open " + SessionFiles.SIGNAL
                + " beside it for the signal alone.");
    }

    private static List<Event> readEvents(Path file) throws IOException {
        List<Event> events = new ArrayList<>();
        try (WholeLines lines = new WholeLines(file)) {
            for (String line = lines.next(); line != null; line = lines.next()) {
                if (!line.isEmpty()) {
                    events.add(EventLines.parse(line)
                            .orElseThrow(() -> new InputException(file + ", line " + lines.number()
                                    + ": This event is damaged; restore the file from a copy.")));
                }
            }
        }
        return List.copyOf(events);
    }
}
