package org.cortiloop.drivers.parsing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;

/** A table with a row for each channel or electrode, such as BIDS's {@code channels.tsv} and {@code electrodes.tsv}. */
public final class BidsTable {
    private final List<String> headings;
    private final List<Table.Row> rows = new ArrayList<>();
    private final Map<String, Table.Row> byName = new TreeMap<>();
    private final Map<String, Table.Row> byLooseName = new TreeMap<>();
    private final Cells cells;

    /** Throws {@link InputException} unless it has a column {@code name}, in which no name stands twice. */
    public BidsTable(Path path) throws IOException {
        try (BinaryFile file = new BinaryFile(path)) {
            Table table = new Table(file);
            cells = new Cells(table.separator());
            Table.Row row = table.next();
            headings = row == null
                    ? List.of()
                    : row.cells().stream()
                            .map(cell -> cell.toLowerCase(Locale.ROOT))
                            .toList();
            if (!has("name")) {
                throw new InputException("The first row has no column 'name'; a BIDS table starts with its headings.");
            }
            for (row = table.next(); row != null; row = table.next()) {
                add(row);
            }
        }
    }

    public boolean has(String column) {
        return headings.contains(column);
    }

    public List<Table.Row> rows() {
        return rows;
    }

    /** Letter case, padding and a leading "EEG" do not matter, unless they tell two rows apart. */
    public Table.@Nullable Row rowOf(String channelName) {
        return byName.getOrDefault(channelName.strip(), byLooseName.get(loose(channelName)));
    }

    /** Empty where the column or the value is missing. */
    public String text(Table.Row row, String column) {
        String cell = row.cell(headings.indexOf(column));
        return cell.equalsIgnoreCase("n/a") ? "" : cell;
    }

    /** NaN where the column or the value is missing. */
    public double number(Table.Row row, String column) {
        return text(row, column).isEmpty() ? Double.NaN : cells.number(row, headings.indexOf(column), column);
    }

    /** To be called after the last number. */
    public void requireOneDecimalMark() {
        cells.requireOneDecimalMark();
    }

    private void add(Table.Row row) {
        String name = Cells.text(row.cell(headings.indexOf("name")));
        if (byName.put(name, row) != null) {
            throw new InputException("The name " + Numbers.quote(name) + " stands twice, again in line " + row.line()
                    + "; give each row a name of its own.");
        }
        if (rows.size() == ChannelLayout.MAX_CHANNELS) {
            throw new InputException("The table has more than " + ChannelLayout.MAX_CHANNELS + " rows.");
        }
        byLooseName.putIfAbsent(loose(name), row);
        rows.add(row);
    }

    private static String loose(String name) {
        return ChannelLayout.plain(name).toUpperCase(Locale.ROOT).replaceFirst("^(EEG|ECOG|SEEG) +", "");
    }
}
