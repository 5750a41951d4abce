package org.cortiloop.dsp.signal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChannelKindTest {
    @ParameterizedTest
    @CsvSource({
        "EKGL, ECG",
        "EEG EKG1-Ref, ECG",
        "VEOGu, EOG",
        "emg_left, EMG",
        "STI 014, TRIGGER",
        "Marker0, TRIGGER",
        "MarkerIndex, TRIGGER",
        "MOV_RIGHT, MOVEMENT",
        "AccX, MOVEMENT",
        "Resp chest, OTHER",
        "ECOG_RIGHT_0, INTRACRANIAL",
        "ACC1, BRAIN",
        "TEMP3, BRAIN",
        "Ch7, BRAIN",
        "Ring1, BRAIN"
    })
    void aVoltageIsOfTheBrainUnlessItsNameSaysOtherwise(String name, ChannelKind kind) {
        assertThat(Channel.voltage(name).kind()).isEqualTo(kind);
    }

    @Test
    void aNumberedGridIsNoCap() {
        assertThat(kinds(Stream.concat(series("C", 64), series("BTM", 6)))).containsOnly(ChannelKind.INTRACRANIAL);
        assertThat(kinds(series("C", 16))).containsOnly(ChannelKind.BRAIN);
    }

    @Test
    void aCapIsNoGrid() {
        assertThat(kinds(Stream.of("C3..", "Cz..", "EEG C4-Ref"))).containsOnly(ChannelKind.SCALP);
        assertThat(kinds(Stream.of("A", "B", "C", "D").flatMap(bank -> series(bank, 32))))
                .containsOnly(ChannelKind.BRAIN);
        assertThat(kinds(series("E", 128))).containsOnly(ChannelKind.BRAIN);
        assertThat(kinds(series("Ch", 64))).containsOnly(ChannelKind.BRAIN);
    }

    @Test
    void brainChannelsAreVoltagesOfTheBrainThatAreNotBad() {
        ChannelLayout layout = new ChannelLayout(
                List.of(
                        Channel.voltage("G1"),
                        Channel.voltage("G2").withBad(true),
                        Channel.voltage("EKG"),
                        new Channel("ECOG power", "dB", 0),
                        Channel.voltage("G3")),
                500);
        assertThat(layout.brainChannels().stream()).containsExactly(0, 4);
    }

    @Test
    void aNewNameChangesOnlyAGuessedKind() {
        assertThat(Channel.voltage("Ch1").withName("EKG").kind()).isEqualTo(ChannelKind.ECG);
        assertThat(Channel.voltage("EKG").withName("Heart").kind()).isEqualTo(ChannelKind.ECG);
        Channel declared = Channel.voltage("Ch1").withKind(ChannelKind.EMG, Channel.KindSource.DEVICE);
        assertThat(declared.withName("EKG").kind()).isEqualTo(ChannelKind.EMG);
    }

    private static Stream<String> series(String prefix, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(number -> prefix + number);
    }

    private static List<ChannelKind> kinds(Stream<String> names) {
        return ChannelLayout.ofVoltages(names.toList(), 500).channels().stream()
                .map(Channel::kind)
                .toList();
    }
}
