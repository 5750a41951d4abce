package org.cortiloop.server.bci2000;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.testing.FuzzTarget;
import org.cortiloop.dsp.testing.Parts;
import org.cortiloop.server.testing.ShortRun;

/** Two parameter files, of a task and of an amplifier, through {@code import-prm} and a few steps of what it gives. */
public final class PrmFuzzTest extends FuzzTarget {
    private static final PrmFuzzTest TARGET = new PrmFuzzTest();
    private static final List<String> NAMES = List.of("task.prm", "source.prm");
    private static final String SOURCE = """
            Source int SourceCh= 4 16 1 % // channels
            Source float SamplingRate= 256Hz
            Source int SampleBlockSize= 8
            Source list ChannelNames= 4 C3 Cz C4 Pz
            Source list TransmitChList= 3 C3 2 4
            Source int AlignChannels= 1
            Source floatlist SourceChTimeOffset= 4 0 0.25 0.5 0.75
            """;
    private static final String CURSOR = """
            Filtering float WindowLength= 0.5s
            Filtering int ModelOrder= 16
            Filtering int Detrend= 1
            Filtering int WindowFunction= 2
            Filtering float FirstBinCenter= 0Hz
            Filtering float LastBinCenter= 30Hz
            Filtering float BinWidth= 3Hz
            Filtering int EvaluationsPerBin= 15
            Filtering matrix Classifier= 2 { input%20channel element output weight } 1 12Hz 2 -1 1 5 1 1/2
            Filtering float LPTimeConstant= 2
            Filtering floatlist NormalizerOffsets= 2 0 1
            Filtering floatlist NormalizerGains= 2 1 2
            Filtering intlist Adaptation= 2 0 2
            Filtering matrix BufferConditions= 1 2 % (Feedback)&&(TargetCode==1)
            Filtering float BufferLength= 9s
            Application int NumberTargets= 2
            Application matrix Targets= 2 6 50 90 50 100 8 8 50 10 50 100 8 8
            Application floatlist CursorPos= 3 50 50 50
            Application float CursorWidth= 10
            Application float FeedbackDuration= 2s
            Application float PreRunDuration= 0
            Application float PreFeedbackDuration= 0.5s
            Application int NumberOfTrials= 10
            Connector string ConnectorOutputAddress= localhost:20321
            """;
    private static final String SPELLER = """
            Filtering int SpatialFilterType= 3
            Filtering float EpochLength= 500ms
            Filtering int EpochsToAverage= 2
            Filtering matrix Classifier= 2 4 Pz 300ms 1 1 C3 20 1 -0.5
            Application int InterpretMode= 2
            Application int NumberOfSequences= 2
            Application intlist NumMatrixRows= 1 2
            Application intlist NumMatrixColumns= 1 2
            Application matrix TargetDefinitions= 1 1 { matrix 4 2 A A B B _ %20 BS <BS> }
            Application string TextToSpell= AB
            Application float StimulusDuration= 62.5ms
            Application float ISIMinDuration= 125ms
            Application float ISIMaxDuration= 5
            Application float PreRunDuration= 0
            Application float PreSequenceDuration= 0
            Application float MinimumEvidence= 1
            """;

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.tryOut(input);
    }

    @Override
    protected List<byte[]> seeds() {
        return List.of(
                seed(CURSOR + "Filtering matrix SpatialFilter= 1 3 1 -0.5 -0.5", "Source string HostName= localhost"),
                seed(
                        CURSOR
                                + "Filtering int SpatialFilterType= 2\nFiltering matrix SpatialFilter= 2 3 C3 1 1 Cz 1 -1",
                        "Source list DeviceIDs= 1 UB-1\nSource intlist SourceChDevices= 1 4\nSource intlist SourceChList= 2 1 2\nSource int NotchEnabled= 1\nSource float NotchLowPass= 62"),
                seed(SPELLER, "Source float NoiseAmplitude= 30muV"),
                seed(SPELLER, "Source string CircuitName= a.rco\nSource float TDTgain= 32"));
    }

    private static byte[] seed(String task, String amplifier) {
        return Parts.join(List.of(Parts.bytes(task), Parts.bytes(SOURCE + amplifier)));
    }

    @Override
    protected boolean read(byte[] input) throws IOException {
        Path folder = Parts.unpack(input, emptyFolder(), NAMES);
        Imported imported = Imported.of(NAMES.stream().map(folder::resolve).toList(), List.of());
        assertThat(imported.yaml()).matches("[\\n -~]+");
        ShortRun.of(imported.protocol(), ChannelLayout.ofVoltages(List.of("C3", "Cz", "C4", "Pz"), 256));
        return true;
    }
}
