package org.cortiloop.server.cli.doctor;

import java.util.ArrayList;
import java.util.List;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.drivers.plugin.Plugins;
import org.cortiloop.drivers.recording.RecordingFormat;
import org.cortiloop.drivers.simulated.PatientModel;
import org.cortiloop.drivers.stimulator.StimulatorDriver;
import org.cortiloop.server.cli.doctor.Finding.Status;
import org.cortiloop.server.engine.protocol.ParadigmType;
import org.cortiloop.server.engine.report.ReportKind;

/** Loads every kind of plug-in but the amplifiers, which have a finding of their own. */
final class PluginCheck {
    private PluginCheck() {}

    static Finding run() {
        // Commands and model kinds were loaded to read the command line.
        StimulatorDriver.all();
        PatientModel.all();
        ParadigmType.all();
        Plugins.inOrder(RecordingFormat.class, RecordingFormat::name);
        Plugins.inOrder(ReportKind.class, ReportKind::name);
        List<String> warnings = new ArrayList<>(Plugins.warnings());
        warnings.removeAll(Plugins.warnings(AmplifierDriver.class));
        return warnings.isEmpty()
                ? Finding.ok("plug-ins", "All other kinds load")
                : new Finding("plug-ins", Status.WARNING, warnings.size() + " left out", String.join(" ", warnings));
    }
}
