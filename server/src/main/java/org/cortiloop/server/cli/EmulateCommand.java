package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.file.RecordingSource;
import org.cortiloop.drivers.net.EmulatorServer;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.TroubleSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.settings.SettingsWriter;
import org.cortiloop.server.live.stimulation.EmulatorNotice;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "emulate",
        description = "Serve a recording or the simulated patient in a device's own protocol, until Ctrl-C.")
final class EmulateCommand extends Subcommand {
    @Parameters(paramLabel = "DRIVER", description = "Such as brainamp-rda.")
    private String driverName;

    @Option(names = "--from", paramLabel = "RECORDING", description = "Default: the simulated patient.")
    private @Nullable Path from;

    @Option(names = "--port", paramLabel = "N", description = "0 picks a free one. Default: the device's own.")
    private @Nullable Integer port;

    @Option(
            names = "--block-ms",
            paramLabel = "MS",
            defaultValue = "40",
            description = "The length of a block. Default: ${DEFAULT-VALUE}.")
    private double blockMs;

    @Option(
            names = "--speed",
            paramLabel = "FACTOR",
            defaultValue = "1",
            description = "How many times faster than real time.")
    private double speed;

    @Option(
            names = "--quirks",
            paramLabel = "NAME",
            split = ",",
            description = "Oddities to show; a wrong name lists them.")
    private List<String> quirks = List.of();

    @Option(
            names = "--cues",
            paramLabel = "PORT",
            description = "Let the simulated patient follow the step datagrams sent to this UDP port.")
    private @Nullable Integer cuePort;

    @Mixin
    private PatientOptions patient;

    @Mixin
    private RecordingOptions recordingOptions;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (!(blockMs >= 0.1 && blockMs <= 1000) || !(speed >= 1 && speed <= 100)) {
            throw new InputException("--block-ms must be from 0.1 to 1000, and --speed from 1 to 100.");
        }
        EmulatorOptions options = new EmulatorOptions(
                port == null ? null : Ports.checked("--port", port), blockMs, speed, Set.copyOf(quirks));
        AmplifierDriver<?> driver = AmplifierDriver.named(driverName);
        PatientSettings settings = patient.settings();
        CuedPatients patients = new CuedPatients(settings);
        Path file = from;
        if (file != null && settings.trouble().kind() != TroubleSettings.Kind.NONE) {
            throw new InputException("--trouble is for the simulated patient, and does not go with --from.");
        }
        Supplier<SignalSource> sources =
                file == null ? patients : () -> new RecordingSource(recordingOptions.open(file, this::warn), file);
        StreamInfo stream = EmulatorServer.streamOf(sources);
        CueListener cues = cuePort == null ? null : new CueListener(Ports.loopback("--cues", cuePort), patients);
        EmulatorNotice notice = EmulatorNotice.post();
        try (notice;
                cues;
                Emulator<?> emulator = driver.emulate(sources, options)
                        .orElseThrow(() -> new InputException("The driver '" + driver.name() + "' has no emulator."))) {
            result(
                    Map.of(
                            "address",
                            emulator.address(),
                            "settings",
                            SettingsWriter.entriesOf(emulator.settings()),
                            "simulated",
                            stream.simulated()),
                    "Serving " + (file == null ? "a SIMULATED patient" : file) + " ("
                            + stream.layout().count() + " channels, "
                            + Words.number(stream.layout().rateHz()) + " Hz) as " + driver.name() + " at "
                            + emulator.address() + ". Each client gets it from the beginning. Ctrl-C ends.");
            Interruption.await();
        }
        return DONE;
    }
}
