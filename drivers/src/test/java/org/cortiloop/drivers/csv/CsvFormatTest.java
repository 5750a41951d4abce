package org.cortiloop.drivers.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.cortiloop.drivers.recording.Frames;
import org.cortiloop.drivers.recording.Locales;
import org.cortiloop.drivers.recording.ReadOptions;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.drivers.recording.Samples;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvFormatTest {
    private static final String CLEAN =
            "time,C3,St\u00E4rke (mV),marker\n0.000,1.5,0.25,\n0.004,-2,0.5,\"gr\u00FCn; a\"\n0.008,3e1,1,\n0.012,4,2,\n";

    @TempDir
    Path folder;

    private Recording open(String text, ReadOptions options) throws IOException {
        return Recordings.open(Files.writeString(folder.resolve("a.csv"), text), options);
    }

    @ParameterizedTest
    @MethodSource("org.cortiloop.drivers.recording.SavedAs#all")
    void readsTheSameHoweverItWasSaved(Function<String, byte[]> saving) throws IOException {
        Path file = Files.write(folder.resolve("a.csv"), saving.apply(CLEAN));
        Locales.inEach(() -> {
            try (Recording recording = Recordings.open(file)) {
                assertThat(recording.layout()).isEqualTo(ChannelLayout.ofVoltages(List.of("C3", "St\u00E4rke"), 250));
                assertThat(Frames.all(recording)).containsExactly(1.5f, 250, -2, 500, 30, 1000, 4, 2000);
                assertThat(recording.markers()).containsExactly(new Marker(1, 0, "", "gr\u00FCn; a"));
                assertThat(recording.warnings()).isEmpty();
            }
        });
    }

    @ParameterizedTest
    @CsvSource({"256,3,0", "300,3,0", "160,4,0", "2048,3,0", "62.5,3,0", "12207.03125,9,0", "500,6,1700000000"})
    void findsTheRateAndAGapBehindRoundedTimes(double rateHz, int decimals, double startS) throws IOException {
        StringBuilder text = new StringBuilder("Timestamp,C3\n");
        for (int i = 0; i < 9000; i++) {
            text.append(BigDecimal.valueOf(startS + (i < 5000 ? i : i + 400) / rateHz)
                            .setScale(decimals, RoundingMode.HALF_UP)
                            .toPlainString())
                    .append(',')
                    .append(i)
                    .append('\n');
        }
        try (Recording recording = open(text.toString(), ReadOptions.NONE)) {
            assertThat(recording.layout().rateHz()).isEqualTo(rateHz);
            assertThat(recording.gaps()).singleElement().satisfies(gap -> {
                assertThat(gap.sample()).isEqualTo(5000);
                assertThat(gap.lostSamples()).isBetween(398L, 402L);
            });
            float[] frames = new float[2];
            recording.read(8191, 2, frames);
            assertThat(frames).containsExactly(8191, 8192);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time_ms,C3\n0,1\n4,2\n8,3",
                "time,C3\nms,uV\n0,1\n4,2\n8,3",
                "# t C3\n0 1\n0.004  2\n0.008 3",
                ",time,C3\n0,0,1\n1,0.004,2\n2,0.008,3",
                "C3,datetime\n1,2024-01-02 23:59:59.996\n2,2024-01-03 00:00:00.000\n3,2024-01-03 00:00:00.004"
            })
    void readsOtherWaysToWriteTheTime(String text) throws IOException {
        try (Recording recording = open(text, ReadOptions.NONE)) {
            assertThat(recording.layout()).isEqualTo(ChannelLayout.ofVoltages(List.of("C3"), 250));
            assertThat(Frames.all(recording)).containsExactly(1, 2, 3);
        }
    }

    @Test
    void aMissingValueIsNeverZero() throws IOException {
        try (Recording recording = open("1,2\n,4\n5,NaN\n7", ReadOptions.NONE.withRateHz(100.0))) {
            assertThat(Arrays.toString(Frames.all(recording))).isEqualTo("[1.0, 2.0, NaN, 4.0, 5.0, NaN]");
            assertThat(recording.warnings()).hasSize(3);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "C3,C4/1,2/3,4|give it with --rate",
                "time,C3/0,1/4,2/8,3|may not be seconds",
                "time,C3/0,oops/0.1,2/0.2,3|Line 2 has 'oops' in the column 'C3'",
                "time,C3/0,1/0.1,2,5/0.2,3|Line 3 has 3 cells for 2 columns",
                "time,C3/0,0,1,5/0,1,2,5/0,2,3,5|decimal comma",
                "time;C3/0,0;1.234/0,1;2,5|one may mark thousands",
                "time;C3/0,0;1.234,5/0,1;2,5|without thousands separators",
                "time,C3/#VALUE!,1/0.1,2/0.2,3|Line 2 has '#VALUE!'",
                "time,C3/0.2,1/0.1,2/0,3|does not rise",
                "Dear reader,/this is no table.|no row of numbers"
            })
    void whatIsAmbiguousOrWrongIsNamed(String text, String message) {
        assertThatThrownBy(() -> open(text.replace('/', '\n') + "\n", ReadOptions.NONE))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("a.csv", message);
    }

    @Test
    void readsDsiStreamerWithItsTriggersCommentsAndLosses() throws IOException {
        try (Recording recording = open(Samples.DSI, ReadOptions.NONE)) {
            assertThat(recording.layout()).isEqualTo(ChannelLayout.ofVoltages(List.of("LE", "X1:LEOG"), 300));
            assertThat(Frames.all(recording)).hasSize(10).startsWith(120, -300.3f);
            assertThat(recording.gaps()).containsExactly(new Gap(3, 3));
            assertThat(recording.markers())
                    .containsExactly(
                            new Marker(0, 0, "", "Start Data Acquisition"),
                            new Marker(1, 2, "Trigger", "4"),
                            new Marker(3, 0, "", "eyes closed, tired"));
        }
    }
}
