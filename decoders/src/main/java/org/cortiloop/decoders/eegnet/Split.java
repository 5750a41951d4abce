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
record Split(List<Excerpt> training, List<Excerpt> validation) {
    private record Cell(int excerpt, int from) {}

    /** Throws {@link InputException} unless each class keeps a window for training. */
    static Split of(List<Excerpt> excerpts, int samples, int perClass, SplittableRandom random) {
        List<Cell> cells = new ArrayList<>();
        for (int label = 0; label < NetworkShape.CLASSES; label++) {
            cells.addAll(draw(grid(excerpts, label, samples), perClass, random));
        }
        cells.sort(Comparator.comparingInt(Cell::from));
        List<Excerpt> training = new ArrayList<>();
        List<Excerpt> validation = new ArrayList<>();
        for (int i = 0; i < excerpts.size(); i++) {
            Excerpt excerpt = excerpts.get(i);
            int from = excerpt.from();
            for (Cell cell : cells) {
                if (cell.excerpt == i) {
                    training.add(excerpt.part(from, cell.from));
                    from = cell.from + samples;
                    validation.add(excerpt.part(cell.from, from));
                }
            }
            training.add(excerpt.part(from, excerpt.to()));
        }
        training.removeIf(excerpt -> excerpt.samples() < samples);
        return new Split(training, validation);
    }

    private static List<Cell> grid(List<Excerpt> excerpts, int label, int samples) {
        List<Cell> cells = new ArrayList<>();
        for (int i = 0; i < excerpts.size(); i++) {
            Excerpt excerpt = excerpts.get(i);
            for (int from = excerpt.from();
                    excerpt.label() == label && from + samples <= excerpt.to();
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
