package org.cortiloop.server.training.speller;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.cortiloop.decoders.erp.ErpModel;
import org.cortiloop.decoders.erp.StepwiseRegression;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.training.DescribedKind;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Registers {@code train erp-model}, and scores its models. */
public final class ErpKind extends DescribedKind implements FlashKind {
    public ErpKind() {
        super(
                ErpModel.KIND,
                ErpModel.KIND,
                "Predict a speller's scalp ERPs from the intracranial ones of another day.",
                ErpTraining::new);
    }

    @Override
    public Outcome evaluate(ModelFile file, Job job, SpellerFlags flags) throws IOException {
        ErpModel model = ErpModel.read(file);
        ErpSides sides = ErpSides.of(flags.readLabelled(job), model.inputs(), model.targets());
        TargetErps inputs = TargetErps.of(sides.inputs(), model.inputs(), model.taper(), job);
        TargetErps targets = TargetErps.of(sides.targets(), model.targets(), model.taper(), job);
        return new ErpResults(model, sides, inputs, targets, false).publish(job);
    }

    @Command
    private static final class ErpTraining implements Trainer {
        @Option(
                names = "--inputs",
                split = ",",
                paramLabel = "NAME",
                description = "Intracranial channels: names, or patterns with * and ?. Default: all of that recording.")
        private List<String> inputNames = new ArrayList<>();

        @Option(
                names = "--targets",
                split = ",",
                paramLabel = "NAME",
                description =
                        "Scalp channels, likewise. Default: all of the recording with 10-10 names, or of the second.")
        private List<String> targetNames = new ArrayList<>();

        @Option(
                names = "--taper",
                paramLabel = "SHARE",
                description = "Of the cosine window, from 0 to 1. Default: 0.5.")
        private double taper = 0.5;

        @Mixin
        private StepwiseFlags stepwiseFlags;

        @Mixin
        private SpellerFlags spellerFlags;

        @Override
        public Outcome train(Job job, long seed, Path file) throws IOException {
            StepwiseRegression.Rules rules = stepwiseFlags.rules();
            if (!(taper >= 0 && taper <= 1)) {
                throw new InputException("--taper must lie between 0 and 1.");
            }
            ErpSides sides = ErpSides.of(spellerFlags.readLabelled(job), inputNames, targetNames);
            List<String> from = FlashRecording.soundInAll(sides.inputs(), inputNames, job.warnings());
            List<String> to = FlashRecording.soundInAll(sides.targets(), targetNames, job.warnings());
            if (sides.shareARecording() && !Collections.disjoint(from, to)) {
                throw new InputException("These channels are both inputs and targets, and would predict themselves: "
                        + Words.list(from.stream().filter(to::contains).toList()) + "; take them out of one list.");
            }
            TargetErps inputs = TargetErps.of(sides.inputs(), from, taper, job);
            TargetErps targets = TargetErps.of(sides.targets(), to, taper, job);
            ErpModel model = new ErpModel(
                    from, to, taper, ErpModel.fit(inputs.firstHalf(), targets.firstHalf(), rules), job.simulated());
            model.write(file);
            return new ErpResults(model, sides, inputs, targets, true).publish(job);
        }
    }
}
