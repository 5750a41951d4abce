package org.cortiloop.dsp.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamesTest {
    private final ChannelLayout layout = ChannelLayout.ofVoltages(List.of("Fc3.", "C3..", "EEG Cz", "x", "X"), 160);

    @ParameterizedTest
    @CsvSource({"C3, 1", "c3, 1", "C3.., 1", "FC3, 0", "cz, 2", "X, 4"})
    void channelsMatchWithoutRegardToCaseOrPadding(String typed, int index) {
        assertThat(layout.indexOf(typed)).isEqualTo(index);
    }

    @Test
    void aMissingOrAmbiguousChannelIsNamed() {
        assertThatThrownBy(() -> layout.indexOf("C4"))
                .hasMessage("There is no channel 'C4'; the channels are Fc3, C3, EEG Cz, x, X.");
        assertThatThrownBy(() -> layout.indexOf("x.")).hasMessageContaining("both channel 4 and channel 5");
    }

    @ParameterizedTest
    @CsvSource({
        "S1, true",
        "s  1, true",
        "Stimulus/S  1, true",
        "S11, false",
        "S, false",
        "R1, false",
        "Response/S1, false"
    })
    void markersMatchAsUsersTypeThem(String typed, boolean matches) {
        assertThat(new Marker(0, 0, "Stimulus", "S  1").matches(typed)).isEqualTo(matches);
    }
}
