package org.cortiloop.server.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cortiloop.server.analysis.report.Reports;
import org.cortiloop.server.engine.report.ReportKind;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.training.MovementFlag;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "report",
        sortOptions = false,
        description = "Report on a patient's sessions, as one HTML file with CSV and JSON beside it.")
final class ReportCommand extends Subcommand {
    @Parameters(paramLabel = "SESSION", arity = "1..*", description = "Session folders of one patient.")
    private List<Path> sessions;

    @Option(
            names = "--baseline",
            arity = "1..*",
            paramLabel = "RECORDING",
            description = "Rest recordings, which give the chance level.")
    private List<Path> baselines = new ArrayList<>();

    @Option(
            names = "--out",
            paramLabel = "FILE",
            defaultValue = "report.html",
            description = "An .html file, or a folder. Default: ${DEFAULT-VALUE}.")
    private Path out;

    @Option(
            names = "--reject-artefacts",
            description = "Reject trials by their variance. Without it, all that the patient saw counts.")
    private boolean byVariance;

    @Mixin
    private RejectionOptions rejection;

    @Mixin
    private MovementFlag movement;

    @Mixin
    private RecordingOptions recordingOptions;

    @Override
    public Integer call() throws IOException {
        ReportKind.Written report = Reports.write(
                sessions,
                baselines,
                out,
                rejection.rules(byVariance),
                movement.channels(),
                file -> recordingOptions.open(file, this::warn));
        for (Path folder : sessions) {
            try (Session session = Session.open(folder)) {
                session.sealAtAGlance().warning().ifPresent(sentence -> warn(folder + ": " + sentence));
            }
        }
        ObjectNode json = new ObjectMapper().valueToTree(report.numbers());
        json.put("report", report.html().toAbsolutePath().normalize().toString());
        result(json, report.summary() + "\nThe report is in " + report.html());
        return DONE;
    }
}
