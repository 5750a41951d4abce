package org.cortiloop.server.paradigm.motor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Patients;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MissedRestRateTest {
    @Test
    void theReportSaysWhenDriftOutrunsTheThreshold(@TempDir Path folder) throws IOException {
        Patients.Take drifting = Patients.take(0, 1, 100, 180);
        for (int second = 0; second < 180; second++) {
            drifting.scale(35, second, second + 1, (float) Math.pow(0.99, second));
        }

        assertThat(reportOn(drifting, folder, "drifting"))
                .content()
                .contains("well above the 10% that the protocol asks for");
        assertThat(reportOn(Patients.take(0, 1, 100, 180), folder, "steady"))
                .content()
                .contains("first second of each rest")
                .doesNotContain("well above");
    }

    private static Path reportOn(Patients.Take take, Path folder, String name) throws IOException {
        Path protocol = Files.writeString(
                folder.resolve("p.yaml"),
                "{features: {channels: [G36], bandsHz: [[18, 22]]}, trials: {count: 100}, feedback: {falseRateAtRest: 0.1}}");
        Cli.json(
                "replay",
                take.write(folder.resolve(name + ".vhdr")),
                "--protocol",
                protocol,
                "--out",
                folder.resolve(name));
        return folder.resolve(name).resolve("report.html");
    }
}
