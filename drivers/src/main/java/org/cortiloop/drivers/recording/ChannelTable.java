package org.cortiloop.drivers.recording;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.cortiloop.drivers.parsing.BidsTable;
import org.cortiloop.drivers.parsing.ChannelTypes;
import org.cortiloop.drivers.parsing.Siblings;
import org.cortiloop.drivers.parsing.Table;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.Channel.KindSource;
import org.cortiloop.dsp.signal.ChannelKind;
import org.cortiloop.dsp.signal.ChannelLayout;

/** A BIDS {@code channels.tsv} beside a recording, which gives its channels' kinds and says which are bad. */
final class ChannelTable {
    private ChannelTable() {}

    /** The recording as its table describes it, or itself without one. The signal is of use even if the table is not. */
    static Recording applyTo(Recording recording, Path path) throws IOException {
        String stem = Siblings.stem(path);
        Path file = Files.isDirectory(path)
                ? null
                : Siblings.find(
                        path,
                        Stream.of(stem, stem.replaceFirst("(?i)_i?eeg$", ""))
                                .map(base -> base + "_channels.tsv")
                                .toList());
        if (file == null) {
            return recording;
        }
        List<String> warnings = new ArrayList<>(recording.warnings());
        ChannelLayout layout = recording.layout();
        try {
            BidsTable table = new BidsTable(file);
            List<String> unlisted = layout.plainNames(channel -> table.rowOf(channel.name()) == null);
            if (!unlisted.isEmpty()) {
                warnings.add(file.getFileName() + " has no row for " + Words.list(unlisted)
                        + ", so their kinds come from the recording alone.");
            }
            layout = new ChannelLayout(
                    layout.channels().stream()
                            .map(channel -> described(channel, table))
                            .toList(),
                    layout.rateHz());
        } catch (InputException | IOException unreadable) {
            warnings.add(file.getFileName() + " was not read, so the channels that it calls bad are not left out. "
                    + Words.reason(unreadable));
        }
        return new StoredRecording(
                recording.description(),
                layout,
                recording.sampleCount(),
                recording.markers(),
                recording.gaps(),
                recording.slowChannels(),
                warnings,
                recording::read,
                recording);
    }

    private static Channel described(Channel channel, BidsTable table) {
        Table.Row row = table.rowOf(channel.name());
        if (row == null) {
            return channel;
        }
        Channel rated = channel.withBad(table.text(row, "status").equalsIgnoreCase("bad"));
        String type = table.text(row, "type");
        if (type.equalsIgnoreCase("EEG")) {
            // Converters write this for every channel of which they were told nothing, so a name such as EKG knows
            // better.
            return channel.kind().isBrain() ? rated.withKind(ChannelKind.SCALP, KindSource.SIDECAR) : rated;
        }
        return type.isEmpty()
                ? rated
                : ChannelTypes.typed(rated, ChannelTypes.kindOf(type).isPresent() ? type : "MISC", KindSource.SIDECAR);
    }
}
