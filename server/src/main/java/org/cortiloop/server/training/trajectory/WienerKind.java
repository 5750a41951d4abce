package org.cortiloop.server.training.trajectory;

import java.io.IOException;
import java.nio.file.Path;
import org.cortiloop.decoders.trajectory.Family;
import org.cortiloop.decoders.trajectory.Mapping;
import org.cortiloop.decoders.trajectory.TrajectoryModel;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.training.FlagChecks;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Registers {@code train wiener}. */
public final class WienerKind extends MovementKind {
    public WienerKind() {
        super(
                TrajectoryModel.WIENER,
                "Wiener filter",
                "Decode continuous movement with a Wiener filter.",
                OwnFlags::new,
                "--compare=none",
                "--transform=log",
                "--common=remove",
                "--relevance=1");
    }

    @Command
    private static final class OwnFlags implements Trainer {
        @Mixin
        private TrajectoryInputFlags inputs;

        @Mixin
        private ModelFlags fitting;

        @Option(names = "--taps", paramLabel = "N", description = "The present bin and those before it. Default: 25.")
        private int taps = FamilyOptions.USUAL.taps();

        @Option(
                names = "--tap-groups",
                paramLabel = "N",
                description =
                        "Neighbouring taps share a weight, in so many groups. Default: 5; other presets free all.")
        private @Nullable Integer tapGroups;

        @Override
        public Outcome train(Job job, long seed, Path model) throws IOException {
            FlagChecks.within("--taps", taps, 1, Mapping.MAX_TAPS);
            FlagChecks.within("--tap-groups", tapGroups, 1, Mapping.MAX_TAPS);
            FamilyOptions shape = new FamilyOptions(taps, tapGroups, null, 0, 0, null, null, null, null);
            return new TrajectoryTraining(job, inputs, fitting, seed).run(Family.WIENER, shape, model);
        }
    }
}
