package org.cortiloop.server.training.speller;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.cortiloop.decoders.erp.Epoching;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.statistics.RankSum;
import org.cortiloop.dsp.statistics.Vectors;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.paradigm.speller.SpellerRecording.Flash;
import org.cortiloop.server.paradigm.speller.SpellerRecording.Letter;

/** Reads the features of some recordings' flashes, and keeps their letters and mean responses. */
final class FlashEpochs {
    /** Mean responses have about this many points a second. */
    private static final double DRAWN_RATE_HZ = 128;

    /**
     * A letter, and where its flashes are among the rows.
     *
     * @param rows -1 for a flash whose epoch is not sound
     */
    record Trial(FlashRecording source, Letter letter, int[] rows) {}

    private final Epoching drawn;
    private final List<Trial> trials = new ArrayList<>();
    private final Consumer<double[]> rows;
    private final BitSet targets = new BitSet();
    private final BitSet labelled = new BitSet();
    private final double[][] sums;
    private int count;
    private int lost;

    /** Hands over each row of features. Throws {@link InputException} if a recording does not fit, or no epoch is sound. */
    FlashEpochs(List<FlashRecording> sources, Epoching epoching, Job job, Consumer<double[]> rows) throws IOException {
        this.rows = rows;
        int pointSamples =
                (int) Math.min(epoching.binSamples(), Math.max(1, Math.round(epoching.rateHz() / DRAWN_RATE_HZ)));
        drawn = new Epoching(
                epoching.channels(),
                epoching.rateHz(),
                false,
                0,
                0,
                pointSamples,
                epoching.epochSamples() / pointSamples);
        sums = new double[2][drawn.featureCount()];
        long flashes = flashCount(sources);
        try (Job.Task task = job.meter().begin("Reading", flashes)) {
            for (FlashRecording source : sources) {
                read(source, epoching, job, task);
            }
        }
        if (count == 0) {
            throw new InputException("Each of the " + lost + " flashes falls on lost or bad signal, or on late frames."
                    + blame(sources, epoching));
        }
        if (lost > 0) {
            job.warn(lost + " of " + flashes
                    + " flashes fall on lost, late or bad signal, or past a recording's end, and do not count."
                    + blame(sources, epoching));
        }
    }

    static int flashCount(List<FlashRecording> sources) {
        return sources.stream().mapToInt(source -> source.flashes().size()).sum();
    }

    List<Trial> trials() {
        return trials;
    }

    FlashRecording first() {
        return trials.get(0).source();
    }

    /** Those that were not broken off, unless all were. */
    List<Trial> finishedTrials() {
        List<Trial> finished =
                trials.stream().filter(trial -> !trial.letter().brokenOff()).toList();
        return finished.isEmpty() ? trials : finished;
    }

    int rowCount() {
        return count;
    }

    boolean[] targets() {
        boolean[] flags = new boolean[count];
        targets.stream().forEach(row -> flags[row] = true);
        return flags;
    }

    int targetCount() {
        return targets.cardinality();
    }

    /** The rows of which it is known that they were not attended. */
    int otherCount() {
        return labelled.cardinality() - targetCount();
    }

    int lost() {
        return lost;
    }

    /** Of the rows whose class is known; NaN if there are none. */
    double auc(double[] scores) {
        return RankSum.auc(
                targets.stream().mapToDouble(row -> scores[row]).toArray(),
                labelled.stream()
                        .filter(row -> !targets.get(row))
                        .mapToDouble(row -> scores[row])
                        .toArray());
    }

    /** The middles of the points of a mean response. */
    double[] timesMs() {
        return Vectors.of(drawn.bins(), point -> 1000 * (point + 0.5) * drawn.binSamples() / drawn.rateHz());
    }

    double[] meanUv(int channel, boolean target) {
        int summed = target ? targetCount() : otherCount();
        return Arrays.stream(sums[target ? 1 : 0], channel * drawn.bins(), (channel + 1) * drawn.bins())
                .map(sum -> sum / summed)
                .toArray();
    }

    private static String blame(List<FlashRecording> sources, Epoching epoching) throws IOException {
        Set<String> dead = new LinkedHashSet<>();
        for (FlashRecording source : sources) {
            dead.addAll(source.deadAmong(epoching.channels()));
        }
        return dead.isEmpty()
                ? ""
                : " Often flat, saturated or not a number: " + Words.list(dead)
                        + "; train with --channels that leave these out.";
    }

    private void read(FlashRecording source, Epoching epoching, Job job, Job.Task task) throws IOException {
        List<Flash> flashes = source.flashes();
        List<Letter> owners = source.letters().stream()
                .flatMap(letter -> Collections.nCopies(letter.flashes().size(), letter).stream())
                .toList();
        int[] places = new int[flashes.size()];
        Arrays.fill(places, -1);
        double[] points = new double[drawn.featureCount()];
        source.cut(epoching, flashes.stream().mapToLong(Flash::onset).toArray(), job, task, (index, stream, onset) -> {
            double[] row = new double[epoching.featureCount()];
            epoching.cut(stream, onset, row);
            places[index] = count;
            if (owners.get(index).isLabelled()) {
                boolean target = flashes.get(index).target();
                labelled.set(count);
                targets.set(count, target);
                drawn.cut(stream, onset, points);
                Vectors.addScaled(sums[target ? 1 : 0], 1, points);
            }
            rows.accept(row);
            count++;
        });
        lost += (int) Arrays.stream(places).filter(place -> place < 0).count();
        int first = 0;
        for (Letter letter : source.letters()) {
            trials.add(new Trial(
                    source,
                    letter,
                    Arrays.copyOfRange(places, first, first + letter.flashes().size())));
            first += letter.flashes().size();
        }
    }
}
