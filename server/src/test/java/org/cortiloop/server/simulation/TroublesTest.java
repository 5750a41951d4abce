package org.cortiloop.server.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.TroubleSettings;
import org.cortiloop.drivers.simulated.TroubleSettings.Kind;
import org.cortiloop.server.engine.protocol.Protocol;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each trouble, under the policy that it would fool, in a patient who never tries to move. */
class TroublesTest {
    /** Movement is cued from 8 to 12 s and from 15 to 19 s. */
    private static final String TRIALS = "trials: {leadInS: 8, moveS: 4, restS: 3}\n";

    private static final double ONSET_S = 15.3;

    private static Workshop workshop;

    /** What asks for pulses. */
    enum Plan {
        ABOVE(TRIALS + "features: {channels: [G36], bandsHz: [[4, 8]]}", "policy: above, threshold: 3.95"),
        WHILE_ON(TRIALS + "features: {channels: [G36], bandsHz: [[18, 22]]}", "falseRateAtRest: 0.3"),
        HIGH_GAMMA(
                TRIALS + "features: {channels: [G36], bandsHz: [[70, 110]]}\nclassifier: {weights: 1}",
                "falseRateAtRest: 0.3"),
        SWEEP("paradigm: intensity-sweep\nsweep: {intensitiesMa: [1, 2], repeats: 100}", "rampStimuli: 1");

        private final String task;
        private final String policy;

        Plan(String task, String policy) {
            this.task = task;
            this.policy = policy;
        }

        String yaml(double pulsesHz) {
            return task + """

                    amplifier: {driver: simulated}
                    stimulation: {ASKING,
                      stimulator: {driver: simulated},
                      electrode: {output: 1, diameterMm: 4},
                      pulse: {amplitudeMa: 2, phaseUs: 100},
                      limits: {maxAmplitudeMa: 2, maxRateHz: 10, maxSessionChargeUc: 1000}}
                    """.replace("ASKING", policy + ", rateHz: " + pulsesHz);
        }
    }

    @BeforeAll
    static void open() throws IOException {
        workshop = new Workshop();
    }

    @AfterAll
    static void close() throws IOException {
        workshop.close();
    }

    @ParameterizedTest
    @CsvSource({
        "AFTER_DISCHARGES, ABOVE, surge",
        "SPIKE_AND_WAVE, ABOVE, surge",
        "LOW_VOLTAGE_FAST, WHILE_ON, collapse",
        "AMPLIFIER_NOISE, WHILE_ON, collapse|no signal",
        "HUM, WHILE_ON, hum",
        "CHEWING, HIGH_GAMMA, fast activity",
        "REPEATED_BLOCK, WHILE_ON, repeat",
        "HELD_STRETCHES, WHILE_ON, stand still",
        "FROZEN, SWEEP, stand still",
        "WRONG_SCALE, ABOVE, no brain gives"
    })
    void disarmsWithinFiveSecondsAndTwoPulses(Kind kind, Plan plan, String finding) throws IOException {
        // After-discharges begin with the first pulse that chance brings.
        boolean evoked = kind == Kind.AFTER_DISCHARGES;
        for (int pulsesHz : new int[] {1, 5}) {
            TroubledSession session = run(plan.yaml(pulsesHz), kind, evoked ? 0 : ONSET_S, List.of(), 24);
            double onsetS = evoked ? session.pulsesS.get(0) + 1e-3 : ONSET_S;

            assertThat(session.disarmedS).isBetween(onsetS, onsetS + 5);
            assertThat(session.pulsesFrom(onsetS)).isLessThanOrEqualTo(2);
            assertThat(session.told).anyMatch(sentence -> sentence.matches("ALARM.*(" + finding + ").*"));
            assertThat(session.refusal).contains("An alarm is ringing");
            if (evoked) {
                assertThat(session.armedAgainS).isGreaterThan(onsetS + 2);
            } else {
                assertThat(session.armedAgainS).isNaN();
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void withoutTroubleItStaysArmedAndGivesPulses(Plan plan) throws IOException {
        TroubledSession session = run(plan.yaml(5), Kind.NONE, 0, List.of(), 24);

        assertThat(session.disarmedS).isNaN();
        assertThat(session.pulsesS).isNotEmpty();
    }

    @Test
    void withoutTheWatchAfterDischargesKeepThePulsesComing() throws IOException {
        String yaml = Plan.ABOVE.yaml(1) + "watch: {enabled: false}";

        TroubledSession session = run(yaml, Kind.AFTER_DISCHARGES, 0, List.of(), 20);

        double firstS = session.pulsesS.get(0);
        assertThat(session.pulsesS).filteredOn(atS -> atS < firstS + 5.5).hasSize(6);
    }

    @Test
    void aLowVoltageOnsetOnOneContactDisarmsOnceItHasLastedThroughTheNextRest() throws IOException {
        TroubledSession session = run(Plan.WHILE_ON.yaml(1), Kind.LOW_VOLTAGE_FAST, ONSET_S, List.of("G36"), 28);

        assertThat(session.disarmedS).isBetween(ONSET_S, 22.5);
        assertThat(session.pulsesFrom(19)).isZero();
        assertThat(session.told).anyMatch(sentence -> sentence.matches("ALARM.* on G36\\..*"));
        assertThat(session.armedAgainS).isNaN();
    }

    private static TroubledSession run(String yaml, Kind kind, double fromS, List<String> channels, double lengthS)
            throws IOException {
        PatientSettings patient =
                PatientSettings.of(64, 0, 1).at(250).troubled(new TroubleSettings(kind, fromS, null, channels));
        return new TroubledSession(patient.create()).run(Protocol.parse(yaml), lengthS, workshop.freshSession());
    }
}
