package org.cortiloop.server.engine.session;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.feedback.udp.Decision;

/** The rows of {@code decisions.csv}. Flags are 1 or 0, and numbers read back to the same bits. */
public final class DecisionRows implements Closeable {
    private static final List<String> USUAL_COLUMNS =
            List.of("sample", "time_s", "phase", "score", "value", "intent", "on", "valid");

    private final Path file;
    private final WholeLines lines;
    private final List<String> columnNames;

    DecisionRows(Path file) throws IOException {
        this.file = file;
        lines = new WholeLines(file);
        columnNames = Stream.of(Objects.requireNonNullElse(lines.next(), "").split(","))
                .skip(USUAL_COLUMNS.size())
                .limit(Decision.MAX_COLUMNS)
                .map(String::strip)
                .toList();
    }

    /** The paradigm's further columns. */
    public List<String> columnNames() {
        return columnNames;
    }

    static String header(List<String> columnNames) {
        return Stream.concat(USUAL_COLUMNS.stream(), columnNames.stream()).collect(Collectors.joining(",", "", "\n"));
    }

    static void append(StringBuilder text, Decision decision, double rateHz) {
        Decimals.append(text.append(decision.sample).append(','), (double) decision.sample / rateHz);
        text.append(',').append(decision.phase);
        Decimals.append(text.append(','), decision.score);
        Decimals.append(text.append(','), decision.value);
        text.append(decision.intent ? ",1" : ",0")
                .append(decision.on ? ",1" : ",0")
                .append(decision.valid ? ",1" : ",0");
        for (int i = 0; i < decision.columnNames.size(); i++) {
            text.append(',');
            double number = decision.columns[i];
            if (Double.compare(number, (int) number) == 0) {
                text.append((int) number);
            } else if (!Double.isNaN(number)) {
                Decimals.append(text, number);
            }
        }
        text.append('\n');
    }

    /**
     * Reads the next row's columns into a decision, or returns false at the end.
     *
     * @throws InputException if the row is damaged
     */
    public boolean next(Decision decision) throws IOException {
        String line = lines.next();
        if (line == null) {
            return false;
        }
        String[] cells = line.split(",", -1);
        try {
            decision.sample = Long.parseLong(cells[0]);
            decision.phase = cells[2];
            decision.score = Double.parseDouble(cells[3]);
            decision.value = Double.parseDouble(cells[4]);
            decision.intent = flag(cells[5]);
            decision.on = flag(cells[6]);
            decision.valid = flag(cells[7]);
            decision.columnNames = columnNames;
            for (int i = 0; i < columnNames.size(); i++) {
                String cell = cells[USUAL_COLUMNS.size() + i];
                decision.columns[i] = cell.isBlank() ? Double.NaN : Double.parseDouble(cell);
            }
            return true;
        } catch (NumberFormatException | ArrayIndexOutOfBoundsException e) {
            throw new InputException(
                    file + ", line " + lines.number() + ": This row is damaged; restore the file from a copy.", e);
        }
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }

    private static boolean flag(String cell) {
        return cell.equalsIgnoreCase("true") || (!cell.equalsIgnoreCase("false") && Integer.parseInt(cell) != 0);
    }
}
