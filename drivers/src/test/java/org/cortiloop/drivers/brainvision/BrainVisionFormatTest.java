package org.cortiloop.drivers.brainvision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.cortiloop.drivers.recording.Bytes;
import org.cortiloop.drivers.recording.Frames;
import org.cortiloop.drivers.recording.Locales;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.drivers.recording.Samples;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class BrainVisionFormatTest {
    private static final float[] EXPECTED = {0.5f, 4000, 1.5f, 8000, 2.5f, 12_000};
    private static final String INT16 = "[Binary Infos]\nBinaryFormat=INT_16";

    @TempDir
    Path folder;

    private static Bytes integers(int width, long... values) {
        Bytes bytes = new Bytes();
        Arrays.stream(values).forEach(value -> bytes.integer(value, width));
        return bytes;
    }

    static Stream<Arguments> layouts() {
        return Stream.of(
                Arguments.of(
                        "",
                        "[Binary Infos]\nBinaryFormat=IEEE_FLOAT_64",
                        new Bytes().add(1.0, 2.0, 3.0, 4.0, 5.0, 6.0)),
                Arguments.of("", INT16, integers(2, 1, 2, 3, 4, 5, 6)),
                Arguments.of(
                        "", "[Binary Infos]\nBinaryFormat=UINT_16\nDataOffset=2", integers(2, 9, 1, 2, 3, 4, 5, 6)),
                Arguments.of(
                        "", INT16 + "\nUseBigEndianOrder=YES", integers(2, 0x100, 0x200, 0x300, 0x400, 0x500, 0x600)),
                Arguments.of(
                        "DataOrientation=VECTORIZED\nDataPoints=3",
                        "[Binary Infos]\nBinaryFormat=INT_32",
                        integers(4, 1, 3, 5, 2, 4, 6, 9, 9)),
                Arguments.of(
                        "DataFormat=ASCII",
                        "[ASCII Infos]\nDecimalSymbol=,\nSkipLines=1\nSkipColumns=1",
                        new Bytes().add("t a b\r\n0 1,0 2\r\n\r\n1 3 4\r\n2\t5 6,0")),
                Arguments.of("DataFormat=ASCII\nDataOrientation=VECTORIZED", "", new Bytes().add("1 3 5 \n\n2 4 6\n")));
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void everyLayoutGivesTheSameRecording(String common, String sections, Bytes data) throws IOException {
        assertClean(Samples.brainVision(folder, common, sections, data));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "windows-1252"})
    void textSavedAnotherWayReadsTheSameInEveryLocale(String encoding) throws IOException {
        Path vhdr = Samples.brainVision(folder, "Codepage=UTF-8", INT16, integers(2, 1, 2, 3, 4, 5, 6));
        for (Path file : List.of(vhdr, folder.resolve("a.vmrk"))) {
            String text = Files.readString(file)
                    .replace("\n", "\r\n\r\n")
                    .replace("Infos", "INFOS")
                    .replace("Interval=3333.", "interval = 3333,")
                    .replace("INT_", "int_");
            Files.writeString(file, (encoding.equals("UTF-8") ? "\uFEFF" : "") + text, Charset.forName(encoding));
        }
        Locales.inEach(() -> assertClean(vhdr));
    }

    @Test
    void findsRenamedCompanionsButFollowsNoLinkOutOfTheFolder() throws IOException {
        Path vhdr = Samples.brainVision(folder, "", INT16, integers(2, 1, 2, 3, 4, 5, 6));
        Path inner = Files.createDirectory(folder.resolve("inner"));
        Path renamed = Files.writeString(
                inner.resolve("b.vhdr"), Files.readString(vhdr).replace("$b.eeg", "../a.eeg"));
        assertThatThrownBy(() -> Recordings.open(renamed))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("'../a.eeg' is missing");
        Files.move(folder.resolve("a.eeg"), inner.resolve("B.EEG"));
        Files.move(folder.resolve("a.vmrk"), inner.resolve("b.vmrk"));
        assertClean(renamed);
        assertClean(inner.resolve("B.EEG"));
    }

    @ParameterizedTest
    @CsvSource({
        "NumberOfChannels=2,NumberOfChannels=2000000000,2000000000 channels",
        "NumberOfChannels=2,NumberOfChannels=1,more channels are listed",
        "=3333.333,=0,SamplingInterval in line 6",
        "=3333.333,=1e-9,at most at 1000000 Hz",
        "INT_16,INT_12,BinaryFormat in line 9",
        "MarkerFile=a.vmrk,DataType=FREQUENCYDOMAIN,only TIMEDOMAIN"
    })
    void aHeaderThatCannotBeTrueIsRefusedByName(String sound, String broken, String message) throws IOException {
        Path vhdr = Samples.brainVision(folder, "", INT16, integers(2, 1, 2));
        Files.writeString(vhdr, Files.readString(vhdr).replace(sound, broken));
        assertThatThrownBy(() -> Recordings.open(vhdr))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("a.vhdr", message);
    }

    private static void assertClean(Path path) throws IOException {
        try (Recording recording = Recordings.open(path)) {
            assertThat(recording.layout().names()).containsExactly("C3", "St\u00E4rke");
            assertThat(recording.layout().rateHz()).isEqualTo(300);
            assertThat(Frames.all(recording)).isEqualTo(EXPECTED);
            assertThat(recording.markers()).hasSize(3).contains(new Marker(1, 1, "Stimulus", "S  1"));
            assertThat(recording.gaps()).containsExactly(new Gap(2, 0));
        }
    }
}
