package org.cortiloop.decoders.evoked;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cortiloop.decoders.evoked.TrainingSweeps.Track;
import org.cortiloop.decoders.svr.Hyperparameters;
import org.cortiloop.decoders.svr.Svr;
import org.cortiloop.decoders.svr.Tuner;
import org.cortiloop.decoders.svr.Tuning;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.statistics.Distances;
import org.cortiloop.dsp.statistics.Indices;
import org.cortiloop.dsp.statistics.Vectors;

/** Fits one regression to each usable channel, and one to all that respond. The same sweeps and seed give the same model. */
public final class IntensityTrainer {
    /** Of the intensities' own spread. */
    private static final double RESPONDS_BELOW = 0.85;

    /** Of the lowest median variance of an intensity. */
    private static final double FLAT_BELOW = 1e-3;

    private static final double REACH_MARGIN = 1.5;

    /**
     * How to train.
     *
     * @param tuningSweeps the hyperparameters are chosen on at most about this many, drawn evenly from the intensities
     * @param rejectAbove times the highest median variance of an intensity
     */
    public record Options(Tuning tuning, int tuningSweeps, double rejectAbove, long seed) {}

    /**
     * A model, and what it would have answered for each training sweep without it.
     *
     * @param leftOut for each regression and sweep; NaN where the sweep was rejected
     */
    public record Trained(IntensityModel model, double[][] leftOut) {}

    private record Usable(Track track, Contact contact) {}

    private record Fitted(Regression regression, double[] leftOut) {}

    private final TrainingSweeps sweeps;
    private final Options options;
    private final double[] intensities;
    private final double[] levels;

    public IntensityTrainer(TrainingSweeps sweeps, Options options) {
        this.sweeps = sweeps;
        this.options = options;
        intensities = sweeps.intensities();
        levels = Arrays.stream(intensities).distinct().sorted().toArray();
        if (levels.length < leastLevels()) {
            throw new InputException(
                    "Training needs sweeps of at least 3 intensities, or 2 with --tuning span-bound, and"
                            + " these have " + levels.length + ".");
        }
    }

    /** The most that training on so many threads holds at once, the sweeps and the writing of the model included. */
    public static long bytesNeeded(int sweeps, int channels, int bins, int threads) {
        long patterns = (long) sweeps * channels * (bins * Float.BYTES + 32);
        // The kernel matrix, and beside it a triangle of distances or of its factor.
        long fit = (long) sweeps * (sweeps * 3 / 2 + 600) * Double.BYTES;
        // The sweeps, each channel's support vectors, and those of all together; a file holds the last two as doubles.
        return Math.max(
                Math.max(2 * patterns + Math.min(threads, channels) * fit, 3 * patterns + fit), 13 * patterns / 2);
    }

    /** Tells {@code onChannel} of each channel that is done, from any thread. */
    public Trained train(String unit, IntensityModel.Presentation presentation, Runnable onChannel) {
        Map<String, String> dropped = new LinkedHashMap<>();
        List<Usable> usable = new ArrayList<>();
        for (Track track : sweeps.tracks()) {
            Usable candidate = new Usable(track, limitsOf(track));
            if (sweeps.maxArtefactMs() > 0 && track.tail().outlastsLimit()) {
                dropped.put(track.name(), "its artefact outlasts " + Words.number(sweeps.maxArtefactMs()) + " ms");
            } else if (!suffice(accepted(List.of(candidate)))) {
                dropped.put(track.name(), "it is flat or not a number in too many sweeps");
            } else {
                usable.add(candidate);
                continue;
            }
            onChannel.run();
        }
        if (usable.isEmpty()) {
            Map.Entry<String, String> first = dropped.entrySet().iterator().next();
            throw new InputException("No channel is left to train on; " + first.getKey() + " was dropped because "
                    + first.getValue() + ".");
        }
        List<Fitted> fits = new ArrayList<>(usable.parallelStream()
                .map(one -> {
                    Fitted fitted = fit(List.of(one));
                    onChannel.run();
                    return fitted;
                })
                .toList());
        List<Usable> responding = IntStream.range(0, usable.size())
                .filter(i -> fits.get(i).regression().responds())
                .mapToObj(usable::get)
                .toList();
        if (responding.size() > 1 && suffice(accepted(responding))) {
            fits.add(fit(responding));
        }
        return new Trained(
                new IntensityModel(
                        sweeps.steps(),
                        unit,
                        levels,
                        options.tuning(),
                        options.seed(),
                        presentation,
                        usable.stream().map(Usable::contact).toList(),
                        dropped,
                        fits.stream().map(Fitted::regression).toList()),
                fits.stream().map(Fitted::leftOut).toArray(double[][]::new));
    }

