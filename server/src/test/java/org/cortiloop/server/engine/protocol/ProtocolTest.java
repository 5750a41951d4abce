package org.cortiloop.server.engine.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProtocolTest {
    private static final String FEATURES = "features: {channels: [C3], bandsHz: [[18, 22]]}";
    private static final String FULL = """
            participant: Müller 7
            amplifier: {driver: brainamp-rda, port: 51234}
            signal:
              reference: [NO, "1", 007]
              highPassHz: 0.5
            features:
              channels: all
              bandsHz: [[18, 22.5]]
              scale: amplitude
            feedback: {udp: [{to: "localhost:20321", format: bci2000}], player: {goText: "Los: \\"jetzt\\" #1"}}
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "feedbak: {} | line 2: Unknown key 'feedbak'; did you mean 'feedback'?",
                "trials: {move: 4} | line 2: Unknown key 'move' in trials; did you mean 'moveS'?",
                "trials: {moveS: 4s} | line 2: trials.moveS must be a plain number with no unit, not '4s'.",
                "trials: {moveS: 4,5} | between braces, write decimals with a point",
                "trials: {moveS: '1,500'} | could mark decimals or thousands",
                "trials: {count: 2.5} | trials.count must be a whole number",
                "trials: {count: 0} | trials.count must be at least 1, not 0.",
                "trials: {count: } | trials.count has no value",
                "trials: {moveMarkers: S1, restMarkers: s 1} | both movement and rest",
                "trials: [ | not valid YAML",
                "features: {} | line 2: The key features stands twice",
                "version: 2 | upgrade Cortiloop",
                "paradigm: chess | There is no paradigm 'chess'",
                "participant: ../x | participant must be a code",
                "normalizer: {baseline: mean} | must be one of balanced, movement, rest, not 'mean'.",
                "classifier: {weights: [1, 2]} | classifier.weights has 2 numbers",
                "signal: {reference: laplacian} | needs signal.neighbours",
                "feedback: {udp: [{to: 20321}]} | line 2: '20321' is no UDP address",
                "amplifier: {driver: brainamp} | line 2: There is no amplifier driver 'brainamp'",
                "amplifier: {driver: brainamp-rda, hots: x} | Unknown key 'hots' in amplifier; did you mean 'host'?",
                "amplifier: {driver: simulated} | There is no channel 'C3'; the channels are G1, G2,"
            })
    void checkNamesTheCauseInOneLine(String line, String expected) throws IOException {
        Cli.Result result =
                Cli.run("check", Files.writeString(folder.resolve("p.yaml"), FEATURES + "\n" + line + "\n"));
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).hasLineCount(1).contains("p.yaml").contains(expected);
    }

    @Test
    void aBandAboveNyquistIsRefusedOnceTheRateIsKnown() {
        Protocol protocol = Protocol.parse("features: {channels: C3, bandsHz: [[70, 90]]}");
        assertThatThrownBy(() -> protocol.createParadigm(ChannelLayout.ofVoltages(List.of("C3"), 160)))
                .hasMessageContaining("Nyquist frequency, which is 80 Hz");
    }

    @Test
    void theWrittenProtocolHasItsDefaultsAndReadsBackTheSame() {
        Protocol protocol = Protocol.parse(FULL);
        String written = protocol.toYaml(protocol.amplifier());
        assertThat(written)
                .contains(
                        "windowMs: 500", "host: \"127.0.0.1\"", "channels: all", "reference: [\"NO\", \"1\", \"007\"]");
        Protocol again = Protocol.parse(written);
        assertThat(again.settings()).isEqualTo(protocol.settings());
        assertThat(again.common().feedback()).isEqualTo(protocol.common().feedback());
        assertThat(again.amplifier().settings()).isEqualTo(protocol.amplifier().settings());
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true, de",
        "UTF-16LE, true, tr",
        "UTF-16BE, true, en",
        "UTF-16LE, false, de",
        "windows-1252, false, tr"
    })
    void aProtocolReadsTheSameHoweverItWasSavedAndInAnyLocale(String charset, boolean mark, String language)
            throws IOException {
        String saved = (mark ? "\uFEFF" : "")
                + FULL.replace("0.5", "0,5")
                        .replace("amplitude", "AMPLITUDE")
                        .replace("all", "All")
                        .replace("\n", "\r\n\r\n");
        String clean = Protocol.parse(FULL).toYaml(null);
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag(language));
        try {
            assertThat(Protocol.read(Files.write(folder.resolve("p.yaml"), saved.getBytes(charset)))
                            .toYaml(null))
                    .isEqualTo(clean);
        } finally {
            Locale.setDefault(before);
        }
    }

    @Test
    void jsonWithTabsIsAProtocolToo() {
        assertThat(Protocol.parse("{\n\t\"features\": {\"channels\": [\"C3\"], \"bandsHz\": [[18, 22]]}\n}")
                        .settings())
                .isEqualTo(Protocol.parse(FEATURES).settings());
    }
}
