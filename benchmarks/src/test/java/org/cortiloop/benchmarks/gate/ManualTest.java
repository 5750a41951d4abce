package org.cortiloop.benchmarks.gate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.cortiloop.dsp.testing.ManualPage;
import org.cortiloop.server.cli.Cortiloop;
import org.junit.jupiter.api.Test;

/** The server's tests run the manual's other commands. These two take minutes and a quiet machine. */
class ManualTest {
    @Test
    void theManualsBenchAndGateCommandsParse() throws IOException {
        List<List<String>> commands = ManualPage.all().stream()
                .flatMap(page -> page.shellLines().stream())
                .flatMap(line -> ManualPage.argumentsOf(line).stream())
                .filter(words -> !words.isEmpty() && words.get(0).matches("bench|gate"))
                .toList();
        assertThat(commands)
                .extracting(words -> Cortiloop.parse(words.toArray(String[]::new))
                        .subcommand()
                        .commandSpec()
                        .name())
                .contains("bench", "gate");
    }
}
