package org.cortiloop.server.training.trajectory;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cortiloop.decoders.trajectory.Binning;
import org.cortiloop.decoders.trajectory.Family;
import org.cortiloop.decoders.trajectory.Knob;
import org.cortiloop.decoders.trajectory.MappingRecipe;
import org.cortiloop.decoders.trajectory.TrajectoryTrainer;
import org.cortiloop.server.training.FlagChecks;
import org.cortiloop.server.training.Workers;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that both kinds have for how a model is fitted. What they leave open, the preset or validation decides. */
@Command
final class ModelFlags {
    private static final double USUAL_CLIP = 4;
    private static final int USUAL_TAP_GROUPS = 5;

    /** What is trained beside the model, for the report's table. */
    enum Compare {
        ALL,
        BANDS,
        NONE
    }

    @Option(
            names = "--preset",
            paramLabel = "NAME",
            description = "auto (default), plain (the textbook model on logarithms), paper or paper-leaky.")
    private String preset = "auto";

    @Option(
            names = "--compare",
            paramLabel = "all|bands|none",
            description =
                    "Also train each band alone, and the other two models, for the table. Default: bands, or all for the paper's presets.")
    private @Nullable String compare;

    @Option(names = "--ridge", paramLabel = "LAMBDA", description = "In (X'X + LAMBDA I) w = X'y. Default: validated.")
    private @Nullable Double ridge;

    @Option(
            names = "--transform",
            paramLabel = "log|root|none",
            description = "Of positive inputs. Default: validated.")
    private @Nullable String transform;

    @Option(
            names = "--common",
            paramLabel = "keep|remove",
            description = "What all channels of a band do together. Default: validated.")
    private @Nullable String common;

    @Option(
            names = "--relevance",
            paramLabel = "POWER",
            description = "Scale each input by its relevance to this power; 0 for all alike. Default: validated.")
    private @Nullable Double relevance;

    @Option(names = "--max-inputs", paramLabel = "N", description = "Keep the most relevant features. Default: 64.")
    private int maxInputs = 64;

    @Option(
            names = "--clip",
            paramLabel = "SD",
            description = "Hold inputs within so many robust deviations; 0 for plain z-scores. Default: 4.")
    private @Nullable Double clip;

    @Option(
            names = "--output",
            paramLabel = "linear|bent",
            description =
                    "Whether each answer passes through a rising curve. Default: validated for a network; else linear.")
    private @Nullable String output;

    @Option(names = "--discard-s", paramLabel = "S", description = "The transient at a start. Default: 1.")
    private double discardS = 1;

    @Mixin
    private Workers workers = new Workers();

    void check() {
        threads();
        FlagChecks.within("--ridge", ridge, 0, 1e15);
        FlagChecks.within("--relevance", relevance, 0, 8);
        FlagChecks.within("--max-inputs", maxInputs, 1, 2048);
        FlagChecks.within("--clip", clip, 0, 1000);
        FlagChecks.within("--discard-s", discardS, 0, 600);
        compare();
        recipe(Family.WIENER, FamilyOptions.USUAL, true, 0);
    }

    int threads() {
        return workers.threads();
    }

    TrajectoryPreset preset() {
        return TrajectoryPreset.parse(preset);
    }

    Compare compare() {
        if (compare == null) {
            return preset().isPapers() ? Compare.ALL : Compare.BANDS;
        }
        return Compare.values()[FlagChecks.oneOf("--compare", compare, "all", "bands", "none")];
    }

    TrajectoryTrainer.Bands bands() {
        if (preset().isPapers()) {
            return TrajectoryTrainer.Bands.ALONE;
        }
        return compare() == Compare.NONE
                ? TrajectoryTrainer.Bands.TOGETHER
                : TrajectoryTrainer.Bands.TOGETHER_AND_ALONE;
    }

    /** A filter has no answer until its taps are full. */
    int transientBins(MappingRecipe recipe, Binning binning) {
        return Math.max(binning.binsCovering(discardS), recipe.family() == Family.WIENER ? recipe.taps() - 1 : 0);
    }

    /** A ridge means something else to each family, so the one given is for the main model alone. */
    MappingRecipe recipe(Family family, FamilyOptions shape, boolean main, long seed) {
        TrajectoryPreset start = preset();
        Map<Knob, List<Double>> candidates = start.candidates(family);
        fix(
                candidates,
                Knob.TRANSFORM,
                transform == null ? null : FlagChecks.oneOf("--transform", transform, "log", "root", "none"));
        fix(candidates, Knob.COMMON, common == null ? null : FlagChecks.oneOf("--common", common, "keep", "remove"));
        fix(candidates, Knob.BEND, output == null ? null : FlagChecks.oneOf("--output", output, "linear", "bent"));
        fix(candidates, Knob.RELEVANCE, relevance);
        fix(candidates, Knob.INPUT_SCALE, shape.inputWeight());
        fix(candidates, Knob.BIAS, shape.bias());
        fix(candidates, Knob.LEAK, shape.leak());
        fix(candidates, Knob.DECAY, shape.decay());
        Double papersRidge = start.isPapers() ? Double.valueOf(0) : null;
        return new MappingRecipe(
                family,
                candidates,
                main && ridge != null ? ridge : papersRidge,
                Objects.requireNonNullElse(clip, start == TrajectoryPreset.AUTO ? USUAL_CLIP : 0),
                maxInputs,
                shape.taps(),
                Objects.requireNonNullElse(
                        shape.tapGroups(), start == TrajectoryPreset.AUTO ? USUAL_TAP_GROUPS : shape.taps()),
                Objects.requireNonNullElse(shape.units(), start.units(family)),
                shape.connectivity(),
                shape.spectralRadius(),
                shape.inputWeight() == null && start.isPapers() ? Double.valueOf(1) : shape.inputWeight(),
                seed);
    }

    private static void fix(Map<Knob, List<Double>> candidates, Knob knob, @Nullable Number value) {
        if (value != null) {
            candidates.put(knob, List.of(value.doubleValue()));
        }
    }
}
