package org.cortiloop.server.paradigm.kit.pulses;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PulsedRunTest {
    private static final PatientSettings PATIENT = PatientSettings.of(64, 0, 1).at(500);
    private static final String SWEEP =
            "paradigm: intensity-sweep\nsweep: {intensitiesMa: [1, 2.5, 8], repeats: 4}\n" + Bench.STIMULATION;
    private static final String HOLD =
            "paradigm: response-hold\nhold: {targetMa: 3, channels: [G35, G37], pulses: 120}\n" + Bench.STIMULATION;

    @Test
    void aSweepGivesEachIntensityEquallyOftenInTheOrderOfItsSeed() throws IOException {
        // The watch may put a pulse off after a large response.
        Bench bench = new Bench(SWEEP + "watch: {enabled: false}", PATIENT, null).runToEnd();

        assertThat(bench.givenMa.stream().collect(Collectors.groupingBy(ma -> ma, Collectors.counting())))
                .isEqualTo(Map.of(1.0, 4L, 2.5, 4L, 8.0, 4L));
        assertThat(bench.givenMa)
                .isEqualTo(new Bench(SWEEP, PATIENT, null).runToEnd().givenMa)
                .isNotEqualTo(new Bench(SWEEP + "seed: 2", PATIENT, null).runToEnd().givenMa);
        for (int i = 1; i < bench.askedAt.size(); i++) {
            assertThat(bench.askedAt.get(i) - bench.askedAt.get(i - 1)).isBetween(250L, 270L);
        }
    }

    @Test
    void nothingIsAskedForWhileDisarmedPausedOrLateAndNoPulseIsLost() throws IOException {
        Bench bench = new Bench(SWEEP, PATIENT, null).run(1.5);
        String[][] interruptions = {
            {StimulusEvents.DISARMED, StimulusEvents.ARMED}, {Event.PAUSE, Event.RESUME}, {Event.STALE, Event.FRESH}
        };
        for (String[] interruption : interruptions) {
            int before = bench.askedAt.size();
            bench.submit(Event.command(interruption[0]));
            assertThat(bench.run(2).askedAt).as(interruption[0]).hasSize(before);
            bench.submit(Event.command(interruption[1]));
            assertThat(bench.run(1).askedAt).hasSizeGreaterThan(before);
        }
        bench.refusing = true;
        bench.run(1).refusing = false;

        assertThat(bench.runToEnd().givenMa).isEqualTo(new Bench(SWEEP, PATIENT, null).runToEnd().givenMa);
    }

    @ParameterizedTest
    @CsvSource({"-0.4, 0", "0.8, 2"})
    void holdsTheResponseInBoundedStepsAsExcitabilityDrifts(double driftPerMinute, int lateBlocks) throws IOException {
        Bench bench = new Bench(HOLD + "watch: {enabled: false}", PATIENT.drifting(driftPerMinute), null);
        bench.lateBlocks = lateBlocks;
        bench.runToEnd();

        assertThat(bench.givenMa).hasSize(120);
        double target = effectiveMa(bench, 5, driftPerMinute);
        for (int i = 1; i < 120; i++) {
            assertThat(bench.givenMa.get(i)).isCloseTo(bench.givenMa.get(i - 1), within(0.2 + 1e-9));
        }
        // Left alone, the effective current would be off by a third or more.
        assertThat(IntStream.range(90, 120)
                        .mapToDouble(i -> effectiveMa(bench, i, driftPerMinute))
                        .average()
                        .orElseThrow())
                .isCloseTo(target, withinPercentage(10));
    }

    @Test
    void aLooseLeadEndsTheRunAndCallsForNoMoreCurrent() throws IOException {
        Bench bench = new Bench(HOLD, PATIENT, null).run(10);
        int before = bench.givenMa.size();
        bench.leadLoose = true;
        bench.runToEnd();

        assertThat(bench.givenMa.subList(before, bench.givenMa.size()))
                .hasSize(5)
                .containsOnly(bench.givenMa.get(before));
        assertThat(bench.warnings).singleElement().asString().contains("check the leads");
    }

    @ParameterizedTest
    @CsvSource({"'G35, G37', G1", "R1, R2"})
    void noResponseOrNoSyncMarkerNeverRaisesTheAmplitude(String right, String wrong) throws IOException {
        Bench bench = new Bench(HOLD.replace(right, wrong), PATIENT, null).runToEnd();
        assertThat(bench.givenMa).hasSizeLessThanOrEqualTo(15).containsOnly(3.0);
    }

    @Test
    void aTargetOutOfReachEndsTheRunAtTheCeiling() throws IOException {
        Bench bench = new Bench(HOLD.replace("amplitudeMa: 8", "amplitudeMa: 3.5"), PATIENT.drifting(-0.6), null);
        assertThat(Collections.max(bench.runToEnd().givenMa)).isEqualTo(3.5);
        assertThat(bench.warnings).singleElement().asString().contains("out of reach at 3.5 mA");
    }

    @Test
    void readingAResponseAllocatesNothing() {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        float[] frames = Signals.noise(PATIENT.layout(), 20, 1);
        Decision last = new Decision();
        Loop.Output output = new Loop.Output() {
            @Override
            public void onDecision(Decision decision) {
                last.copyFrom(decision);
            }

            @Override
            public void onEvent(Event event) {}
        };
        Protocol protocol = Protocol.parse(HOLD.replace("{marker: R1}", "{}") + "watch: {enabled: false}");
        long leastBytes = Long.MAX_VALUE;
        try (Loop loop = new Loop(PATIENT.layout(), protocol.createParadigm(PATIENT.layout()), output)) {
            loop.onEvent(Event.command(Event.START));
            loop.onEvent(Event.command(StimulusEvents.ARMED));
            for (int pulse = 0; pulse < 8; pulse++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                do {
                    loop.onFrames(frames, 0, 20);
                } while (last.pulseMa == 0 && last.run > 0);
                long bytes = threads.getCurrentThreadAllocatedBytes() - before;
                leastBytes = pulse == 0 ? leastBytes : Math.min(leastBytes, bytes);
                loop.onEvent(Event.now(StimulusEvents.STIMULUS, Event.Origin.SERVER, Map.of("given", true))
                        .arrivedAt(loop.sample()));
            }
        }
        assertThat(last.score).as("a response was read").isEqualTo(3);
        assertThat(leastBytes).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sweep | 2.5, 8]      | 2.5, 9]                 | sweep.intensitiesMa: The amplitude of 9 mA is above
            sweep | 2.5, 8]      | 1]                      | different amplitudes
            sweep | repeats: 4   | repeats: 900            | more than limits.maxSessionChargeUc
            sweep | rateHz: 2    | rampStimuli: 3          | single pulses of its own choosing
            hold  | targetMa: 3  | targetMa: 9             | hold.targetMa: The amplitude of 9 mA is above
            hold  | pulses: 120  | model: some.model       | either a model or channels
            hold  | channels: [G35, G37] | model: no.model | no such file
            """)
    void namesWhatIsWrongInAProtocol(String which, String right, String wrong, String sentence) {
        assertThatThrownBy(() -> Protocol.parse((which.equals("sweep") ? SWEEP : HOLD).replace(right, wrong)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(sentence);
    }

    @Test
    void aRealStimulatorHoldsNothingWithoutASyncMarker() {
        String real = HOLD.replace("driver: simulated, loadMs: 10", "driver: stg4008");
        assertThat(Protocol.parse(real).stimulationOutlook()).isPresent();
        assertThatThrownBy(() -> Protocol.parse(real.replace("marker: R1", "delayMs: 20")))
                .hasMessageContaining("needs stimulation.blanking.marker");
    }

    private static double effectiveMa(Bench bench, int pulse, double driftPerMinute) {
        return bench.givenMa.get(pulse) * (1 + driftPerMinute * bench.askedAt.get(pulse) / PATIENT.rateHz() / 60);
    }
}
