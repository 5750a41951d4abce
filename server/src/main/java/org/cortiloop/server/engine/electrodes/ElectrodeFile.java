package org.cortiloop.server.engine.electrodes;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cortiloop.drivers.parsing.BidsTable;
import org.cortiloop.drivers.parsing.Table;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.Channel.KindSource;
import org.cortiloop.dsp.signal.Channel.Shape;
import org.cortiloop.dsp.signal.ChannelKind;

/** A BIDS {@code electrodes.tsv}. It may list contacts that were not recorded, and lacks the channels that are no contacts. */
final class ElectrodeFile {
    private static final String KEY = "electrodes.file";
    private static final Map<String, Shape> SHAPES =
            Map.of("grid", Shape.GRID, "strip", Shape.STRIP, "depth", Shape.DEPTH);
    private static final Pattern DIMENSION = Pattern.compile("\\[?(\\d{1,4}) ?[xX] ?(\\d{1,4})]?");

    private final Path path;
    private final BidsTable table;
    private final Map<Table.Row, Channel.Position> positions = new HashMap<>();
    private final Map<Table.Row, Channel.Group> groups = new HashMap<>();

    private ElectrodeFile(Path path) throws IOException {
        this.path = path;
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            throw new InputException("This is no file; name a BIDS electrodes.tsv.");
        }
        table = new BidsTable(path);
        if (!table.has("x") || !table.has("y")) {
            throw new InputException("The table has no columns x and y; name an electrodes.tsv, not a channels.tsv.");
        }
        for (Table.Row row : table.rows()) {
            double x = table.number(row, "x");
            double y = table.number(row, "y");
            double z = table.number(row, "z");
            if (Double.isFinite(x) && Double.isFinite(y)) {
                // BIDS leaves z out for positions on a photograph.
                positions.put(row, new Channel.Position(x, y, Double.isFinite(z) ? z : 0));
            }
        }
        table.requireOneDecimalMark();
        table.rows().stream()
                .filter(row -> !table.text(row, "group").isEmpty())
                .collect(Collectors.groupingBy(row -> table.text(row, "group")))
                .forEach(this::addGroup);
    }

    /** Throws {@link InputException} that names the key and the file. */
    static ElectrodeFile read(Path path) {
        try {
            return new ElectrodeFile(path);
        } catch (IOException e) {
            throw InputException.forKey(KEY, KEY + ": Cannot read " + path + ": " + Words.reason(e) + ".", e);
        } catch (InputException e) {
            throw InputException.forKey(KEY, KEY + ": " + path + ": " + Words.reason(e), e);
        }
    }

    /** Replaces each channel that has a row. */
    void describe(List<Channel> channels) {
        if (channels.stream().allMatch(channel -> table.rowOf(channel.name()) == null)) {
            throw InputException.forKey(
                    KEY,
                    KEY + ": No name in " + path + " is that of a channel. It has "
                            + Words.list(table.rows().stream()
                                    .map(row -> table.text(row, "name"))
                                    .toList())
                            + "; give the channels those names under electrodes.names.");
        }
        channels.replaceAll(this::described);
    }

    private Channel described(Channel channel) {
        Table.Row row = table.rowOf(channel.name());
        if (row == null) {
            return channel;
        }
        Channel placed = channel.withPosition(positions.get(row)).withGroup(groups.get(row));
        // BIDS asks for a size of implanted contacts only. Such tables often have a row for the EKG too, without a
        // place.
        boolean implanted = table.has("size") || SHAPES.containsKey(typeOf(row));
        return implanted && channel.isVoltage() && (channel.isBrain() || positions.containsKey(row))
                ? placed.withKind(ChannelKind.INTRACRANIAL, KindSource.PROTOCOL)
                : placed;
    }

    /** A group whose shape or size the table does not give is none. */
    private void addGroup(String name, List<Table.Row> members) {
        Shape shape = SHAPES.get(typeOf(members.get(0)));
        Matcher dimension = DIMENSION.matcher(table.text(members.get(0), "dimension"));
        boolean sized = shape == Shape.GRID && dimension.matches();
        int rows = sized ? Integer.parseInt(dimension.group(1)) : 1;
        int columns = sized ? Integer.parseInt(dimension.group(2)) : members.size();
        if (shape != null && (sized || shape != Shape.GRID) && rows * columns == members.size()) {
            for (int place = 0; place < members.size(); place++) {
                groups.put(members.get(place), new Channel.Group(name, shape, rows, columns, place));
            }
        }
    }

    private String typeOf(Table.Row row) {
        return table.text(row, "type").toLowerCase(Locale.ROOT);
    }
}
