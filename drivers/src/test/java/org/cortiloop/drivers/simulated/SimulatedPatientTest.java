package org.cortiloop.drivers.simulated;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.testing.CapturingSink;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulatedPatientTest {
    @Test
    void betaFallsAndHighGammaRisesOverTheHandAreaOnly(@TempDir Path folder) throws IOException {
        StringBuilder table = new StringBuilder();
        CapturingSink rest = held(1, false, 20_000);
        CapturingSink move = held(1, true, 20_000);
        for (int t = 1000; t < 20_000; t++) {
            table.append(rest.frame(t)[35] + " " + move.frame(t)[35] + " " + rest.frame(t)[7] + " " + move.frame(t)[7]
                    + "\n");
        }
        String[] figures = Prerequisites.python("scipy", """
                import sys, numpy as np, scipy.signal
                f, p = scipy.signal.welch(np.loadtxt(sys.argv[1]).T, 1000, nperseg=1000)
                band = lambda row, low, high: p[row, low:high].mean()
                print(band(1, 18, 22) / band(0, 18, 22), band(1, 110, 145) / band(0, 110, 145), band(3, 18, 22) / band(2, 18, 22),
                      np.polyfit(np.log(f[2:200]), np.log(p[2, 2:200]), 1)[0], p[2, 50] / band(2, 55, 60))
                """, Files.writeString(folder.resolve("signal.txt"), table))
                .strip()
                .split(" ");
        assertThat(Double.parseDouble(figures[0])).as("beta").isLessThan(0.3);
        assertThat(Double.parseDouble(figures[1])).as("high gamma").isGreaterThan(2);
        assertThat(Double.parseDouble(figures[2])).as("beta far away").isBetween(0.95, 1.05);
        assertThat(Double.parseDouble(figures[3])).as("slope").isBetween(-1.2, -0.8);
        assertThat(Double.parseDouble(figures[4])).as("mains").isGreaterThan(5);
    }

    @Test
    void nothingChangesWithinTheReactionTime() throws IOException {
        assertThat(held(1, true, 400).frame(299)).isEqualTo(held(1, false, 400).frame(299));
        assertThat(held(1, true, 400).frame(399))
                .isNotEqualTo(held(1, false, 400).frame(399));
    }

    @Test
    void withNoSkillCuesChangeNothing() throws IOException {
        assertThat(held(0, true, 2000).frame(1999))
                .isEqualTo(held(0, false, 2000).frame(1999));
    }

    private static CapturingSink held(double skill, boolean move, int frames) throws IOException {
        SimulatedPatient patient = new SimulatedPatient(PatientSettings.of(96, skill, 1));
        patient.onCue(Cue.of(move));
        return CapturingSink.of(patient, frames);
    }
}
