package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.cortiloop.drivers.stg.McStimulusText;
import org.cortiloop.drivers.stimulator.Capabilities;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.feedback.guard.Approved;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "stimulus-file",
        description = "Write a protocol's stimulus, checked by the guard, as a file for MC_Stimulus II.")
final class StimulusFileCommand extends Subcommand {
    @Parameters(paramLabel = "PROTOCOL", description = "A protocol with a stimulation section.")
    private Path file;

    @Option(names = "--out", paramLabel = "FILE", required = true, description = "Must not exist yet.")
    private Path out;

    @Option(
            names = "--range-ma",
            paramLabel = "1.6|16",
            required = true,
            description = "The current range of your unit.")
    private double rangeMa;

    @Option(names = "--acknowledge", description = "Needed above a Shannon k of 1.85.")
    private boolean acknowledged;

    @Override
    public Integer call() {
        StimulationSettings settings = Protocol.read(file).common().stimulation();
        if (settings == null) {
            throw new InputException(file + " has no stimulation section.");
        }
        if (rangeMa != 1.6 && rangeMa != 16) {
            throw new InputException("--range-ma must be 1.6 or 16.");
        }
        // Whole microamperes, which the finer unit can also give.
        Capabilities unit =
                rangeMa == 16 ? new Capabilities(8, 16_000_000, 2000, 20) : new Capabilities(8, 1_600_000, 1000, 20);
        Approved stimulus = settings.prescription().approve(settings.pulse().amplitudeMa(), unit);
        if (stimulus.needsAcknowledgement() && !acknowledged) {
            throw new InputException(
                    "Shannon k is above 1.85, where tissue damage has been seen; add --acknowledge to write this file.");
        }
        try {
            Files.writeString(
                    out,
                    McStimulusText.of(stimulus.waveform(), settings.electrode().output()),
                    StandardOpenOption.CREATE_NEW);
        } catch (IOException e) {
            throw new InputException("Cannot write " + out + ": " + Words.reason(e) + ".", e);
        }
        settings.limits().raised().forEach(this::warn);
        result(
                Map.of("file", out.toString(), "amplitudeMa", stimulus.amplitudeMa(), "shannonK", stimulus.shannonK()),
                "Wrote one stimulus of " + Words.number(stimulus.amplitudeMa()) + " mA to " + out
                        + ".\nIn MC_Stimulus II set repeat to 1 and retrigger to ignore. The guard cannot limit the rate or the dose there.");
        return DONE;
    }
}
