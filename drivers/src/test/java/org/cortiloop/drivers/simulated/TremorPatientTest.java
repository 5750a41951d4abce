package org.cortiloop.drivers.simulated;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.testing.CapturingSink;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TremorPatientTest {
    private static final int C3 = 1, C4 = 4;

    @Test
    void thetaRisesAndBetaFallsOppositeTheArmBeneathTheArtefact(@TempDir Path folder) throws IOException {
        StringBuilder table = new StringBuilder();
        CapturingSink left = held(1, -1, 12_000);
        CapturingSink right = held(1, 1, 12_000);
        for (int t = 300; t < 12_000; t++) {
            table.append(left.frame(t)[C3] + " " + right.frame(t)[C3] + " " + left.frame(t)[C4] + " "
                    + right.frame(t)[C4] + "\n");
        }
        double[] figures = Arrays.stream(
                        Prerequisites.python("scipy", """
                import sys, numpy as np, scipy.signal
                f, p = scipy.signal.welch(np.loadtxt(sys.argv[1]).T, 300, nperseg=300)
                theta, beta = p[:, 5:8].mean(axis=1), p[:, 18:25].mean(axis=1)
                print(theta[1] / theta[0], theta[2] / theta[3], beta[1] / beta[0], beta[2] / beta[3], f[p[0].argmax()])
                """, Files.writeString(folder.resolve("signal.txt"), table))
                                .strip()
                                .split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();

        assertThat(Math.min(figures[0], figures[1])).as("theta").isGreaterThan(4);
        assertThat(Math.max(figures[2], figures[3])).as("beta").isLessThan(0.5);
        assertThat(figures[4]).as("the strongest frequency").isEqualTo(130);
    }

    @Test
    void withNoSkillCuesChangeNothing() throws IOException {
        assertThat(held(0, -1, 900).frame(899)).isEqualTo(held(0, 1, 900).frame(899));
        assertThat(held(0.1, -1, 900).frame(899)).isNotEqualTo(held(0.1, 1, 900).frame(899));
    }

    @Test
    void leftAloneItCuesItselfToBothSidesAlike() throws IOException {
        CapturingSink sink =
                CapturingSink.of(PatientSettings.of(64, 1, 1).as("tremor").create(), 6 * 1800);

        assertThat(sink.markers.stream().collect(Collectors.groupingBy(Marker::label, Collectors.counting())))
                .containsEntry("S  2", 6L)
                .containsEntry("S  3", 3L)
                .containsEntry("S  4", 3L);
    }

    private static CapturingSink held(double skill, int side, int frames) throws IOException {
        SignalSource patient = PatientSettings.of(64, skill, 1).as("tremor").create();
        Cue cue = Cue.of(true);
        cue.side = side;
        patient.onCue(cue);
        return CapturingSink.of(patient, frames);
    }
}
