package org.cortiloop.server.engine.session;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cortiloop.drivers.brainvision.BrainVisionWriter;
import org.cortiloop.drivers.recording.SimulationLabel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.settings.SettingsWriter;

/**
 * Appends to a session folder. Events and frames go to the operating system at once and decisions after them, so that
 * whenever the process dies, each recorded decision has all that led to it.
 */
final class SessionWriter implements Closeable {
    private static final int MAX_HELD_CHARS = 1 << 16;

    private final Path folder;
    private final double rateHz;
    private final BrainVisionWriter signal;
    private final FileChannel events;
    private final FileChannel decisions;
    private final StringBuilder heldRows = new StringBuilder();
    private final ByteBuffer rowBytes = ByteBuffer.allocateDirect(2 * MAX_HELD_CHARS);
    private boolean labelled;

    public SessionWriter(SessionLog.Destination destination, ChannelLayout layout, List<String> columnNames)
            throws IOException {

        folder = destination.folder();
        rateHz = layout.rateHz();
        Files.createDirectories(folder);
        writeWhole(folder.resolve(SessionFiles.PROTOCOL), withCopiedModels(destination));
        List<Closeable> opened = new ArrayList<>();
        try {
            signal = new BrainVisionWriter(folder.resolve(SessionFiles.SIGNAL), layout, null);
            opened.add(signal);
            events = create(folder.resolve(SessionFiles.EVENTS));
            opened.add(events);
            decisions = create(folder.resolve(SessionFiles.DECISIONS));
            opened.add(decisions);
            begin(destination.info(), columnNames);
        } catch (IOException | RuntimeException e) {
            for (Closeable file : opened) {
                file.close();
            }
            throw e;
        }
    }

    public void writeFrames(float[] frames, int offset, int frameCount) throws IOException {
        signal.writeFrames(frames, offset, frameCount);
    }

    void writeEvent(Event event) throws IOException {
        flush();
        write(events, EventLines.format(event));
        if (event.is(Event.MARKER)) {
            mark(event.toMarker());
        } else if (event.is(Event.GAP)) {
            signal.writeGap(event.toGap());
        } else if (StimulusEvents.wasGiven(event)) {
            mark(StimulusEvents.markerOf(event));
        }
    }

    /** Adds a marker to the signal alone, for other programs to see. */
    public void mark(Marker marker) throws IOException {
        boolean label = SimulationLabel.is(marker);
        if (!(label && labelled)) {
            signal.writeMarker(marker);
        }
        labelled |= label;
    }

    void writeDecision(Decision decision) throws IOException {
        DecisionRows.append(heldRows, decision, rateHz);
        if (heldRows.length() > MAX_HELD_CHARS) {
            flush();
        }
    }

    /** Hands the decisions to the operating system. */
    public void flush() throws IOException {
        rowBytes.clear();
        for (int i = 0; i < heldRows.length(); i++) {
            // Rows are all ASCII.
            rowBytes.put((byte) heldRows.charAt(i));
        }
        heldRows.setLength(0);
        write(decisions, rowBytes.flip());
    }

    /** The sizes of the other files that grow, by which a reader can tell that one was cut. */
    Map<String, Long> fileBytes() throws IOException {
        Map<String, Long> sizes = new TreeMap<>();
        for (String name : SessionFiles.GROWING) {
            sizes.put(name, Files.size(folder.resolve(name)));
        }
        return sizes;
    }

    /** Returns once all that was handed over is on the disk. Another thread than the writing one may call it. */
    public void force() throws IOException {
        events.force(false);
        signal.force();
        decisions.force(false);
    }

    @Override
    public void close() throws IOException {
        try (signal;
                events;
                decisions) {
            flush();
            force();
        }
    }

    private void begin(SessionInfo info, List<String> columnNames) throws IOException {
        write(decisions, DecisionRows.header(columnNames));
        if (info.simulated()) {
            mark(SimulationLabel.MARKER);
        }
        // Last, since this file is what makes the folder a session.
        writeWhole(
                folder.resolve(SessionFiles.INFO),
                EventLines.JSON.writerWithDefaultPrettyPrinter().writeValueAsString(info) + "\n");
        forceEntries(folder);
    }

    /** Copies the models, and returns the protocol that names the copies. */
    private static String withCopiedModels(SessionLog.Destination destination) throws IOException {
        String yaml = destination.protocolYaml();
        for (Map.Entry<String, Path> model : destination.models().entrySet()) {
            Path copy = destination.folder().resolve(model.getKey());
            try (FileChannel channel = create(copy)) {
                Files.copy(model.getValue(), java.nio.channels.Channels.newOutputStream(channel));
                channel.force(true);
            }
            yaml = yaml.replace(SettingsWriter.inline(model.getValue()), model.getKey());
        }
        return yaml;
    }

    private static void writeWhole(Path file, String text) throws IOException {
        try (FileChannel channel = create(file)) {
            write(channel, text);
            channel.force(true);
        }
    }

    private static void forceEntries(Path folder) throws IOException {
        // Windows cannot open a folder, and needs no such help.
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try (FileChannel entries = FileChannel.open(folder)) {
                entries.force(true);
            }
        }
    }

    private static FileChannel create(Path file) throws IOException {
        return FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    }

    private static void write(FileChannel file, String text) throws IOException {
        write(file, ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8)));
    }

    private static void write(FileChannel file, ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            file.write(bytes);
        }
    }
}
