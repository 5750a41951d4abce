package org.cortiloop.feedback.guard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.cortiloop.dsp.input.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GuardTest implements Guard.Log {
    private static final long MS = 1_000_000;
    private static final Prescription USUAL = new Prescription(
            PrescriptionTest.disc(4),
            PrescriptionTest.single(2, 200),
            new Limits(4, 2, 1.2, 30, 1.5, null, null, 500, 10));

    private final List<String> log = new ArrayList<>();
    private Witness device;
    private Guard guard;
    private double runBreakS = 1.25;

    /** On a thread of its own, where the stack that each of its many refusals records is short. */
    @Test
    @Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void overAHundredThousandSequencesOfCommandsAndFaultsTheDeviceSeesNoWrongPulse() {
        long pulses = 0;
        for (int seed = 0; seed < 100_000; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Prescription prescription = buildAny(random);
            int requests = 0;
            for (int i = 0; i < 60; i++) {
                requests += act(random, prescription.pulse().amplitudeMa());
            }
            assertThat(device.violations).as("seed %d", seed).isEmpty();
            assertThat(log.stream()
                            .filter(line -> line.startsWith("given") || line.startsWith("refused"))
                            .count())
                    .isEqualTo(requests);
            pulses += device.pulses;
        }
        assertThat(pulses).as("the sequences do reach the device").isGreaterThan(100_000);
    }

    @Test
    void aBurstOfLateBlocksGivesOnePulse() {
        armedAndLoaded(USUAL);
        for (int block = 0; block < 50; block++) {
            step(0, 2);
            guard.request(2);
        }
        assertThat(device.pulses).isOne();
        assertThat(guard.isArmed()).isTrue();
    }

    @Test
    void theDoseEndsStimulationAndArmingAgainDoesNotRefillIt() {
        armedAndLoaded(USUAL);
        for (int stimulus = 0; stimulus < 6; stimulus++) {
            arm();
            guard.service();
            step(0, 2);
            guard.request(2);
            device.nowNs += 501 * MS;
            step(0, 2);
        }
        assertThat(device.pulses).isEqualTo(3);
        assertThat(log).endsWith("disarmed The session's charge has reached limits.maxSessionChargeUc.");
    }

    @Test
    void silenceDisarmsAndEmptiesAndDataDoesNotArmAgain() {
        armedAndLoaded(USUAL);
        device.nowNs += 290 * MS;
        guard.service();
        assertThat(guard.isArmed()).isTrue();
        device.nowNs += MS;
        guard.service();
        step(0, 2);
        guard.service();
        assertThat(guard.isArmed()).isFalse();
        assertThat(device.isEmpty()).isTrue();
    }

    @Test
    void aDownloadThatEndsAfterAStopIsEmptiedAgain() {
        build(USUAL, 0);
        step(0, 2);
        arm();
        device.duringLoad = () -> guard.disarm("Stop.");
        guard.service();
        assertThat(device.isEmpty()).isTrue();
    }

    @Test
    void aPulseBeyondTheBoundaryOfDamageNeedsAnAcknowledgementAtEachArming() {
        build(
                new Prescription(
                        PrescriptionTest.disc(4),
                        PrescriptionTest.single(8, 500),
                        new Limits(8, 2, 100, 35, 2.2, null, null, 500, 10)),
                0);
        step(0, 8);
        guard.arm(true);
        guard.disarm("Stop.");
        assertThatThrownBy(() -> guard.arm(false)).isInstanceOf(Refusal.class).hasMessageContaining("1.85");
    }

    @Test
    void aDeviceThatCannotBeStoppedIsSaidSo() {
        armedAndLoaded(USUAL);
        device.failing = "stop";
        guard.disarm("Stop.");
        assertThat(log).endsWith("disarmed Stop. The stimulator could not be stopped; switch it off.");
    }

    @Test
    void aFaultAfterAStopIsToldOnce() {
        armedAndLoaded(USUAL);
        guard.disarm("Stop.");
        guard.fault("It could not be emptied.");
        guard.fault("It could not be emptied.");
        assertThat(log).containsExactly("armed", "disarmed Stop.", "disarmed It could not be emptied.");
    }

    @Test
    void aDownloadThatSeemsToFailAfterAStopIsEmptiedToo() {
        build(USUAL, 0);
        step(0, 2);
        arm();
        device.failing = "load";
        device.duringLoad = () -> guard.disarm("Stop.");
        guard.service();
        assertThat(device.isEmpty()).isTrue();
    }

    @Test
    void closeSinglePulsesAreATrainThatIsCutOffAndRests() {
        armedAndLoaded(singles(1.0, 0.25));
        List<Long> givenMs = ask(40, 6000);
        assertThat(givenMs).hasSize(50).startsWith(0L, 40L).containsSequence(960L, 3880L, 3920L);
        assertThat(guard.isArmed()).isTrue();
    }

    @Test
    void withNoLimitsForTrainsOneLastsASecondAndArmingAgainDoesNotShortenItsRest() {
        armedAndLoaded(singles(null, null));
        assertThat(ask(40, 1000)).hasSize(25);
        idle(40);
        disarm();
        arm();
        guard.service();
        assertThat(ask(40, 600)).isEmpty();
        assertThat(ask(40, 200)).isNotEmpty();
    }

    @Test
    void slowTrainsEndToEndAreOneTrain() {
        armedAndLoaded(new Prescription(
                PrescriptionTest.disc(4),
                new Pulse(2, 200, 0, Pulse.Polarity.CATHODIC, 4, 4.0),
                new Limits(4, 50, 2000, 30, 1.5, 1.0, 1.0, 500, 10)));
        assertThat(ask(1000, 5000)).containsExactly(0L, 2000L, 4000L);
    }

    @ParameterizedTest
    @ValueSource(ints = {40, 200, 1000})
    void aRunWithoutABreakDisarmsAfterTenSecondsAndArmingBeginsAnother(int everyMs) {
        armedAndLoaded(singles(1.0, 0.1));
        for (int arming = 0; arming < 2; arming++) {
            ask(everyMs, 10_000);
            assertThat(guard.isArmed()).isTrue();
            assertThat(ask(everyMs, everyMs)).isEmpty();
            assertThat(log).last().asString().startsWith("disarmed").contains("maxRunS");
            arm();
            guard.service();
        }
    }

    @Test
    void movementsOfSixSecondsNeverDisarm() {
        armedAndLoaded(singles(null, null));
        for (int trial = 0; trial < 20; trial++) {
            assertThat(ask(200, 6000)).hasSize(30);
            idle(1200);
        }
    }

    @Test
    void aSlowRunNeedsTenStimuliAndAPlannedPauseEndsIt() {
        runBreakS = 8.25;
        armedAndLoaded(singles(null, null));
        assertThat(ask(8000, 80_000)).hasSize(10);
        guard.onPlannedPause();
        assertThat(ask(8000, 160_000)).hasSize(10);
        assertThat(guard.isArmed()).isFalse();
    }

    @Test
    void pulsesThatAreSteadyByDesignGoOn() {
        runBreakS = 0;
        armedAndLoaded(singles(null, null));
        assertThat(ask(200, 60_000)).hasSize(300);
    }

    private static Prescription singles(Double maxTrainS, Double maxDutyCycle) {
        return new Prescription(
                PrescriptionTest.disc(4),
                PrescriptionTest.single(2, 200),
                new Limits(4, 50, 2000, 30, 1.5, maxTrainS, maxDutyCycle, 500, 10));
    }

    /** Asks at a steady rate, and returns when stimuli reached the device. */
    private List<Long> ask(int everyMs, int forMs) {
        List<Long> givenMs = new ArrayList<>();
        for (long ms = 0; ms < forMs; ms += everyMs) {
            long before = device.pulses;
            guard.request(2);
            if (device.pulses > before) {
                givenMs.add(ms);
            }
            idle(everyMs);
        }
        assertThat(device.violations).isEmpty();
        return givenMs;
    }

    private void idle(int ms) {
        for (int passed = 0; passed < ms; passed += 40) {
            device.nowNs += 40 * MS;
            step(0, 2);
        }
    }

    /** Returns how many requests it made. */
    private int act(SplittableRandom random, double amplitudeMa) {
        double ma = random.nextInt(6) > 0
                ? amplitudeMa
                : new double[] {0, -1, Double.NaN, amplitudeMa / 2, amplitudeMa * 1.01, 1e9}[random.nextInt(6)];
        int choice = random.nextInt(100);
        if (choice < 45) {
            device.nowNs += random.nextLong(random.nextBoolean() ? 60 * MS : 400 * MS);
            step(random.nextInt(30) == 0 ? random.nextLong(900 * MS) : 0, ma);
        }
        if (choice < 35 || (choice >= 45 && choice < 50)) {
            device.nextLagNs = random.nextInt(4) == 0 ? random.nextLong(200 * MS) : 0;
            guard.request(ma);
            return 1;
        } else if (choice >= 96) {
            device.failing = List.of("load", "fire", "stop", "keepAlive").get(random.nextInt(4));
        } else if (choice >= 94) {
            device.nowNs += random.nextLong(2000 * MS);
        } else if (choice >= 91) {
            disarm();
        } else if (choice >= 78) {
            arm();
        } else {
            device.duringLoad = random.nextInt(10) > 0
                    ? () -> {}
                    : random.nextBoolean()
                            ? this::disarm
                            : () -> {
                                disarm();
                                arm();
                            };
            guard.service();
        }
        return 0;
    }

    private Prescription buildAny(SplittableRandom random) {
        while (true) {
            boolean train = random.nextInt(3) == 0;
            Pulse pulse = new Pulse(
                    random.nextDouble(0.01, 10),
                    20 * random.nextInt(1, 26),
                    20 * random.nextInt(3),
                    Pulse.Polarity.values()[random.nextInt(2)],
                    train ? random.nextInt(2, 9) : 1,
                    train ? Double.valueOf(random.nextDouble(5, 100)) : null);
            Limits limits = new Limits(
                    random.nextDouble(1, 16),
                    random.nextDouble(0.5, train ? 150 : 12),
                    random.nextDouble(1, 30),
                    random.nextDouble(10, 60),
                    random.nextDouble(1, 2.4),
                    random.nextDouble(0.1, 2),
                    train || random.nextBoolean() ? Double.valueOf(random.nextDouble(0.01, 1)) : null,
                    random.nextDouble(300, 800),
                    random.nextDouble(1, 10));
            Prescription prescription = new Prescription(PrescriptionTest.disc(random.nextDouble(1, 6)), pulse, limits);
            try {
                build(
                        prescription,
                        random.nextBoolean() ? Long.MAX_VALUE - random.nextLong(5000 * MS) : random.nextLong());
                return prescription;
            } catch (InputException beyondItsLimits) {
                // Another is drawn.
            }
        }
    }

    private void build(Prescription prescription, long startNs) {
        log.clear();
        device = new Witness(prescription, startNs);
        guard = new Guard(prescription, device, 40, runBreakS, device::clock, this);
    }

    private void armedAndLoaded(Prescription prescription) {
        build(prescription, 0);
        step(0, 2);
        arm();
        guard.service();
    }

    private void step(long ageNs, double nextMa) {
        device.permitted &= ageNs <= device.maxAgeNs();
        device.dataFromNs = device.nowNs - ageNs;
        guard.onStep(ageNs, nextMa);
    }

    private void arm() {
        try {
            guard.arm(device.nowNs % 3 != 1);
            device.permitted = true;
        } catch (Refusal refusal) {
            log.add("not armed");
        }
    }

    private void disarm() {
        device.permitted = false;
        guard.disarm("Stop.");
    }

    @Override
    public void onArmed(Approved highest, boolean acknowledged) {
        log.add("armed");
    }

    @Override
    public void onDisarmed(String reason) {
        log.add("disarmed " + reason);
        device.permitted = false;
    }

    @Override
    public void onGiven(Approved stimulus, double sessionChargeUc) {
        log.add("given");
    }

    @Override
    public void onRefused(double askedMa, String reason) {
        log.add("refused");
    }
}
