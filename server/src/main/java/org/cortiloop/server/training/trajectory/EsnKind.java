package org.cortiloop.server.training.trajectory;

import static org.cortiloop.dsp.input.InputChecks.require;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.cortiloop.decoders.trajectory.Family;
import org.cortiloop.decoders.trajectory.TrajectoryModel;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.training.FlagChecks;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Registers {@code train esn}. */
public final class EsnKind extends MovementKind {
    /** The network keeps its full size, so that a step costs what it does with the defaults. */
    private static final String QUICK_FLAGS =
            "--compare=none --transform=log --common=remove --relevance=1 --leak=0.4 --input-weight=0.03 --bias=0 --output=linear";

    public EsnKind() {
        super(
                TrajectoryModel.ESN,
                "Echo state network",
                "Decode continuous movement with an echo state network, leaky or not.",
                OwnFlags::new,
                QUICK_FLAGS.split(" "));
    }

    @Command
    private static final class OwnFlags implements Trainer {
        @Mixin
        private TrajectoryInputFlags inputs;

        @Mixin
        private ModelFlags fitting;

        @Option(names = "--units", paramLabel = "N", description = "Default: 500, or 200 for paper-leaky.")
        private @Nullable Integer units;

        @Option(
                names = "--connectivity",
                paramLabel = "SHARE",
                description = "Of the recurrent weights. Default: 0.05.")
        private double connectivity = FamilyOptions.USUAL.connectivity();

        @Option(names = "--spectral-radius", paramLabel = "R", description = "Of the recurrent weights. Default: 0.9.")
        private double spectralRadius = FamilyOptions.USUAL.spectralRadius();

        @Option(names = "--input-weight", paramLabel = "W", description = "Each is +W or -W. Default: validated.")
        private @Nullable Double inputWeight;

        @Option(names = "--bias", paramLabel = "B", description = "Each unit's lies from -B to B. Default: validated.")
        private @Nullable Double bias;

        @Option(names = "--leak", paramLabel = "SHARE", description = "mu times C; 1 for no leak. Default: validated.")
        private @Nullable Double leak;

        @Option(names = "--mu", paramLabel = "MU", description = "The paper's leakage, in place of --leak.")
        private @Nullable Double mu;

        @Option(
                names = {"--c", "--C"},
                paramLabel = "C",
                description = "The paper's time constant, in place of --leak.")
        private @Nullable Double timeConstant;

        @Option(names = "--a", paramLabel = "A", description = "The paper's decay rate. Default: 1.")
        private @Nullable Double decay;

        @Override
        public Outcome train(Job job, long seed, Path model) throws IOException {
            Double muC = leak;
            if (mu != null || timeConstant != null) {
                require(leak == null, "--leak is mu times C; give either it, or --mu and --c.");
                muC = Objects.requireNonNullElse(mu, 1.0) * Objects.requireNonNullElse(timeConstant, 1.0);
            }
            FlagChecks.within("--units", units, 10, 2000);
            FlagChecks.within("--connectivity", connectivity, 0.001, 1);
            FlagChecks.within("--spectral-radius", spectralRadius, 0, 10);
            FlagChecks.within("--input-weight", inputWeight, 0.000001, 1000);
            FlagChecks.within("--bias", bias, 0, 10);
            FlagChecks.within("--leak, or mu times C,", muC, 0.001, 2);
            FlagChecks.within("--a", decay, 0.001, 100);
            boolean leakless = muC == null ? fitting.preset() == TrajectoryPreset.PAPER : muC == 1;
            Family family = leakless && (decay == null || decay == 1) ? Family.ESN : Family.LEAKY;
            FamilyOptions shape =
                    new FamilyOptions(0, null, units, connectivity, spectralRadius, inputWeight, bias, muC, decay);
            return new TrajectoryTraining(job, inputs, fitting, seed).run(family, shape, model);
        }
    }
}
