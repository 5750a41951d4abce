package org.cortiloop.server.cli;

import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.WatchedAmplifier;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.Demonstrable;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.Trainable;
import org.cortiloop.server.training.DemoModels;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "demo", description = "Run the whole loop on a simulated patient, behind an amplifier's emulator.")
final class DemoCommand extends LiveCommand {
    @Option(
            names = "--paradigm",
            paramLabel = "NAME",
            defaultValue = CommonSettings.DEFAULT_PARADIGM,
            description = "Default: ${DEFAULT-VALUE}.")
    private String paradigm;

    @Option(
            names = "--decoder",
            paramLabel = "KIND",
            description =
                    "Calibrate first, and train a model of this kind. Default: the paradigm's usual one, if it needs any.")
    private @Nullable String decoder;

    @Mixin
    private PatientOptions patient;

    @Override
    public Integer call() throws IOException {
        Demonstrable<?> type = Demonstrable.named(paradigm);
        PatientSettings settings = type.demoPatient(patient.settings());
        Optional<String> kind = Optional.ofNullable(decoder)
                .map(name -> name.toLowerCase(Locale.ROOT))
                .or(() -> type instanceof Trainable<?> trainable && trainable.needsModel()
                        ? Optional.of(trainable.usualModelKind())
                        : Optional.empty());
        try (DemoModels models = new DemoModels(type, settings)) {
            if (kind.isEmpty()) {
                return run(models.plainProtocol(), settings, AmplifierDriver.named(type.demoDriver()), type.demoHint());
            }
            announce("Calibrating the simulated patient at full speed, and training " + kind.get() + " on that.");
            return run(
                    models.protocolWith(kind.get()),
                    settings,
                    AmplifierDriver.named(type.demoDriver()),
                    type.demoHint());
        }
    }

    private <S extends Record> int run(
            Protocol protocol, PatientSettings settings, AmplifierDriver<S> driver, Optional<String> hint)
            throws IOException {
        CuedPatients patients = new CuedPatients(settings);
        patients.onCue(Cue.of(false));
        try (Emulator<S> emulator = driver.emulate(
                        patients, new EmulatorOptions(0, EmulatorOptions.USUAL_BLOCK_MS, 1, Set.of()))
                .orElseThrow()) {
            AmplifierChoice<?> choice = new AmplifierChoice<>(driver, emulator.settings());
            announce(
                    protocol.common().stimulation() != null
                            ? "SIMULATED patient and stimulator. Ctrl-C ends the demo."
                            : "SIMULATED patient. Ctrl-C ends the demo.");
            hint.ifPresent(this::announce);
            return runSession(protocol, choice, new WatchedAmplifier(choice.create(), patients), true);
        }
    }
}
