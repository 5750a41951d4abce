package org.cortiloop.feedback.guard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.cortiloop.drivers.stimulator.Capabilities;
import org.cortiloop.drivers.stimulator.Waveform;
import org.cortiloop.dsp.input.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrescriptionTest {
    static final Capabilities DEVICE = new Capabilities(8, 16_000_000, 2000, 20);
    private static final Limits LOOSE = new Limits(16, 100, 1000, 60, 2.4, 1.0, 0.5, 500, 10);
    private static final Limits USUAL = new Limits(4, 2, 2000, 30, 1.5, null, null, 500, 10);

    @ParameterizedTest
    @CsvSource({
        "2.3, 1, 300, 0.3, 7.22, 0.336",
        "2.3, 4, 300, 1.2, 28.88, 1.540",
        "2.3, 5, 300, 1.5, 36.10, 1.734",
        "4, 5, 500, 2.5, 19.89, 1.697",
        "4, 8, 500, 4.0, 31.83, 2.105"
    })
    void chargeDensityAndShannonKAreThePublishedOnes(
            double diameterMm, double ma, int phaseUs, double chargeUc, double density, double k) {
        Approved stimulus = new Prescription(disc(diameterMm), single(ma, phaseUs), LOOSE).approve(ma, DEVICE);
        assertThat(stimulus.phaseChargeUc()).isCloseTo(chargeUc, within(1e-9));
        assertThat(stimulus.densityUcPerCm2()).isCloseTo(density, within(0.005));
        assertThat(stimulus.shannonK()).isCloseTo(k, within(0.0005));
    }

    @Test
    void aRefusalNamesTheLimitTheValueAndTheHighestAmplitudeWhichThenPasses() {
        Prescription strong = new Prescription(disc(2.3), single(4, 300), USUAL);
        assertThatThrownBy(() -> strong.approve(4, DEVICE))
                .hasMessage(
                        "The Shannon k of 1.5398 is above limits.maxShannonK (1.5); the highest amplitude that the limits allow is 3.82 mA.");
        assertThat(strong.approve(3.82, DEVICE).amplitudeMa()).isEqualTo(3.82);
        assertThatThrownBy(() -> strong.approve(3.822, DEVICE)).isInstanceOf(InputException.class);
    }

    @Test
    void currentsAreNanoampsRoundedDownAndAnAbsentGapIsNoStepOfNoLength() {
        assertThat(new Prescription(disc(4), single(0.5019, 200), USUAL)
                        .approve(0.5019, DEVICE)
                        .waveform()
                        .steps())
                .containsExactly(
                        new Waveform.Step(-500_000, 200), new Waveform.Step(500_000, 200), new Waveform.Step(0, 20));
    }

    @Test
    void aTrainIsNeverFasterThanAskedAndRestsForItsDutyCycle() {
        Approved train = new Prescription(disc(4), new Pulse(1, 100, 40, Pulse.Polarity.ANODIC, 3, 30.0), LOOSE)
                .approve(1, DEVICE);
        assertThat(train.waveform().steps())
                .startsWith(
                        new Waveform.Step(1_000_000, 100),
                        new Waveform.Step(0, 40),
                        new Waveform.Step(-1_000_000, 100),
                        new Waveform.Step(0, 33_100));
        assertThat(train.doseUc()).isCloseTo(0.3, within(1e-12));
        assertThat(train.leastIntervalNs()).isEqualTo(2_000 * (2 * 33_340 + 260));
    }

    @Test
    void eachLimitRefuses() {
        refused(disc(4), single(5, 100), USUAL, "limits.maxAmplitudeMa");
        refused(disc(1), single(2, 200), USUAL, "limits.maxDensityUcPerCm2");
        refused(new Electrode(1, null, 0.02), single(0.05, 100), USUAL, "microelectrode");
        refused(new Electrode(9, 4.0, null), single(1, 100), USUAL, "only 8 outputs");
        refused(disc(4), single(1, 250), USUAL, "multiples of the stimulator's 20 us");
        refused(disc(4), single(0.001, 200), USUAL, "smallest step");
        refused(disc(4), single(Double.NaN, 200), USUAL, "above 0");
        refused(disc(4), single(1, 200), new Limits(4, 2, 0.1, 30, 1.5, null, null, 500, 10), "maxSessionChargeUc");
        refused(disc(4), train(2, 1), USUAL, "needs stimulation.limits.maxTrainS");
        refused(disc(4), train(2, 1), new Limits(4, 2, 2000, 30, 1.5, 2.0, null, 500, 10), "maxDutyCycle");
        refused(disc(4), train(5, 200), LOOSE, "limits.maxRateHz");
        refused(disc(4), train(60, 50), LOOSE, "limits.maxTrainS");
        refused(disc(4), train(5, 2500), LOOSE, "touch or overlap");
        Prescription usual = new Prescription(disc(4), single(2, 200), USUAL);
        assertThatThrownBy(() -> usual.approve(2, new Capabilities(8, 1_600_000, 200, 20)))
                .hasMessageContaining("range (1.6)")
                .hasMessageContaining("allow is 1.6 mA");
        assertThatThrownBy(() -> usual.approve(2.1, DEVICE)).hasMessageContaining("pulse.amplitudeMa");
    }

    @Test
    void aWaveformThatWereUnbalancedOrLeftTheOutputOnWouldBeRefused() {
        Prescription usual = new Prescription(disc(4), single(2, 200), USUAL);
        Waveform.Step first = new Waveform.Step(-2000, 200);
        for (List<Waveform.Step> steps : List.of(
                List.of(first, new Waveform.Step(2000, 180), new Waveform.Step(0, 20)),
                List.of(first, new Waveform.Step(2000, 200)))) {
            assertThatThrownBy(() -> usual.approve(2, new Waveform(steps), DEVICE))
                    .hasMessageContaining("balanced");
        }
    }

    @Test
    void nothingPassesACeilingAndRaisedLimitsAreNamed() {
        assertThatThrownBy(() -> new Limits(4, 2, 2000, 30, 2.41, null, null, 500, 10))
                .hasMessageContaining("ceiling");
        assertThatThrownBy(() -> new Limits(Double.NaN, 2, 2000, 30, 1.5, null, null, 500, 10))
                .hasMessageContaining("ceiling");
        assertThatThrownBy(() -> new Limits(4, -1, 2000, 30, 1.5, null, null, 500, 10))
                .isInstanceOf(InputException.class);
        assertThat(USUAL.raised()).isEmpty();
        assertThat(LOOSE.raised()).hasSize(2);
    }

    @Test
    void anElectrodeNeedsOneSizeAndATrainBothItsKeys() {
        assertThatThrownBy(() -> new Electrode(1, null, null)).hasMessageContaining("either");
        assertThatThrownBy(() -> new Electrode(1, 4.0, 12.0)).hasMessageContaining("either");
        assertThatThrownBy(() -> train(1, 50)).hasMessageContaining("both");
    }

    static Electrode disc(double diameterMm) {
        return new Electrode(1, diameterMm, null);
    }

    static Pulse single(double ma, int phaseUs) {
        return new Pulse(ma, phaseUs, 0, Pulse.Polarity.CATHODIC, 1, null);
    }

    private static Pulse train(int count, double hz) {
        return new Pulse(1, 200, 0, Pulse.Polarity.CATHODIC, count, hz);
    }

    @Test
    void aLongerRunIsSaidToBeRaised() {
        assertThat(new Limits(4, 2, 2000, 30, 1.5, null, null, 500, 60).raised())
                .containsExactly("maxRunS is raised to 60 from its default of 10.");
    }

    private static void refused(Electrode electrode, Pulse pulse, Limits limits, String words) {
        assertThatThrownBy(() -> new Prescription(electrode, pulse, limits).approve(pulse.amplitudeMa(), DEVICE))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }
}
