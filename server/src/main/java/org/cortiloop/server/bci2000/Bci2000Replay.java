package org.cortiloop.server.bci2000;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.drivers.bci2000.DatFile;
import org.cortiloop.drivers.bci2000.StateValue;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.replay.Playback;
import org.jspecify.annotations.Nullable;

/** What BCI2000 adds to a replay: protocols from its parameters and, for a .dat file, a comparison with its own outputs. */
public final class Bci2000Replay implements Playback.Listener, Closeable {
    private static final List<String> CURSOR_STATES = List.of("CursorPosX", "CursorPosY", "CursorPosZ");
    private static final List<String> CURSOR_COLUMNS = List.of("cursor_x", "cursor_y", "cursor_z");

    private final Path file;
    private final Recording recording;
    private final @Nullable DatFile dat;
    private final boolean holdsCursor;
    private long comparedSteps;
    private long maxDifference;

    /** For a recording of any format, which is open and stays the caller's. */
    public Bci2000Replay(Path file, Recording recording) throws IOException {
        this.file = file;
        this.recording = recording;
        dat = DatFile.isOne(file) ? DatFile.open(file) : null;
        // Early versions have these states too, but count in pixels.
        holdsCursor = dat != null
                && CURSOR_STATES.stream().allMatch(dat::hasState)
                && dat.parameters().originOf("CursorPos").isPresent();
    }

    /** Whether the recording is a .dat file, and so has parameters of its own. */
    public boolean hasHeader() {
        return dat != null;
    }

    /** The protocol of the recording's own parameters, if it has any, with those of these files loaded over them. */
    public Protocol imported(List<Path> files, Consumer<String> notes) {
        Set<String> marked = StateValue.namesIn(recording.markers());
        Imported imported = Imported.of(
                Stream.concat(dat == null ? Stream.empty() : Stream.of(file), files.stream())
                        .toList(),
                List.of(),
                new ReplayedRecording(
                        recording.layout(),
                        dat == null ? null : dat.parameters(),
                        state -> marked.contains(state) || isAlwaysZero(state)));
        imported.notes().forEach(notes);
        Protocol protocol = imported.protocol();
        // A run that was stopped before its first feedback has no markers of it.
        return isOf(protocol, Bci2000Application.CURSOR)
                        && dat != null
                        && dat.hasState("Feedback")
                        && dat.hasState("TargetCode")
                ? protocol.withValue("trials.fromMarkers", true)
                : protocol;
    }

    /** A protocol that may have been imported for a live run, without the source filters that the recording has passed. */
    public Protocol suited(Protocol protocol, Consumer<String> notes) {
        return dat != null && (isOf(protocol, Bci2000Application.CURSOR) || isOf(protocol, Bci2000Application.SPELLER))
                ? SourceFilters.withoutStored(protocol, dat.parameters(), notes)
                : protocol;
    }

    /** BCI2000 stores what it made of a block with the next one, whose first sample is the decision's. */
    @Override
    public void onDecision(Decision decision, long computeNs) throws IOException {
        if (dat == null
                || !holdsCursor
                || !decision.phase.equals(Decision.MOVE)
                || !decision.columnNames.containsAll(CURSOR_COLUMNS)
                || decision.sample >= recording.sampleCount()) {
            return;
        }
        comparedSteps++;
        for (int axis = 0; axis < CURSOR_STATES.size(); axis++) {
            long ours = (long) decision.columns[decision.columnNames.indexOf(CURSOR_COLUMNS.get(axis))];
            maxDifference =
                    Math.max(maxDifference, Math.abs(ours - dat.state(CURSOR_STATES.get(axis), decision.sample)));
        }
    }

    /** Adds how far the replay is from BCI2000's outputs to a summary's JSON, and returns the same as lines for people. */
    public String compare(Map<String, @Nullable Object> summary) {
        if (comparedSteps > 0) {
            summary.put("maxCursorDifference", maxDifference);
            summary.put("comparedSteps", comparedSteps);
            return "\nIn " + comparedSteps + " feedback blocks, the cursor is at most " + maxDifference
                    + " of 4095 counts from BCI2000's.";
        }
        List<Long> recorded = recording.markers().stream()
                .flatMap(marker -> StateValue.in(marker).stream())
                .filter(state -> state.name().equalsIgnoreCase("SelectedTarget") && state.value() > 0)
                .map(StateValue::value)
                .toList();
        if (recorded.isEmpty() || !(summary.get("selections") instanceof List<?> ours)) {
            return "";
        }
        long same = IntStream.range(0, Math.min(ours.size(), recorded.size()))
                .filter(i -> ours.get(i) instanceof Number cell && cell.longValue() == recorded.get(i))
                .count();
        summary.put("recordedSelections", recorded);
        summary.put("sameSelections", same);
        return "\nOf BCI2000's " + recorded.size() + " selections, " + same + " are the same here.";
    }

    @Override
    public void close() throws IOException {
        if (dat != null) {
            dat.close();
        }
    }

    private static boolean isOf(Protocol protocol, Bci2000Application task) {
        return protocol.paradigmType().name().equals(task.paradigm);
    }

    private boolean isAlwaysZero(String state) {
        if (dat == null || !dat.hasState(state)) {
            return false;
        }
        try {
            for (long sample = 0; sample < recording.sampleCount(); sample++) {
                if (dat.state(state, sample) != 0) {
                    return false;
                }
            }
            return true;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
