package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.bci2000.Imported;
import org.cortiloop.server.engine.electrodes.ElectrodeSettings;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.cortiloop.server.engine.protocol.Caution;
import org.cortiloop.server.engine.protocol.Changeable;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "check", description = "Validate a protocol, touching no device.")
final class CheckCommand extends Subcommand {
    @Parameters(paramLabel = "PROTOCOL", description = "A YAML or JSON protocol, or a BCI2000 parameter file.")
    private Path file;

    @Option(
            names = "--against",
            paramLabel = "RECORDING",
            description = "Also check its channels and bands against this recording.")
    private @Nullable Path against;

    @Option(names = "--print", description = "Print the protocol with its defaults filled in.")
    private boolean print;

    @Mixin
    private RecordingOptions recordingOptions;

    @Override
    public Integer call() throws IOException {
        Imported imported =
                org.cortiloop.drivers.bci2000.Parameters.areIn(file) ? Imported.of(List.of(file), List.of()) : null;
        Protocol protocol = imported == null ? Protocol.read(file) : imported.protocol();
        List<String> warnings = new ArrayList<>(imported == null ? protocol.warnings() : imported.notes());
        protocol.common().feedback().player().check();
        Optional.ofNullable(protocol.common().electrodes()).ifPresent(ElectrodeSettings::checkFile);
        AmplifierChoice<?> amplifier = protocol.common().amplifier() == null ? null : protocol.amplifier();
        Optional<ChannelLayout> layout = amplifier == null ? Optional.empty() : amplifier.layout();
        if (against != null) {
            try (Recording recording = recordingOptions.open(against, this::warn)) {
                layout = Optional.of(recording.layout());
            }
        }
        Caution.aboutPlayback(protocol).ifPresent(caution -> warnings.add(caution.message()));
        if (layout.isPresent()) {
            try (Changeable paradigm = protocol.createParadigm(layout.get())) {
                warnings.addAll(paradigm.signalWarnings());
            }
        }
        warnings.forEach(this::warn);
        String verdict =
                file + " is valid" + (amplifier == null ? " for replay; a live run needs an amplifier section." : ".")
                        + (layout.isPresent() ? "" : " Its channels and bands will be checked against the signal.");
        StimulationSettings stimulation = protocol.common().stimulation();
        if (stimulation != null) {
            if (stimulation.choice().driver().isReal()) {
                layout.ifPresent(known -> stimulation.syncHoldUs(known.rateHz()));
            }
            verdict += "\n" + stimulation.describe() + "\n"
                    + protocol.stimulationOutlook().orElseThrow();
        }
        result(
                Map.of(
                        "valid",
                        true,
                        "channelsChecked",
                        layout.isPresent(),
                        "warnings",
                        warnings,
                        "protocol",
                        protocol.toYaml(amplifier)),
                print ? protocol.toYaml(amplifier).stripTrailing() : verdict);
        return DONE;
    }
}
