package org.cortiloop.decoders.eegnet;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.cortiloop.dsp.input.InputException;

/**
 * Validation windows, and the signal that is left for training, which shares no sample with them.
 *
 * <p>The windows are drawn from a grid, since windows at random places would leave scraps too short to train on.
 */
record Split(List<Stretch> training, List<Stretch> validation) {
    private record Cell(int stretch, int from) {}

    /** Throws {@link InputException} unless each class keeps a window for training. */
    static Split of(List<Stretch> stretches, int samples, int perClass, SplittableRandom random) {
        List<Cell> cells = new ArrayList<>();
        for (int label = 0; label < Shape.CLASSES; label++) {
            cells.addAll(draw(grid(stretches, label, samples), perClass, random));
        }
        cells.sort(Comparator.comparingInt(Cell::from));
        List<Stretch> training = new ArrayList<>();
        List<Stretch> validation = new ArrayList<>();
        for (int i = 0; i < stretches.size(); i++) {
            Stretch stretch = stretches.get(i);
            int from = stretch.from();
            for (Cell cell : cells) {
                if (cell.stretch == i) {
                    training.add(stretch.part(from, cell.from));
                    from = cell.from + samples;
                    validation.add(stretch.part(cell.from, from));
                }
            }
            training.add(stretch.part(from, stretch.to()));
        }
        training.removeIf(stretch -> stretch.samples() < samples);
        return new Split(training, validation);
    }

    private static List<Cell> grid(List<Stretch> stretches, int label, int samples) {
        List<Cell> cells = new ArrayList<>();
        for (int i = 0; i < stretches.size(); i++) {
            Stretch stretch = stretches.get(i);
            for (int from = stretch.from();
                    stretch.label() == label && from + samples <= stretch.to();
                    from += samples) {
                cells.add(new Cell(i, from));
            }
        }
        return cells;
    }

    private static List<Cell> draw(List<Cell> cells, int count, SplittableRandom random) {
        if (cells.size() <= count) {
            throw new InputException("The training trials of one class hold " + cells.size()
                    + " separate windows, which leaves none once " + count
                    + " are set aside for validation; record more trials, or lower --validation.");
        }
        for (int i = 0; i < count; i++) {
            Collections.swap(cells, i, i + random.nextInt(cells.size() - i));
        }
        return cells.subList(0, count);
    }
}
