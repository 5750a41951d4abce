package org.cortiloop.server.training.speller;

import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.decoders.erp.Evidence;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.server.paradigm.speller.SpellerMatrix;

/**
 * What some scores would have spelled.
 *
 * @param cells for each letter, or {@link Evidence#NO_CELL}
 * @param known how many letters have a known right answer; one that is left undecided counts as wrong
 * @param repetitions that a letter took, on average
 * @param bitsPerMinute by Wolpaw's formula, with the pauses between letters; NaN if the accuracy is not known
 */
record Spelled(int[] cells, String text, int right, int known, double repetitions, double bitsPerMinute) {
    /** Stands for a letter that too few flashes speak for. */
    static final char UNDECIDED = '\u25A1';

    static final double NEVER_SURE = 2;

    /** As the live speller's default. */
    private static final int MIN_REPETITIONS = 2;

    /** Stops after so many repetitions, or once a cell is this probable. */
    static Spelled of(List<FlashEpochs.Trial> trials, double[] scores, int maxRepetitions, double sureAt) {
        int[] cells = new int[trials.size()];
        StringBuilder text = new StringBuilder();
        int right = 0;
        int known = 0;
        double repetitions = 0;
        double flashingS = 0;
        for (int i = 0; i < cells.length; i++) {
            FlashEpochs.Trial trial = trials.get(i);
            SpellerMatrix matrix = trial.source().whole().matrix();
            Evidence evidence = new Evidence(matrix.rows(), matrix.columns(), 0);
            int used = 0;
            boolean sure = false;
            for (; !sure && used < Math.min(trial.rows().length, (long) maxRepetitions * matrix.lines()); used++) {
                if (trial.rows()[used] >= 0) {
                    evidence.add(trial.letter().flashes().get(used).line(), scores[trial.rows()[used]]);
                }
                sure = sureAt < 1 && evidence.repetitions() >= MIN_REPETITIONS && evidence.confidence() >= sureAt;
            }
            int wanted = trial.letter().wanted();
            cells[i] = sure || evidence.sufficesFor(used) ? evidence.best() : Evidence.NO_CELL;
            if (cells[i] == Evidence.NO_CELL) {
                text.append(UNDECIDED);
            } else {
                matrix.type(cells[i], wanted < 0 || wanted == cells[i], text);
            }
            known += wanted >= 0 ? 1 : 0;
            right += wanted >= 0 && wanted == cells[i] ? 1 : 0;
            repetitions += (double) used / matrix.lines();
            flashingS += used * intervalS(trial);
        }
        double bits = bits(trials.get(0).source().whole().matrix().labels().size(), (double) right / known);
        double letterS = flashingS / cells.length + pauseS(trials);
        return new Spelled(cells, text.toString(), right, known, repetitions / cells.length, 60 * bits / letterS);
    }

    /** What one selection among so many cells tells, if errors fall evenly. At or below chance it is 0. */
    static double bits(int cells, double accuracy) {
        if (accuracy <= 1.0 / cells) {
            return 0;
        }
        double errors = accuracy == 1 ? 0 : (1 - accuracy) * StrictMath.log((1 - accuracy) / (cells - 1));
        return (StrictMath.log(cells) + accuracy * StrictMath.log(accuracy) + errors) / StrictMath.log(2);
    }

    /** The usual time between letters, beyond one flash's interval; 0 if no recording has two. */
    static double pauseS(List<FlashEpochs.Trial> trials) {
        double[] pauses = IntStream.range(1, trials.size())
                .filter(i -> trials.get(i)
                        .source()
                        .input()
                        .equals(trials.get(i - 1).source().input()))
                .mapToDouble(i -> onsetS(trials.get(i), 0)
                        - onsetS(trials.get(i - 1), trials.get(i - 1).rows().length - 1)
                        - intervalS(trials.get(i - 1)))
                .toArray();
        return pauses.length == 0 ? 0 : Math.max(0, Descriptive.median(pauses));
    }

    /** NaN if no letter's right answer is known. */
    double accuracy() {
        return (double) right / known;
    }

    private static double intervalS(FlashEpochs.Trial trial) {
        int last = trial.rows().length - 1;
        return (onsetS(trial, last) - onsetS(trial, 0)) / Math.max(1, last);
    }

    private static double onsetS(FlashEpochs.Trial trial, int flash) {
        return (double) trial.letter().flashes().get(flash).onset()
                / trial.source().layout().rateHz();
    }
}
