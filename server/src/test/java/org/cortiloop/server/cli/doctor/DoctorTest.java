package org.cortiloop.server.cli.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.server.cli.doctor.Finding.Status;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DoctorTest {
    @TempDir
    Path folder;

    @Test
    void itReportsEveryTopicWithRemediesAndLeavesNothingBehind() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Cli.Result result = Cli.run(
                    "doctor", "--data", folder.resolve("new"), "--port", taken.getLocalPort(), "--strict", "--json");
            Map<String, JsonNode> checks = new HashMap<>();
            result.json()
                    .get("checks")
                    .forEach(check -> checks.put(check.get("check").asText(), check));

            assertThat(checks)
                    .containsKeys(
                            "java",
                            "vectors",
                            "timer",
                            "disk",
                            "disk speed",
                            "serial ports",
                            "gusbamp",
                            "dsi-serial",
                            "pentusa",
                            "stg4008");
            assertThat(checks.values())
                    .allMatch(check -> check.get("remedy").isNull()
                            == check.get("status").asText().equals("ok"));
            assertThat(checks.get("console port").get("status").asText()).isEqualTo("warning");
            assertThat(result.json().get("vectorBits").asInt())
                    .isEqualTo(Instructions.best().bits());
            assertThat(result.status()).isEqualTo(1);
        }
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aDataFolderThatIsAFileIsAProblem() throws IOException {
        Cli.Result result = Cli.run("doctor", "--data", Files.createFile(folder.resolve("file")), "--port", 0);
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.out())
                .containsPattern("problem +disk +Nothing can be written")
                .contains("name one with --data");
    }

    @Test
    void oneLateWakingIsNoWarningButManyAre() {
        double[] lateMs = new double[500];
        lateMs[7] = 30;
        assertThat(TimerCheck.judge(lateMs).status()).isEqualTo(Status.OK);
        assertThat(TimerCheck.judge(lateMs).found()).contains("30.00 ms at worst");
        Arrays.fill(lateMs, 100, 110, 15);
        assertThat(TimerCheck.judge(lateMs).status()).isEqualTo(Status.WARNING);
    }

    @Test
    void aSmallOrSlowMachineIsWarnedOf() {
        assertThat(Stream.of(8000, 3600, -5)
                        .map(seconds -> DiskChecks.room(folder, seconds).status()))
                .containsExactly(Status.OK, Status.WARNING, Status.PROBLEM);
        assertThat(List.of(
                        DiskChecks.speed(900), JavaChecks.cores(1), JavaChecks.heap(128), JavaChecks.vectors(0, true)))
                .allMatch(finding -> finding.status() == Status.WARNING);
        assertThat(List.of(
                        DiskChecks.speed(20),
                        JavaChecks.cores(2),
                        JavaChecks.heap(1024),
                        JavaChecks.vectors(128, true)))
                .allMatch(finding -> finding.status() == Status.OK);
        assertThat(JavaChecks.vectors(0, false).remedy()).contains("launcher");
    }

    @Test
    void whatADeviceLacksIsNamed() {
        assertThat(PortChecks.serial(List.of("/dev/ttyUSB0", "/dev/ttyS0"), "/dev/ttyS0"::equals)
                        .remedy())
                .contains("/dev/ttyUSB0", "dialout")
                .doesNotContain("ttyS0");
        assertThat(DeviceChecks.bridge(folder.resolve("StgBridge.exe").toString())
                        .status())
                .isEqualTo(Status.WARNING);

        assertThat(DeviceChecks.driver(new Incomplete()).found()).contains("vendor/Api");
    }

    private record Incomplete() implements AmplifierDriver<Incomplete> {
        @Override
        public String name() {
            return "incomplete";
        }

        @Override
        public Optional<String> missing() {
            throw new NoClassDefFoundError("vendor/Api");
        }

        @Override
        public Class<Incomplete> settingsType() {
            return Incomplete.class;
        }

        @Override
        public Amplifier create(Incomplete settings) {
            throw new AssertionError("The doctor must touch no device");
        }
    }
}
