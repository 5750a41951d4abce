package org.cortiloop.decoders.trajectory;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.cortiloop.dsp.input.InputException;

/** Chooses a recipe's open settings for one set of features, one knob after the other, and fits the mapping. */
final class SettingSearch {
    /** A reservoir of this size ranks settings much as a large one does, in a tenth of the time. */
    private static final int SEARCH_UNITS = 100;
    /** A setting must beat the one in hand by this much, so that noise does not lead away from the usual ones. */
    private static final double WORTH_CHANGING = 0.002;

    /** A bend changes how the cursor feels, so it must gain more. */
    private static final double WORTH_BENDING = 0.01;

    private static final int MAX_WEIGHTS = 4096;
    private static final long MAX_STATE_NUMBERS = 50_000_000;

    private final TrainingBins training;
    private final MappingRecipe recipe;
    private final Map<Knob, List<Double>> candidates;
    private final String band;
    private final int[] features;
    private final Shelf shelf;
    private final int[] tapGroupEnds;

    /** What searches on the same bins have in common, kept so that each is worked out once. */
    static final class Shelf {
        private final Map<List<Object>, ScaledInputs> inputs = new HashMap<>();
        private final Map<Integer, Reservoir> reservoirs = new HashMap<>();

        void forgetScores() {
            inputs.values().forEach(ScaledInputs::forgetScores);
        }
    }

    /** A mapping, the settings that led to it, and how they did. */
    record Found(Mapping mapping, Choice choice, BlockValidation validation) {}

    SettingSearch(
            TrainingBins training,
            MappingRecipe recipe,
            Map<Knob, List<Double>> candidates,
            String band,
            int[] features,
            Shelf shelf) {
        this.training = training;
        this.recipe = recipe;
        this.candidates = candidates;
        this.band = band;
        this.features = features;
        this.shelf = shelf;
        tapGroupEnds = isWiener() ? TapLine.groupEnds(recipe.taps(), recipe.tapGroups()) : new int[0];
    }

    /** The most that a search over so many features holds at once, beyond the bins themselves. */
    static long bytesNeeded(MappingRecipe recipe, int features, long bins, int threads) {
        List<Double> powers = Objects.requireNonNull(recipe.candidates().get(Knob.RELEVANCE));
        long inputs = powers.get(0) == 0 ? features : Math.min(features, recipe.maxInputs());
        long width = recipe.family() == Family.WIENER
                ? inputs * Math.min(recipe.taps(), recipe.tapGroups())
                : recipe.units();
        // More heap would not help a search that is over the limits, which says so before it takes any.
        width = width > MAX_WEIGHTS ? 0 : width;
        int folds = Math.min(threads, TrainingBins.BLOCKS);
        // Triangles of sums for each block and each fold, and for each fold at work a square and its factor.
        long numbers = bins * features + Math.min(bins * width, MAX_STATE_NUMBERS) + (4 + 2L * folds) * width * width;
        if (powers.stream().anyMatch(power -> power > 0)) {
            // The sums of each scaling stay on the shelf.
            long scalings = Objects.requireNonNull(recipe.candidates().get(Knob.TRANSFORM))
                            .size()
                    + 2L;
            numbers += (2 * scalings + 2L * folds) * features * features;
        }
        return numbers * Double.BYTES;
    }

    /** Throws {@link InputException} if the recipe is too large, or makes an unstable network. */
    Found run(int firstRidgeStep) {
        Choice choice = stable(Choice.firstOf(candidates));
        int ridgeStep = firstRidgeStep;
        int units = Math.min(recipe.units(), SEARCH_UNITS);
        BlockValidation best = null;
        for (Knob knob : EnumSet.complementOf(EnumSet.of(Knob.BEND))) {
            for (Choice other : alternatives(choice, knob)) {
                best = best != null ? best : validate(designs(choice, units), ridgeStep);
                BlockValidation tried = validate(designs(other, units), best.ridgeStep());
                if (tried.score() > best.score() + WORTH_CHANGING) {
                    best = tried;
                    choice = other;
                }
                ridgeStep = best.ridgeStep();
            }
        }
        IntFunction<DesignMatrix> designs = designs(choice, recipe.units());
        if (best == null || (!isWiener() && units < recipe.units())) {
            best = validate(designs, ridgeStep);
        }
        if (candidatesFor(Knob.BEND).contains(1.0)) {
            BlockValidation bent = best.bent(training, designs, recipe.ridge());
            if (choice.get(Knob.BEND) == 1 || bent.score() > best.score() + WORTH_BENDING) {
                choice = choice.with(Knob.BEND, 1);
                best = bent;
            }
        }
        DesignMatrix whole = designs.apply(TrainingBins.NO_BLOCK);
        Readout readout = BlockValidation.fit(whole.without(TrainingBins.NO_BLOCK), recipe.ridge(), best.ridgeStep());
        if (choice.get(Knob.BEND) == 1) {
            readout = readout.withBends(whole.bends(readout, TrainingBins.NO_BLOCK));
        }
        ScaledInputs inputs = inputs(choice);
        Mapping mapping = new Mapping(
                recipe.family(),
                band,
                choice.transform(),
                choice.get(Knob.RELEVANCE),
                inputs.scaling,
                inputs.weighting(choice.get(Knob.RELEVANCE), recipe.maxInputs(), TrainingBins.NO_BLOCK),
                tapGroupEnds,
                reservoir(recipe.units()).forInputs(isWiener() ? 0 : inputCount(choice)),
                dynamics(choice),
                training.transientBins,
                readout);
        return new Found(mapping, choice, best);
    }

