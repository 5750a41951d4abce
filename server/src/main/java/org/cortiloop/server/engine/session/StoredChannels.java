package org.cortiloop.server.engine.session;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.Channel.KindSource;
import org.cortiloop.dsp.signal.ChannelKind;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;

/**
 * A session's {@code channels.json}: the channels as its loop saw them. With it a session needs no sidecar, and stays as it
 * was whatever a later release makes of the names.
 */
final class StoredChannels {
    private record Group(String name, String shape, int rows, int columns, int index) {}

    private record Entry(
            String name,
            String kind,
            String kindSource,
            boolean bad,
            @Nullable Group group,
            Channel.@Nullable Position position) {}

    private StoredChannels() {}

    static String textOf(ChannelLayout layout) throws IOException {
        List<String> lines = new ArrayList<>();
        for (Channel channel : layout.channels()) {
            Channel.Group group = channel.group();
            lines.add(EventLines.JSON.writeValueAsString(new Entry(
                    channel.name(),
                    channel.kind().label(),
                    channel.kindSource().label(),
                    channel.bad(),
                    group == null
                            ? null
                            : new Group(
                                    group.name(), group.shape().label(), group.rows(), group.columns(), group.index()),
                    channel.position())));
        }
        return "[\n" + String.join(",\n", lines) + "\n]\n";
    }

    /** The signal's channels as the folder describes them. A session of format 1 has no description. */
    static ChannelLayout read(Path folder, ChannelLayout signal) throws IOException {
        Path file = folder.resolve(SessionFiles.CHANNELS);
        if (!Files.exists(file)) {
            return signal;
        }
        List<Channel> channels = new ArrayList<>();
        try {
            Entry[] entries = EventLines.JSON.readValue(file.toFile(), Entry[].class);
            if (entries == null || entries.length != signal.count()) {
                throw damaged(file);
            }
            for (Entry entry : entries) {
                channels.add(described(signal.channels().get(channels.size()), entry));
            }
        } catch (JsonProcessingException | IllegalArgumentException e) {
            throw damaged(file);
        }
        return new ChannelLayout(channels, signal.rateHz());
    }

    private static Channel described(Channel channel, @Nullable Entry entry) {
        if (entry == null) {
            throw new IllegalArgumentException("An entry is null");
        }
        KindSource source = named(KindSource.class, entry.kindSource());
        Group group = entry.group();
        // What was guessed then is settled now.
        return channel.withKind(named(ChannelKind.class, entry.kind()), source.isGuess() ? KindSource.SESSION : source)
                .withBad(entry.bad())
                .withPosition(entry.position())
                .withGroup(
                        group == null
                                ? null
                                : new Channel.Group(
                                        group.name(),
                                        named(Channel.Shape.class, group.shape()),
                                        group.rows(),
                                        group.columns(),
                                        group.index()));
    }

    private static <E extends Enum<E>> E named(Class<E> type, @Nullable String label) {
        return Enum.valueOf(type, String.valueOf(label).toUpperCase(Locale.ROOT));
    }

    private static InputException damaged(Path file) {
        return new InputException(file + " is damaged, or describes other channels; restore it, or open "
                + SessionFiles.SIGNAL + " beside it for the signal alone.");
    }
}
