package org.cortiloop.server.bci2000;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportTest {
    private static final String SOURCE = """
            Source int SourceCh= 4
            Source list ChannelNames= 4 C3 Cz C4 Pz
            Source int SamplingRate= 256Hz
            Source int SampleBlockSize= 8
            """;
    private static final String CURSOR = SOURCE + """
            Filtering matrix Classifier= 1 4 C3 12Hz 1 -1
            Filtering intlist Adaptation= 1 2
            Application float PreFeedbackDuration= 100ms
            """;
    private static final String SPELLER = SOURCE + """
            Filtering matrix Classifier= 3 4 Pz 250ms 1 1 Pz 66 2 0.25 Pz 66 1 0.75
            Application intlist NumMatrixRows= 1 2
            Application intlist NumMatrixColumns= 1 2
            Application matrix TargetDefinitions= 1 1 { matrix 4 2 A A %C3%84 %C3%84 Sp %20 back <BS> }
            Application int InterpretMode= 2
            Application string TextToSpell= A%20%C3%84
            """;

    @TempDir
    Path folder;

    private Cli.Result importing(String base, String lines, Object... flags) throws IOException {
        Path first = Files.writeString(folder.resolve("base.prm"), base);
        Path second = Files.writeString(folder.resolve("more.prm"), lines.replace(" ; ", "\n"));
        return Cli.run(Stream.concat(Stream.of("import-prm", first, second), Arrays.stream(flags))
                .toArray());
    }

    /** A .dat file of one block. */
    private Path recorded(String parameters) throws IOException {
        String rest = "\n[ Parameter Definition ]\n" + parameters + "\n";
        String first = "HeaderLen= %4d SourceCh= 4 StatevectorLen= 1";
        int length = String.format(Locale.ROOT, first, 0).length() + rest.length();
        return Files.writeString(
                folder.resolve("a.dat"), String.format(Locale.ROOT, first, length) + rest + "x".repeat(9 * 8));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            X float ITIDuration= 1:02                                   | restS: 62
            X float PostFeedbackDuration= 100ms                         | resultS: 0.09375
            Filtering string OnsetExpression= StimulusBegin>0           | # Ignored: OnsetExpression.
            X list ChannelNames= 4 1 2 3 4 ; X list TransmitChList= 2 2 1 ; X matrix Classifier= 1 4 1 5 1 1 | channels: ["#1"]
            X float ITIDuration= 16                                     | restS: 0.5
            X int NumberOfTrials= 12                                    | count: 12
            X list TransmitChList= 1 !Cz ; X int SpatialFilterType= 3   | reference: [C3, C4, Pz]
            X list TransmitChList= 1 Pz-C3 ; X matrix Classifier= 1 4 2 5 1 1 | channels: [C4]
            Source int HighPassFilter= 2 ; Source list UnfilteredChannels= 2 Pz 3 | highPassHz: 1 filterOrder: 1
            Source int LowPassFilter= 2                                 | lowPassHz: 30 filterOrder: 2
            X int SpatialFilterType= 3 ; X int SpatialFilterMissingChannels= 0 ; X list SpatialFilterCAROutput= 3 T7 Pz C4 ; X matrix Classifier= 1 4 2 5 1 1 | channels: [C4]
            X matrix SignalProcessingVersion= 2 1 2.x Feb%20%204%202009 | shape: square
            X matrix SignalProcessingVersion= 2 1 2010,%202023-08-21 3.6.2011 ; X int Detrend= 2 | detrend: line-2023
            C string ConnectorInputAddress= localhost:20320 ; C list ConnectorInputFilter= 1 SignalQuality | states: [SignalQuality]
            C string ConnectorInputAddress= localhost:20320 ; C list ConnectorInputFilter= 1 Target* | the connector cannot stop a run
            Source string HostName= recorder                            | driver: brainamp-rda host: recorder
            Source string DSISerialPort= COM4                           | driver: dsi-serial port: COM4
            Source string CircuitName= a.rco ; Source int SamplingRate= 512 ; Source float TDTgain= 1000 | parameters: {TDTgain: 1000} decimation: 47
            S string DeviceIDMaster= auto ; S list DeviceIDs= 2 UA-1 UA-2 ; S intlist SourceChDevices= 2 2 2 | serials: [UA-1, UA-2] rateHz: 256 scans: 8 channelsPerUnit: 2 channelNames: [C3, Cz, C4, Pz]
            S list DeviceIDs= 1 auto ; S int FilterEnabled= 1 ; S float FilterLowPass= 30 ; S int NotchEnabled= 1 | bandPassHz: [0.1, 30] notchHz: 60
            C string ConnectorOutputAddress= localhost:20321%20localhost:9 | [{to: "localhost:20321", format: bci2000}, {to: "localhost:9", format: bci2000}]
            C string ConnectorInputAddress= localhost:20320 ; C list ConnectorInputFilter= 1 Art* ; F string UpdateTrigger= Artefact | listen: "localhost:20320" states: ["Art*"]
            Visualize int VisualizeSource= 1                            | # Ignored: VisualizeSource.
            """)
    void carriesOver(String lines, String expected) throws IOException {
        Cli.Result result = importing(CURSOR, lines);
        assertThat(result.out().replaceAll("\\s+", " ")).as(result.err()).contains(expected);
        assertThat(Cli.run("check", Files.writeString(folder.resolve("p.yaml"), result.out()))
                        .status())
                .isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cursor  | F int SpectralEstimator= 2
            cursor  | F int OutputType= 2
            cursor  | S int NotchFilter= 2
            cursor  | S int LowPassFilter= 2 ; S int HighPassFilter= 1
            cursor  | S list UnfilteredChannels= 1 1 ; S int HighPassFilter= 1
            cursor  | S list UnfilteredChannels= 1 Pz ; S int LowPassFilter= 1 ; F int SpatialFilterType= 3
            cursor  | Filtering:Normalizer int Clip= 3 ; System matrix SignalProcessingFilterChain= 1 2 Normalizer 2.E
            cursor  | System matrix SignalSourceFilterChain= 2 2 MyADC 1 IIRBandpass 1.15
            cursor  | System matrix ApplicationFilterChain= 1 2 PongTask 3
            speller | S int NotchFilter= 1
            cursor  | F matrix Expressions= 1 1 2*Signal(1,1)
            cursor  | Filtering matrix FIRCoefficients= 1 2 0.5 0.5
            cursor  | F int ARFilter/ModelOrder= 8
            cursor  | System matrix SignalProcessingFilterChain= 1 2 FIRFilter 2.C
            cursor  | System matrix SignalProcessingFilterChain= 2 2 Normalizer 2.D LPFilter 2.E
            cursor  | System matrix SignalProcessingFilterChain= 2 2 LPFilter 2.D LPFilter 2.E
            cursor  | F matrix Classifier= 1 4 T7 12Hz 1 1
            cursor  | F matrix Classifier= 1 4 C3 12 1 1
            cursor  | F matrix Classifier= 1 4 C3 12Hz 1
            cursor  | F matrix Classifier= 1 4 C3 12Hz 1 1e20
            cursor  | F matrix Classifier= 2000000000 4 C3
            cursor  | F matrix SpatialFilter= 1 3 1 2 3
            cursor  | F int SpatialFilterType= 4
            cursor  | F matrix BufferConditions= 1 1 Artefact==0
            cursor  | F string UpdateTrigger= (Feedback==
            cursor  | F floatlist NormalizerGains= 0
            cursor  | F int WindowLength= 20s
            cursor  | F int WindowLength= 1
            cursor  | F float LastBinCenter= 200Hz
            cursor  | F float BinWidth= 3s
            cursor  | S int SamplingRate= 1,000
            cursor  | S int SamplingRate= 250 ; S list DeviceIDs= 1 auto
            cursor  | S intlist SourceChList= 4 1 2 3 9 ; S list DeviceIDs= 1 auto
            cursor  | S list TransmitChList= 2 * !Cz
            cursor  | A int NumberOfTrials= 5 ; A float MinRunLength= 60s
            cursor  | A floatlist CursorPos= 3 50 500 50
            cursor  | C list ConnectorInputFilter= 1 Signal(0,0) ; C string ConnectorInputAddress= localhost:20320
            speller | F string OnsetExpression= KeyDown>0
            speller | F int EpochsToAverage= 16
            speller | F matrix Classifier= 1 4 Pz 129 1 1
            speller | A string TextToSpell= B
            speller | A int AudioStimuliOn= 1
            speller | A matrix TargetDefinitions= 4 2 A A B B C C zzz <SLEEP>
            """)
    void refusesByNameAndLine(String base, String lines) throws IOException {
        Cli.Result result = importing(base.equals("cursor") ? CURSOR : SPELLER, lines);
        assertThat(result.err()).contains("more.prm, line 1: ", lines.split("[ =]")[2]);
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.out()).isEmpty();
    }

    @Test
    void aSpellersOutputsAreAddedUpAndItsTextSurvivesAnyConsole() throws IOException {
        String yaml = importing(SPELLER, "A float StimulusDuration= 100ms").out();
        assertThat(yaml)
                .contains("weights: [{channel: Pz, sample: 64, samples: 2, weight: 1}]", "durationMs: 93.75")
                .contains("types: {\"#3\": \" \", \"#4\": \"<BS>\"}")
                .matches("\\p{ASCII}*");
        assertThat(Protocol.parse(yaml).toYaml(null)).contains("text: \"A \u00C4\"");
    }

    @Test
    void aRecordingOfAnotherTaskStillGivesItsSource() throws IOException {
        Path dat = recorded(SPELLER + """
                Source:RDA string HostName= recorder
                Source list TransmitChList= 3 C3 Cz C4
                Filtering int AlignChannels= 1
                """);
        Path task = Files.writeString(folder.resolve("task.prm"), CURSOR + "Filtering int SpatialFilterType= 3");
        JsonNode result = Cli.json("import-prm", dat, task);
        assertThat(result.get("protocol").asText())
                .contains("host: recorder", "reference: [C3, Cz, C4]", "alignment: {Cz: 0.25, C4: 0.5}");
        assertThat(result.get("ignored").toString()).contains("TextToSpell").doesNotContain("Classifier");
    }

    @Test
    void whatIsUnknownInARunIsNotedByItsReplay() throws IOException {
        Path dat = recorded(CURSOR + """
                System matrix SignalProcessingFilterChain= 1 2 Normalizer 2.E
                System matrix ApplicationFilterChain= 1 2 PongTask 3
                Filtering int Clip= 3
                """);
        Cli.Result own = Cli.run("replay", dat);
        assertThat(own.err()).contains("Clip is not known here", "'PongTask' in ApplicationFilterChain is not known");
        assertThat(own.status()).isZero();
        Path over = Files.writeString(folder.resolve("a.prm"), "Filtering int Clip= 4");
        assertThat(Cli.run("replay", dat, "--protocol", over).status()).isEqualTo(2);
        assertThat(Cli.run("replay", recorded(SOURCE)).err()).contains("Classifier is missing", "with --protocol");
    }

    @Test
    void aRefusalNamesAllOfItsKindAndItsRemedyWorks() throws IOException {
        String unknown = "Filtering int FirOrder= 8 ; Filtering int FirGain= 2";
        assertThat(importing(CURSOR, unknown).err()).contains("--ignore FirGain,FirOrder'");
        assertThat(importing(CURSOR, unknown, "--ignore", "FirGain,FirOrder").status())
                .isZero();
        assertThat(importing(CURSOR, "S int NotchFilter= 2").err()).contains("--ignore NotchFilter", "notchHz: 60");
        assertThat(importing(CURSOR, "S int NotchFilter= 2", "--ignore", "NotchFilter")
                        .status())
                .isZero();
        assertThat(importing(SPELLER, "A matrix TargetDefinitions= 4 2 A A u <UNDO> b <BS> z <SLEEP>")
                        .err())
                .contains("'<UNDO>', '<SLEEP>'");
    }

    @Test
    void aCalibrationNeedsNoSourceFilter() throws IOException {
        assertThat(importing(SPELLER, "A int InterpretMode= 0 ; S int NotchFilter= 1")
                        .out())
                .contains("# Ignored: Classifier, NotchFilter.");
    }

    @Test
    void whatActedBeforeARecordingWasStoredIsOnlyNoted() throws IOException {
        Path dat = recorded(
                CURSOR
                        + "S int NotchFilter= 60\nS int HighPassFilter= 1\nS list SourceChGain= 1 1\nS list SourceChOffset= 1 0\n");
        Path over = Files.writeString(
                folder.resolve("a.prm"),
                "S int HighPassFilter= 0\nS list SourceChGain= 1 2\nS list SourceChOffset= 3 0 0 0\n");
        Cli.Result result = Cli.run("replay", dat, "--protocol", over);
        assertThat(result.err())
                .contains("HighPassFilter of 1, which cannot be undone", "SourceChGain differs")
                .doesNotContain("SourceChOffset");
        assertThat(result.status()).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            signal.alignment | {classifier: {model: m.json}, signal: {alignment: {C3: 0.5}}}
            signal.derived   | {paradigm: left-right, signal: {derived: {C3: {C3: 1, Cz: -1}}}}
            feedback.falseRateAtRest | {paradigm: cursor, features: {channels: C3, bandsHz: [[8, 12]]}, control: {y: {weights: {C3: 1}}}, feedback: {falseRateAtRest: 0.1}}
            feedback.falseRateAtRest | {paradigm: p300-speller, feedback: {falseRateAtRest: 0.1}}
            """)
    void keysThatWouldDoNothingAreRefused(String key, String protocol) throws IOException {
        Cli.Result result = Cli.run("check", Files.writeString(folder.resolve("p.yaml"), protocol));
        assertThat(result.err()).contains(key, "remove it");
        assertThat(result.status()).isEqualTo(2);
    }

    @Test
    void ignoresOnRequestAndOverwritesNothing() throws IOException {
        Path out = folder.resolve("p.yaml");
        Cli.Result first = importing(CURSOR, "Filtering int Custom= 1", "--ignore", "custom", "--out", out, "--json");
        assertThat(first.json().get("ignored")).hasToString("[\"custom\"]");
        assertThat(out).hasContent(first.json().get("protocol").asText());
        assertThat(importing(CURSOR, "A int Other= 1", "--out", out).err()).contains("a file of that name exists");
        assertThat(Cli.json("check", folder.resolve("base.prm")).get("valid").asBoolean())
                .isTrue();
        assertThat(Cli.run("run", folder.resolve("base.prm")).err()).contains("import-prm");
    }
}
