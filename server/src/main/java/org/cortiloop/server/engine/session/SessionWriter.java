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
import java.util.function.Consumer;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.drivers.brainvision.BrainVisionWriter;
import org.cortiloop.drivers.recording.SimulationLabel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.LearnedModel;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.settings.SettingsWriter;

/**
 * Appends to a session folder. Events and frames go to the operating system at once and decisions after them, so that
 * whenever the process dies, each recorded decision has all that led to it. Every byte goes under the seal, which gains a link
 * for each second of signal.
 */
final class SessionWriter implements Closeable {
    private static final int MAX_HELD_CHARS = 1 << 16;

    private final Path folder;
    private final String participant;
    private final double rateHz;
    private final BrainVisionWriter signal;
    private final SealWriter seal;
    private final SealedFile events;
    private final SealedFile decisions;
    private final StringBuilder heldRows = new StringBuilder();
    private final ByteBuffer rowBytes = ByteBuffer.allocateDirect(2 * MAX_HELD_CHARS);
    private boolean labelled;
    private long samples;
    private long linkedSamples;

    private record SealedFile(FileChannel channel, Consumer<ByteBuffer> witness) implements Closeable {
        void write(ByteBuffer bytes) throws IOException {
            drain(channel, bytes);
            witness.accept(bytes.rewind());
        }

        @Override
        public void close() throws IOException {
            channel.close();
        }
    }

    public SessionWriter(SessionLog.Destination destination, ChannelLayout layout, List<String> columnNames)
            throws IOException {

        folder = destination.folder();
        participant = destination.info().participant();
        rateHz = layout.rateHz();
        Folders.createPrivate(folder);
        seal = new SealWriter(folder);
        List<Closeable> opened = new ArrayList<>(List.of(seal));
        try {
            writeWhole(folder.resolve(SessionFiles.PROTOCOL), withCopiedModels(destination));
            writeWhole(folder.resolve(SessionFiles.CHANNELS), StoredChannels.textOf(layout));
            signal = new BrainVisionWriter(folder.resolve(SessionFiles.SIGNAL), layout, null, seal::witness);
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
        if ((double) (samples - linkedSamples) >= rateHz) {
            link(SealLink.Stage.MORE);
        }
        signal.writeFrames(frames, offset, frameCount);
        samples += frameCount;
    }

    void writeEvent(Event event) throws IOException {
        flush();
        events.write(utf8(EventLines.format(event)));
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
        decisions.write(rowBytes.flip());
    }

    /** Adds the model that the session leaves, under the seal like the rest. */
    void writeModel(LearnedModel learned) throws IOException {
        writeWhole(
                folder.resolve(SessionFiles.LEARNED_MODEL),
                ByteBuffer.wrap(ModelFile.bytesOf(
                        learned.kind(),
                        learned.version(),
                        learned.model(),
                        learned.learning(),
                        participant.equals(CommonSettings.ANONYMOUS) ? null : participant)));
        forceEntries(folder);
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
        int links = seal.heldChars();
        events.channel().force(false);
        signal.force();
        decisions.channel().force(false);
        seal.release(links);
    }

    /** Whether so much of the seal waits for {@link #force} that a writer with no other thread should call it. */
    boolean wantsForce() {
        return seal.heldChars() > MAX_HELD_CHARS;
    }

    /** Writes the last event between the last two links, so that a crash at any point is told from a later cut. Returns the final hash. */
    String finish(Event end) throws IOException {
        link(SealLink.Stage.MORE);
        ByteBuffer line = utf8(EventLines.format(end));
        events.witness().accept(line);
        forceLink(SealLink.Stage.ENDING);
        drain(events.channel(), line.rewind());
        forceLink(SealLink.Stage.ENDED);
        return seal.hash();
    }

    @Override
    public void close() throws IOException {
        try (seal;
                signal;
                events;
                decisions) {
            flush();
            force();
        }
    }

    private void begin(SessionInfo info, List<String> columnNames) throws IOException {
        decisions.write(utf8(DecisionRows.header(columnNames)));
        if (info.simulated()) {
            mark(SimulationLabel.MARKER);
        }
        Path infoFile = folder.resolve(SessionFiles.INFO);
        ByteBuffer json = utf8(EventLines.JSON.writerWithDefaultPrettyPrinter().writeValueAsString(info) + "\n");
        seal.witness(infoFile).accept(json);
        forceLink(SealLink.Stage.START);
        // Last, since this file is what makes the folder a session.
        try (FileChannel channel = createUnsealed(infoFile)) {
            drain(channel, json.rewind());
            channel.force(true);
        }
        forceEntries(folder);
    }

    private void link(SealLink.Stage stage) throws IOException {
        flush();
        seal.link(stage, samples);
        linkedSamples = samples;
    }

    private void forceLink(SealLink.Stage stage) throws IOException {
        link(stage);
        force();
    }

    /** Copies the models, and returns the protocol that names the copies. */
    private String withCopiedModels(SessionLog.Destination destination) throws IOException {
        String yaml = destination.protocolYaml();
        for (Map.Entry<String, Path> model : destination.models().entrySet()) {
            writeWhole(folder.resolve(model.getKey()), ByteBuffer.wrap(Files.readAllBytes(model.getValue())));
            yaml = yaml.replace(SettingsWriter.inline(model.getValue()), model.getKey());
        }
        return yaml;
    }

    private void writeWhole(Path path, String text) throws IOException {
        writeWhole(path, utf8(text));
    }

    private void writeWhole(Path path, ByteBuffer bytes) throws IOException {
        try (SealedFile file = create(path)) {
            file.write(bytes);
            file.channel().force(true);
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

    private SealedFile create(Path file) throws IOException {
        return new SealedFile(createUnsealed(file), seal.witness(file));
    }

    private static FileChannel createUnsealed(Path file) throws IOException {
        return FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    }

    private static ByteBuffer utf8(String text) {
        return ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8));
    }

    private static void drain(FileChannel file, ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            file.write(bytes);
        }
    }
}
