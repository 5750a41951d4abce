package org.cortiloop.server.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.cortiloop.dsp.testing.ManualPage;
import org.cortiloop.server.cli.Cortiloop;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.ParadigmType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs every command, and checks every protocol, in the manual's code blocks. {@code -Dpages=REGEX} picks pages by name. */
class CommandsTest {
    /** A word of the command, and why it cannot run here. The benchmarks' own tests parse {@code bench} and {@code gate}. */
    private static final Map<String, String> ONLY_PARSED = Map.of(
            "cyton.yaml", "needs the plug-in and a board",
            "pentusa.yaml", "needs an RX5, and listens for another machine",
            "192.168.1.10", "listens on the ward's network",
            "192.168.1.20:20321", "listens on a second machine's address");

    private static final Set<List<String>> DEMOS_SEEN = new HashSet<>();
    private static StandIns standIns;

    @BeforeAll
    static void prepareStandIns(@TempDir Path folder) {
        standIns = new StandIns(folder);
        DEMOS_SEEN.clear();
    }

    static Stream<ManualPage> pages() throws IOException {
        return ManualPage.all().stream()
                .filter(page -> page.toString().matches("(" + System.getProperty("pages", ".*") + ")\\.md"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("pages")
    @Timeout(600)
    void aPagesCommandsAndProtocolsWork(ManualPage page, @TempDir Path folder)
            throws IOException, InterruptedException {
        try (Walkthrough walk = new Walkthrough(page, folder, standIns)) {
            for (String line : page.shellLines()) {
                List<String> words = ManualPage.argumentsOf(line).orElse(List.of());
                String name = words.isEmpty() ? "" : words.get(0);
                boolean repeated = name.equals("demo") && !words.contains("--out") && !DEMOS_SEEN.add(words);
                if (words.stream().anyMatch(ONLY_PARSED::containsKey)) {
                    Cortiloop.parse(words.toArray(String[]::new));
                } else if (!repeated && !name.matches("bench|gate")) {
                    walk.follow(line);
                }
            }
            walk.interruptServers();
            walk.checkYamlBlocks();
        }
    }

    @Test
    void everyParadigmsDemoIsShownAndSoRuns() throws IOException {
        assertThat(commands()
                        .filter(words -> words.indexOf("demo") == 0)
                        .map(words -> words.contains("--paradigm")
                                ? words.get(words.indexOf("--paradigm") + 1)
                                : CommonSettings.DEFAULT_PARADIGM))
                .containsAll(ParadigmType.all().keySet());
    }

    @Test
    void noExcuseOutlivesItsCommand() throws IOException {
        assertThat(commands().flatMap(List::stream)).containsAll(ONLY_PARSED.keySet());
    }

    @Test
    void commandsAreFoundInEveryFormThatAPageMayGiveThem() {
        ManualPage page = new ManualPage(Path.of("page.md"), """
                In prose, `cortiloop demo` is not run.

                    ./cortiloop     # alone
                    JAVA_OPTS=-Xmx1g cortiloop-*/bin/cortiloop train esn 'a b' \\
                        --class "x=y z" [--seed N] > log
                    sudo systemctl enable --now cortiloop
                    cortiloop-1.zip

                ```sh
                source <(cortiloop completion)
                ```
                ```java
                    cortiloop = 1;
                ```
                """);
        assertThat(page.shellLines().stream().flatMap(line -> ManualPage.argumentsOf(line).stream()))
                .containsExactly(List.of(), List.of("train", "esn", "a b", "--class", "x=y z"), List.of("completion"));
    }

    @Test
    void aWrongFlagFileKeyOrAddressFails(@TempDir Path folder) throws IOException {
        ManualPage page = new ManualPage(Path.of("page.md"), "```yaml\nfeedback: {consecutiv: 3}\n```\n");
        try (Walkthrough walk = new Walkthrough(page, folder, standIns)) {
            assertThatThrownBy(() -> walk.follow("cortiloop devices --wrong")).hasMessageContaining("--wrong");
            assertThatThrownBy(() -> walk.follow("cortiloop inspect unheard.edf"))
                    .hasMessageContaining("Add it to StandIns");
            assertThatThrownBy(() -> walk.follow("cortiloop --listen 127.0.0.1"))
                    .hasMessageContaining("ONLY_PARSED");
            assertThatThrownBy(walk::checkYamlBlocks).hasMessageContaining("'consecutive'");
        }
    }

    private static Stream<List<String>> commands() throws IOException {
        return ManualPage.all().stream()
                .flatMap(page -> page.shellLines().stream())
                .flatMap(line -> ManualPage.argumentsOf(line).stream());
    }
}
