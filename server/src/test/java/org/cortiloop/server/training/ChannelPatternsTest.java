package org.cortiloop.server.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.junit.jupiter.api.Test;

class ChannelPatternsTest {
    private static final ChannelLayout LAYOUT =
            ChannelLayout.ofVoltages(List.of("C3..", "EEG C4", "Cp1", "A(1)", "Cue"), 250);

    @Test
    void patternsIgnoreCasePaddingAndTheKindBeforeAName() {
        assertThat(indices("c?")).containsExactly(0, 1);
        assertThat(indices("C**")).containsExactly(0, 1, 2);
        assertThat(indices("A(*")).containsExactly(3);
    }

    @Test
    void onlyAFullNameGivesAChannelThatIsNotEligible() {
        assertThat(indices("cue")).containsExactly(4);
        assertThatThrownBy(() -> indices("cu*")).hasMessageStartingWith("--channels: No channel fits 'cu*'");
    }

    private static List<Integer> indices(String typed) {
        return ChannelPatterns.indices(
                "--channels", typed, LAYOUT, channel -> !channel.name().equals("Cue"));
    }
}
