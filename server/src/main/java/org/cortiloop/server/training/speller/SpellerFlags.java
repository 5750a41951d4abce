package org.cortiloop.server.training.speller;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cortiloop.drivers.bci2000.Parameter;
import org.cortiloop.drivers.bci2000.Parameters;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.paradigm.speller.FlashNumbering;
import org.cortiloop.server.paradigm.speller.SpellerMatrix;
import org.cortiloop.server.paradigm.speller.SpellerRecording;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The flags that say what a speller's recording does not. */
@Command
public final class SpellerFlags {

    @Option(
            names = "--matrix",
            paramLabel = "ROW/ROW",
            description =
                    "A speller's cells: classic, or such as ABC/DEF. Default: the recording's, the model's, or classic.")
    private @Nullable String matrix;

    @Option(
            names = "--numbering",
            paramLabel = "HOW",
            description =
                    "Its flashes count rows-first or columns-first. By default the recording tells, or the model.")
    private @Nullable String numbering;

    @Option(
            names = "--flash-marker",
            paramLabel = "TEXT",
            description = "What stands before the number in a flash's marker, such as S. By default it is found.")
    private @Nullable String marker;

    public boolean anyGiven() {
        return matrix != null || numbering != null || marker != null;
    }

    /** Those of copy spelling, with only the letters of which it is known what was attended. */
    List<FlashRecording> readLabelled(Job job) {
        return read(job, null, FlashNumbering.COLUMNS_FIRST).stream()
                .map(FlashRecording::labelled)
                .toList();
    }

    /** Finds the flashes of each recording, with these assumptions where neither it nor a flag tells. */
    List<FlashRecording> read(Job job, @Nullable SpellerMatrix trainedMatrix, FlashNumbering assumedNumbering) {
        if (!job.intensities().isEmpty()) {
            throw new InputException("A speller's flashes have no intensities; leave out --intensities.");
        }
        SpellerMatrix stated = matrix == null ? null : SpellerMatrix.parse(matrix);
        FlashNumbering order = numbering();
        return job.inputs().stream()
                .map(input -> input.naming(() -> {
                    SpellerMatrix cells = stated != null
                            ? stated
                            : matrixInHeader(input.path()).orElse(null);
                    return FlashRecording.of(
                            input,
                            SpellerRecording.of(
                                    input.recording(), cells, trainedMatrix, marker, order, assumedNumbering),
                            job);
                }))
                .toList();
    }

    private @Nullable FlashNumbering numbering() {
        return numbering == null
                ? null
                : Arrays.stream(FlashNumbering.values())
                        .filter(one -> one.spelling().equalsIgnoreCase(numbering))
                        .findFirst()
                        .orElseThrow(() -> new InputException(
                                "--numbering must be rows-first or columns-first, not '" + numbering + "'."));
    }

    /** A BCI2000 speller's; of several menus, the first. */
    private static Optional<SpellerMatrix> matrixInHeader(Path file) {
        if (!Parameters.areIn(file)) {
            return Optional.empty();
        }
        Parameters header = Parameters.read(file);
        Parameter all = header.get("TargetDefinitions");
        double columns = Numbers.orNaN(header.get("NumMatrixColumns").value(0));
        if (all.values().isEmpty() || Double.isNaN(columns)) {
            return Optional.empty();
        }
        Parameter cells = all.isNested(0) ? all.nested(0) : all;
        int count = Math.min(cells.rows().size(), cells.values().size());
        return Optional.of(new SpellerMatrix(
                (int) columns,
                IntStream.range(0, count).mapToObj(cell -> cells.value(cell, 0)).toList(),
                IntStream.range(0, count).mapToObj(cell -> cells.value(cell, 1)).toList()));
    }
}
