package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.cortiloop.decoders.evoked.IntensityModel;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.training.intensity.Proposal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "propose", sortOptions = false, description = "Propose the intensity that evokes a target waveform.")
final class ProposeCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "MODEL", description = "A file that 'train intensity' wrote.")
    private Path model;

    @Parameters(
            index = "1",
            paramLabel = "TARGET",
            description = "A recording of marked sweeps, or of one waveform, such as a CSV table.")
    private Path target;

    @Option(
            names = "--pulse-ms",
            paramLabel = "MS",
            description = "The target is one waveform, whose pulse comes this long after its first sample.")
    private @Nullable Double pulseMs;

    @Option(names = "--channel", paramLabel = "NAME", description = "Use this channel's regression alone.")
    private @Nullable String channel;

    @Mixin
    private ModelInputs inputs;

    @Override
    public Integer call() throws IOException {
        IntensityModel read = IntensityModel.read(ModelFile.open(model));
        ModelKind.Outcome outcome =
                inputs.run(this, model, List.of(target), null, job -> Proposal.make(read, job, channel, pulseMs));

        return Boolean.TRUE.equals(outcome.numbers().get(Proposal.RELIABLE)) ? DONE : FAILED;
    }
}
