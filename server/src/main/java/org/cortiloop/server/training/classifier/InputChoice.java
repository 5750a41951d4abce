package org.cortiloop.server.training.classifier;

import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.ScalpSite;
import org.cortiloop.server.training.ChannelPatterns;

/** Turns what the user typed, or left out, into the channels of the first recording. */
final class InputChoice {

    /** A headset with fewer channels on the strip needs their neighbours too. */
    private static final int LEAST_ON_STRIP = 3;

    private final Dataset data;
    private final ChannelLayout layout;
    private final Consumer<String> warnings;
    private final Set<String> warned = new HashSet<>();

    InputChoice(Dataset data, Consumer<String> warnings) {
        this.data = data;
        this.warnings = warnings;
        layout = data.sources().get(0).layout();
    }

    /** The sensorimotor strip, so that eyes and neck cannot pass for control; all where the names do not tell. */
    List<String> usual() throws IOException {
        List<String> voltages = layout.plainNames(Channel::isBrain);
        if (!ScalpSite.isCap(layout)) {
            return all();
        }
        List<String> strip = sitesOf(voltages, ScalpSite::isSensorimotor);
        if (strip.size() < LEAST_ON_STRIP) {
            strip = sitesOf(voltages, site -> site.isSensorimotor() || site.bordersSensorimotor());
        }
        if (strip.isEmpty()) {
            warnings.accept(
                    "No channel lies near the sensorimotor strip, so all are used; eyes or muscles may pass for control.");
        }
        return strip.isEmpty() ? all() : sound(strip);
    }

    private static List<String> sitesOf(List<String> names, Predicate<ScalpSite> wanted) {
        return names.stream()
                .filter(name -> ScalpSite.of(name).filter(wanted).isPresent())
                .toList();
    }

    List<String> all() throws IOException {
        warnOnce(
                "Left out as no brain signal: ",
                layout.plainNames(channel -> channel.isVoltage() && !channel.isBrain()));
        return sound(layout.plainNames(Channel::isBrain));
    }

    /** Only a full name gives a channel that is no voltage, is listed as bad, or is dead. */
    List<String> named(String flag, List<String> typed) throws IOException {
        Set<String> names = new LinkedHashSet<>();
        Set<String> inFull = new HashSet<>();
        for (String one : typed) {
            List<String> found =
                    ChannelPatterns.indices(flag, one.strip(), layout, ChannelPatterns.inputsFor(one, layout)).stream()
                            .map(layout::plainName)
                            .toList();
            boolean pattern = ChannelPatterns.isPattern(one);
            if (!pattern && !inFull.addAll(found)) {
                throw new InputException("A channel stands twice in " + flag + "; name each once.");
            }
            names.addAll(pattern ? sound(found) : found);
        }
        return List.copyOf(names);
    }

    /** Leaves out what a recording lists as bad, and what is dead for most of a recording. */
    private List<String> sound(List<String> names) throws IOException {
        Set<String> unsound = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (TrialRecording source : data.sources()) {
            unsound.addAll(source.layout().plainNames(Channel::bad));

            IntStream.concat(
                            source.everBadChannels().stream().mapToInt(source.layout()::indexOf),
                            new ContactSurvey(source).dead())
                    .forEach(channel -> unsound.add(source.layout().plainName(channel)));
        }
        warnOnce(
                "Left out as bad or without signal: ",
                names.stream().filter(unsound::contains).toList());
        List<String> sound =
                names.stream().filter(name -> !unsound.contains(name)).toList();
        if (sound.isEmpty()) {
            throw new InputException("No channel with a brain signal is left; name the inputs with --channels.");
        }
        return sound;
    }

    private void warnOnce(String why, List<String> names) {
        List<String> news = names.stream().filter(warned::add).toList();
        if (!news.isEmpty()) {
            warnings.accept(why + Words.list(news) + ".");
        }
    }
}
