package org.cortiloop.server.classify;

import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.ScalpSite;
import org.cortiloop.server.models.ChannelPatterns;

/** Turns what the user typed, or left out, into the channels of the first recording. */
final class InputChoice {
    /** How many pieces of a recording, and of how many frames, are looked at for dead contacts. */
    private static final int PIECES = 16, PIECE_FRAMES = 32;

    /** A headset with fewer channels on the strip needs their neighbours too. */
    private static final int LEAST_ON_STRIP = 3;

    private final Dataset data;
    private final ChannelLayout layout;
    private final Consumer<String> warnings;
    private final Set<String> warned = new HashSet<>();

    InputChoice(Dataset data, Consumer<String> warnings) {
        this.data = data;
        this.warnings = warnings;
        layout = data.takes().get(0).layout();
    }

    /** The sensorimotor strip, so that eyes and neck cannot pass for control; all where the names do not tell. */
    List<String> usual() throws IOException {
        List<String> voltages = voltages();
        if (!ScalpSite.isCap(voltages)) {
            return sound(voltages);
        }
        List<String> strip = sitesOf(voltages, ScalpSite::isSensorimotor);
        if (strip.size() < LEAST_ON_STRIP) {
            strip = sitesOf(voltages, site -> site.isSensorimotor() || site.bordersSensorimotor());
        }
        if (strip.isEmpty()) {
            warnings.accept(
                    "No channel lies near the sensorimotor strip, so all are used; eyes or muscles may pass for control.");
        }
        return sound(strip.isEmpty() ? voltages : strip);
    }

    private static List<String> sitesOf(List<String> names, Predicate<ScalpSite> wanted) {
        return names.stream()
                .filter(name -> ScalpSite.of(name).filter(wanted).isPresent())
                .toList();
    }

    List<String> all() throws IOException {
        return sound(voltages());
    }

    /** Only a full name gives a channel that is no voltage, is listed as bad, or is dead. */
    List<String> named(String flag, List<String> typed) throws IOException {
        Set<String> names = new LinkedHashSet<>();
        Set<String> inFull = new HashSet<>();
        for (String one : typed) {
            List<String> found = ChannelPatterns.indices(flag, one.strip(), layout, Channel::isVoltage).stream()
                    .map(this::nameOf)
                    .toList();
            boolean pattern = ChannelPatterns.isPattern(one);
            if (!pattern && !inFull.addAll(found)) {
                throw new InputException("A channel stands twice in " + flag + "; name each once.");
            }
            names.addAll(pattern ? sound(found) : found);
        }
        return List.copyOf(names);
    }

    private List<String> voltages() {
        return IntStream.range(0, layout.count())
                .filter(channel -> layout.channels().get(channel).isVoltage())
                .mapToObj(this::nameOf)
                .toList();
    }

    /** Leaves out what a session lists as bad, and what is dead for most of a recording. */
    private List<String> sound(List<String> names) throws IOException {
        Set<String> unsound = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (Take take : data.takes()) {
            List<String> own = take.layout().names();
            take.signal()
                    .badChannels()
                    .forEach(bad -> unsound.add(
                            ChannelLayout.plain(own.get(take.layout().indexOf(bad)))));
            deadIn(take.recording()).forEach(channel -> unsound.add(ChannelLayout.plain(own.get(channel))));
        }
        List<String> news =
                names.stream().filter(unsound::contains).filter(warned::add).toList();
        if (!news.isEmpty()) {
            warnings.accept("Left out as bad or without signal: " + Words.list(news) + ".");
        }
        List<String> sound =
                names.stream().filter(name -> !unsound.contains(name)).toList();
        if (sound.isEmpty()) {
            throw new InputException("No channel with a voltage signal is left; name the inputs with --channels.");
        }
        return sound;
    }

    private static IntStream deadIn(Recording recording) throws IOException {
        int length = recording.layout().count();
        int frameCount = (int) Math.min(PIECE_FRAMES, recording.sampleCount());
        float[] frames = new float[frameCount * length];
        int[] lively = new int[length];
        for (int piece = 0; piece < PIECES; piece++) {
            recording.read((recording.sampleCount() - frameCount) * piece / PIECES, frameCount, frames);
            for (int channel = 0; channel < length; channel++) {
                boolean moves = false;
                for (int t = 1; t < frameCount; t++) {
                    moves |= Math.abs(frames[t * length + channel] - frames[channel]) > 0;
                }
                lively[channel] += moves ? 1 : 0;
            }
        }
        return IntStream.range(0, length).filter(channel -> lively[channel] < PIECES / 2);
    }

    private String nameOf(int channel) {
        return ChannelLayout.plain(layout.names().get(channel));
    }
}
