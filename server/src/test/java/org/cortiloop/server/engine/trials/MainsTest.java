package org.cortiloop.server.engine.trials;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.spectrum.Bins;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.Test;

class MainsTest {
    @Test
    void findsTheMainsOfARealGrid() throws IOException {
        try (Recording fingers = Recordings.open(Prerequisites.shared("data/intracranial/fingers_run1.vhdr"))) {
            assertThat(Mains.of(new SurveyedSpectrum(fingers, new int[] {0, 1, 2}))
                            .hz())
                    .containsExactly(60.0);
        }
    }

    @Test
    void aHarmonicTellsWhereTheAmplifierHasNotchedTheMains() {
        Bins bins = Bins.of(1000, 0.5, 2, 200);

        assertThat(Mains.of(null, bins, bin -> bins.hz(bin) == 150 ? 1 : 0).hz())
                .containsExactly(50.0);
    }

    @Test
    void highGammaLiesBetweenTheMultiplesAndWithinTheRate() {
        assertThat(new Mains(List.of(60.0)).highGammaBands(1000))
                .containsExactly(new Band(70, 115), new Band(125, 175));
        assertThat(new Mains(List.of(50.0)).highGammaBands(1000))
                .containsExactly(new Band(70, 95), new Band(105, 145), new Band(155, 180));
        assertThat(new Mains(List.of(60.0)).highGammaBands(256)).containsExactly(new Band(70, 102));
        assertThat(new Mains(List.of(60.0)).highGammaBands(160)).isEmpty();
    }
}
