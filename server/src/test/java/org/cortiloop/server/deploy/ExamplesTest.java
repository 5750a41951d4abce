package org.cortiloop.server.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.engine.practice.Practice;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.Trainable;
import org.cortiloop.server.engine.session.Summary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExamplesTest {
    private static final Pattern MODEL_LINE = Pattern.compile("(?m)^#(\\w+): \\{(model): ");
    private static final Pattern PAGE = Pattern.compile("docs/[\\w-]+\\.md");

    @ParameterizedTest
    @MethodSource("org.cortiloop.server.deploy.ExampleProtocols#papers")
    void aPapersProtocolRunsAsItStands(Path file) throws IOException {
        Protocol protocol = Protocol.read(file);
        assertThat(protocol.warnings()).isEmpty();
        Summary summary =
                Practice.run(protocol, (PatientSettings) protocol.amplifier().settings(), 3, null);
        assertThat(summary.steps()).isPositive();
        assertThat(summary.invalidSteps()).isLessThan(summary.steps() / 2);

        String text = Files.readString(file);
        assertThat(text).contains("cortiloop run " + file.getFileName());
        assertThat(PAGE.matcher(text).results())
                .isNotEmpty()
                .allSatisfy(page -> assertThat(Prerequisites.PROJECT_ROOT.resolve(page.group()))
                        .exists());
        assertThat(MODEL_LINE
                        .matcher(text)
                        .results()
                        .map(line -> line.group(1) + "." + line.group(2))
                        .findFirst())
                .isEqualTo(
                        protocol.paradigmType() instanceof Trainable<?> type && type.needsModel()
                                ? Optional.of(type.modelKey())
                                : Optional.empty());
    }

    @ParameterizedTest
    @MethodSource("org.cortiloop.server.deploy.ExampleProtocols#amplifiers")
    void anAmplifiersProtocolSuitsItsSignal(Path file) {
        Protocol protocol = Protocol.read(file);
        AmplifierChoice<?> amplifier = protocol.amplifier();
        assertThat(file).hasFileName(amplifier.driver().name() + ".yaml");
        ChannelLayout cap = ChannelLayout.ofVoltages(List.of("P3", "C3", "F3", "F4", "C4", "P4"), 300);
        boolean needsUsersFile = amplifier.driver().name().equals("file");
        protocol.createParadigm(needsUsersFile ? cap : amplifier.layout().orElse(cap))
                .close();
    }

    @Test
    void everyBuiltInDriverHasAnExample() throws IOException {
        Path services = Prerequisites.PROJECT_ROOT.resolve(
                "drivers/src/main/resources/META-INF/services/" + AmplifierDriver.class.getName());
        assertThat(ExampleProtocols.amplifiers().stream()
                        .map(file -> Protocol.read(file)
                                .amplifier()
                                .driver()
                                .getClass()
                                .getName()))
                .containsExactlyInAnyOrderElementsOf(Files.readAllLines(services));
    }
}