    private int leastLevels() {
        return options.tuning() == Tuning.SPAN_BOUND ? 2 : 3;
    }

    /** A response adds variance, so the limits come from the intensities with the least and the most. */
    private Contact limitsOf(Track track) {
        double[] medians = Arrays.stream(levels)
                .map(level -> Descriptive.median(IntStream.range(0, intensities.length)
                        .filter(i -> intensities[i] == level)
                        .mapToDouble(i -> track.variances()[i])
                        .filter(Double::isFinite)
                        .toArray()))
                .filter(Double::isFinite)
                .toArray();
        return new Contact(
                track.name(),
                track.place(),
                FLAT_BELOW * Arrays.stream(medians).min().orElse(0),
                Math.min(
                        Double.MAX_VALUE,
                        options.rejectAbove() * Arrays.stream(medians).max().orElse(0)));
    }

    private int[] accepted(List<Usable> channels) {
        return Indices.where(
                intensities.length,
                i -> channels.stream()
                        .allMatch(one -> one.contact().accepts(one.track().variances()[i])));
    }

    private boolean suffice(int[] chosen) {
        return Arrays.stream(Indices.pick(intensities, chosen)).distinct().count() >= leastLevels();
    }

    private Fitted fit(List<Usable> channels) {
        int[] kept = accepted(channels);
        int[] forTuning = drawEvenly(kept);
        Hyperparameters chosen =
                Tuner.choose(patternsOf(channels, forTuning), Indices.pick(intensities, forTuning), options.tuning());
        float[][] patterns = patternsOf(channels, kept);
        double[] targets = Indices.pick(intensities, kept);
        Svr.Fit fit = Svr.fit(patterns, targets, chosen);
        Score score = Score.of(targets, fit.leftOut());
        double[] leftOut = new double[intensities.length];
        Arrays.fill(leftOut, Double.NaN);
        for (int i = 0; i < kept.length; i++) {
            leftOut[kept[i]] = fit.leftOut()[i];
        }
        return new Fitted(
                new Regression(
                        channels.stream().map(one -> one.contact().name()).toList(),
                        score,
                        score.rmse() < RESPONDS_BELOW * Math.sqrt(Descriptive.variance(targets)),
                        reachOf(patterns, targets, fit.svr()),
                        fit.svr()),
                leftOut);
    }

    private int[] drawEvenly(int[] kept) {
        List<Integer> shuffled = Arrays.stream(kept).boxed().collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(shuffled, new Random(options.seed()));
        long each = kept.length <= options.tuningSweeps()
                ? kept.length
                : Math.max(2, options.tuningSweeps() / levels.length);
        return Arrays.stream(levels)
                .boxed()
                .flatMap(level ->
                        shuffled.stream().filter(i -> intensities[i] == level).limit(each))
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray();
    }

    /** An unseen intensity may lie as far from the support vectors as a trained one does from those of the others. */
    private double reachOf(float[][] patterns, double[] targets, Svr svr) {
        Set<float[]> vectors = Collections.newSetFromMap(new java.util.IdentityHashMap<>());
        vectors.addAll(Arrays.asList(svr.supportVectors()));
        int[] support = Indices.where(patterns.length, i -> vectors.contains(patterns[i]));
        Distances distances = new Distances(patterns);
        double[] nearest = Vectors.of(patterns.length, i -> {
            double least = Double.POSITIVE_INFINITY;
            for (int other : support) {
                least = targets[other] == targets[i] ? least : Math.min(least, distances.squared(i, other));
            }
            return Math.sqrt(least);
        });
        double reach = 0;
        for (double level : levels) {
            double distance =
                    Descriptive.median(Indices.pick(nearest, Indices.where(targets.length, i -> targets[i] == level)));
            reach = Double.isFinite(distance) ? Math.max(reach, distance) : reach;
        }
        return REACH_MARGIN * reach;
    }

    private float[][] patternsOf(List<Usable> channels, int[] chosen) {
        int bins = sweeps.steps().bins();
        float[][] patterns = new float[chosen.length][channels.size() * bins];
        for (int i = 0; i < chosen.length; i++) {
            for (int channel = 0; channel < channels.size(); channel++) {
                System.arraycopy(channels.get(channel).track().bins()[chosen[i]], 0, patterns[i], channel * bins, bins);
            }
        }
        return patterns;
    }
}
