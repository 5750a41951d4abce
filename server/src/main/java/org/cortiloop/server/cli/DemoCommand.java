package org.cortiloop.server.cli;

import java.io.IOException;
import java.util.Set;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.WatchedAmplifier;
import org.cortiloop.drivers.rda.RdaDriver;
import org.cortiloop.server.protocol.AmplifierChoice;
import org.cortiloop.server.protocol.CommonSettings;
import org.cortiloop.server.protocol.ParadigmType;
import org.cortiloop.server.protocol.Protocol;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "demo", description = "Run the whole loop on a simulated patient, behind the BrainAmp emulator.")
final class DemoCommand extends LiveCommand {
    @Option(
            names = "--paradigm",
            paramLabel = "NAME",
            defaultValue = CommonSettings.DEFAULT_PARADIGM,
            description = "Default: ${DEFAULT-VALUE}.")
    private String paradigm;

    @Mixin
    private PatientOptions patient;

    @Override
    public Integer call() throws IOException {
        ParadigmType<?> type = ParadigmType.named(paradigm);
        Protocol protocol = Protocol.parse("paradigm: " + type.name() + "\n" + type.demoProtocol());
        CuedPatients patients = new CuedPatients(type.demoPatient(patient.settings()));
        patients.onCue(Cue.of(false));
        RdaDriver driver = new RdaDriver();
        try (Emulator<RdaDriver.Settings> emulator = driver.emulate(
                        patients, new EmulatorOptions(0, EmulatorOptions.USUAL_BLOCK_MS, 1, Set.of()))
                .orElseThrow()) {
            AmplifierChoice<?> choice = new AmplifierChoice<>(driver, emulator.settings());
            announce(
                    protocol.common().stimulation() != null
                            ? "SIMULATED patient and stimulator. Ctrl-C ends the demo."
                            : "SIMULATED patient. Ctrl-C ends the demo.");
            if (type.name().equals(CommonSettings.DEFAULT_PARADIGM)) {
                announce("The first trial only calibrates; the hand moves from the second on.");
            }
            return runSession(protocol, choice, new WatchedAmplifier(choice.create(), patients), true);
        }
    }
}