    private List<Choice> alternatives(Choice choice, Knob knob) {
        if (knob == Knob.COMMON && Scaling.groupsOf(features, training.binning).isEmpty()) {
            return List.of();
        }
        return candidatesFor(knob).stream()
                .filter(value -> value != choice.get(knob))
                // Treating all alike would keep more inputs than were allowed.
                .filter(value -> knob != Knob.RELEVANCE || value > 0 || features.length <= recipe.maxInputs())
                .map(value -> choice.with(knob, value))
                .filter(this::isStable)
                .toList();
    }

    private BlockValidation validate(IntFunction<DesignMatrix> designs, int ridgeStep) {
        return BlockValidation.of(training, designs, recipe.ridge(), ridgeStep);
    }

    /** By the block that is left out. Without relevance, one design serves all. */
    private IntFunction<DesignMatrix> designs(Choice choice, int units) {
        int count = inputCount(choice);
        int width = isWiener() ? count * tapGroupEnds.length : units;
        requireRoom(isWiener() ? width : recipe.units());
        ScaledInputs inputs = inputs(choice);
        Reservoir reservoir = reservoir(units).forInputs(isWiener() ? 0 : count);
        double power = choice.get(Knob.RELEVANCE);
        IntFunction<DesignMatrix> fresh = leftOut -> {
            Weighting weighting = inputs.weighting(power, recipe.maxInputs(), leftOut);
            Supplier<Memory> memories = () -> Mapping.memory(count, tapGroupEnds, reservoir, dynamics(choice));
            return new DesignMatrix(
                    training,
                    width,
                    rows -> training.play(inputs.scores(), weighting, memories, rows),
                    block -> power == 0 || block == leftOut);
        };
        Map<Integer, DesignMatrix> shared = new ConcurrentHashMap<>();
        return power == 0 ? leftOut -> shared.computeIfAbsent(TrainingBins.NO_BLOCK, fresh::apply) : fresh;
    }

    private ScaledInputs inputs(Choice choice) {
        List<Object> wanted = List.of(band, choice.transform(), choice.removesCommon());
        shelf.inputs.forEach((key, other) -> {
            if (!key.equals(wanted)) {
                other.forgetScores();
            }
        });
        return shelf.inputs.computeIfAbsent(
                wanted,
                key -> new ScaledInputs(
                        training,
                        Scaling.fit(
                                training.features,
                                features,
                                training.binning,
                                choice.transform(),
                                recipe.clip(),
                                choice.removesCommon())));
    }

    private Reservoir reservoir(int units) {
        return isWiener()
                ? Reservoir.NONE
                : shelf.reservoirs.computeIfAbsent(
                        units,
                        key -> Reservoir.draw(
                                units, recipe.connectivity(), training.binning.featureCount(), recipe.seed()));
    }

    private Dynamics dynamics(Choice choice) {
        if (isWiener()) {
            return Dynamics.NONE;
        }
        double inputWeight = Objects.requireNonNullElse(
                recipe.inputWeight(), choice.get(Knob.INPUT_SCALE) / Math.sqrt(inputCount(choice)));
        return new Dynamics(
                recipe.spectralRadius(),
                inputWeight,
                choice.get(Knob.BIAS),
                choice.get(Knob.LEAK),
                choice.get(Knob.DECAY));
    }

    private int inputCount(Choice choice) {
        return choice.get(Knob.RELEVANCE) == 0 ? features.length : Math.min(features.length, recipe.maxInputs());
    }

    /** The choice, or else the first of the recipe's leaks and decays that is stable. */
    private Choice stable(Choice first) {
        return candidatesFor(Knob.LEAK).stream()
                .flatMap(leak -> candidatesFor(Knob.DECAY).stream()
                        .map(decay -> first.with(Knob.LEAK, leak).with(Knob.DECAY, decay)))
                .filter(this::isStable)
                .findFirst()
                .orElseThrow(() -> new InputException(String.format(
                        Locale.ROOT,
                        "The network would never forget its start: the spectral radius of mu C W + (1 - mu C a) I is"
                                + " %.3f, and must lie below 1. Keep --a above --spectral-radius, and mu C a at 1 or less.",
                        dynamics(first).effectiveRadius(reservoir(recipe.units())))));
    }

    private boolean isStable(Choice choice) {
        return isWiener() || dynamics(choice).effectiveRadius(reservoir(recipe.units())) < 1;
    }

    private void requireRoom(int weights) {
        if (weights > MAX_WEIGHTS) {
            throw new InputException("The filter would have " + weights + " weights for each target, and the limit is "
                    + MAX_WEIGHTS + "; take fewer --inputs, --taps or --tap-groups.");
        }
        if ((long) weights * training.rows() > MAX_STATE_NUMBERS) {
            throw new InputException("With " + weights + " weights, training takes at most "
                    + MAX_STATE_NUMBERS / weights + " bins, and there are " + training.rows()
                    + "; choose a part with --span.");
        }
    }

    private boolean isWiener() {
        return recipe.family() == Family.WIENER;
    }

    private List<Double> candidatesFor(Knob knob) {
        return Objects.requireNonNull(candidates.get(knob));
    }
}
