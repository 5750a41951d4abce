package org.cortiloop.server.paradigm.motor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.SimulatedPatient;
import org.cortiloop.drivers.simulated.TroubleSettings;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The pure loop on the simulated patient, with a stand-in guard that gives all it is asked for. */
class StimulationPolicyTest {
    private static final String BASE = """
            watch: {enabled: false}
            features: {channels: [G36], bandsHz: [[110, 145]]}
            classifier: {weights: 1}
            normalizer: {baseline: rest}
            trials: {count: 1000}
            stimulation:
              stimulator: {driver: simulated}
              electrode: {output: 1, diameterMm: 4}
              pulse: {amplitudeMa: 2, phaseUs: 200}
              rateHz: 2
              limits: {maxAmplitudeMa: 4, maxRateHz: 50, maxSessionChargeUc: 2000, maxTrainS: 1, maxDutyCycle: 0.5}
            """;

    private Protocol protocol = Protocol.parse(BASE);
    private final List<String> warnings = new ArrayList<>();
    private double skill;
    private double artefactUvPerMa = 20_000;
    private int artefactDelayBlocks;
    private boolean armed = true;
    private double tailUv;
    private boolean syncs;
    private long lastPulse;

    @Test
    void aLargeArtefactGivesNoMorePulsesThanNoneAndManyMoreWithoutBlanking() {
        long withArtefact = pulsesOverSeeds();
        artefactUvPerMa = 0;
        long without = pulsesOverSeeds();
        artefactUvPerMa = 20_000;
        protocol = protocol.with("stimulation.blanking", "{ms: 0, holdMs: 0}");
        long unblanked = pulsesOverSeeds();
        System.out.println("Pulses at rest: " + without + " with no artefact, " + withArtefact + " with one, "
                + unblanked + " without blanking");
        assertThat(withArtefact).isPositive().isLessThanOrEqualTo(without);
        assertThat(unblanked).isGreaterThan(2 * without);
    }

    @ParameterizedTest
    @CsvSource({"2, {}", "4, {}", "4, {marker: Sync}"})
    void whatOutlastsTheBlankTriggersNoFurtherPulse(String rateHz, String blanking) {
        protocol = protocol.with("stimulation.rateHz", rateHz).with("stimulation.blanking", blanking);
        syncs = true;
        long without = pulses(1, 120).size();
        tailUv = 300;
        long with = pulses(1, 120).size();
        protocol = protocol.under(Numerics.V1);
        long unheld = pulses(1, 120).size();
        System.out.println(
                rateHz + " Hz: " + without + " pulses, " + with + " with a tail, " + unheld + " with no hold");
        assertThat(with).isPositive().isEqualTo(without);
        assertThat(unheld).isGreaterThan(2 * without);
    }

    @Test
    void anArtefactThatComesLaterThanTheBlankIsHiddenByTheHold() {
        artefactDelayBlocks = 2;
        protocol = protocol.with("stimulation.blanking", "{holdMs: 0}");
        long exposed = pulsesOverSeeds();
        protocol = Protocol.parse(BASE).with("stimulation.stimulator", "{driver: stg4008}");
        long held = pulsesOverSeeds();
        artefactUvPerMa = 0;
        assertThat(held).isEqualTo(pulsesOverSeeds()).isLessThan(exposed / 2);
    }

    @ParameterizedTest
    @CsvSource({"while-on, 1", "while-on, 4", "on-onset, 2"})
    void theExpectedRateOfFalsePulsesIsRightWithinAFactorOfTwo(String policy, String rateHz) {
        protocol = protocol.with("stimulation.policy", policy).with("stimulation.rateHz", rateHz);
        double movementMinutes = 4 * (120 - 11) * (4.0 / 9) / 60;
        double expected = StimulationPolicy.falsePerMinute(protocol.common().stimulation(), 500);
        assertThat(pulsesOverSeeds() / movementMinutes / expected).isBetween(0.5, 2.0);
    }

    @Test
    void aWillingPatientGetsPulsesOnlyWhileTheHandOpensAtTheSetRateAndRamp() {
        skill = 1;
        protocol = protocol.with("stimulation.rampStimuli", "4").with("stimulation.blanking", "{holdMs: 0}");
        List<Decision> pulses = pulses(1, 40);
        assertThat(pulses).hasSizeGreaterThan(15).allMatch(step -> step.on && step.valid && step.trial > 1);
        assertThat(pulses.stream().map(step -> step.pulseMa)).startsWith(0.5, 1.0, 1.5, 2.0, 2.0);
        assertThat(leastInterval(pulses)).isEqualTo(520);
    }

    @Test
    void onOnsetGivesOnePulseForAnUnbrokenMovementAndNothingComesWhileDisarmed() {
        skill = 1;
        protocol = protocol.with("stimulation.policy", "on-onset");
        assertThat(pulses(1, 40).stream().map(step -> step.trial).distinct()).startsWith(2, 3, 4);
        assertThat(pulses(1, 40)).hasSizeLessThan(7);
        armed = false;
        assertThat(pulses(1, 40)).isEmpty();
    }

    @Test
    void aFeatureThresholdWorksEitherWayAndKeepsItsRefractoryTime() {
        protocol = Protocol.parse(BASE + "  policy: above\n  threshold: 100");
        assertThat(pulses(1, 10)).isEmpty();
        protocol = protocol.with("stimulation.policy", "below").with("stimulation.refractoryMs", "1500");
        assertThat(leastInterval(pulses(1, 10))).isEqualTo(1520);
    }

    @Test
    void aLongTrainIsHeldOverSinceItsBridgeWouldLookLikeQuiet() {
        skill = 1;
        protocol = protocol.with("stimulation.pulse", "{amplitudeMa: 2, phaseUs: 200, count: 10, trainHz: 50}")
                .with("stimulation.blanking", "{holdMs: 0, responseMs: 0}");
        List<Decision> steps = steps(1, 30);
        int first = IntStream.range(0, steps.size())
                .filter(i -> steps.get(i).pulseMa > 0)
                .findFirst()
                .orElseThrow();
        assertThat(steps).allMatch(step -> step.valid);
        assertThat(steps.subList(first + 1, first + 18))
                .allMatch(step -> step.score == steps.get(first).score && step.on && step.pulseMa == 0);
        assertThat(steps.get(first + 18).score).isNotEqualTo(steps.get(first).score);
    }

    @Test
    void shortBlanksThatAddUpToATenthOfAWindowAreHeldOverToo() {
        protocol = Protocol.parse(BASE + "  policy: below\n  threshold: 100")
                .with("stimulation.rateHz", "25")
                .with("stimulation.blanking", "{holdMs: 0, responseMs: 0, leadMs: 0}");
        assertThat(pulses(1, 4).stream().map(step -> step.sample)).startsWith(2040L, 2080L, 2120L, 2840L);
    }

    @Test
    void aSyncMarkerThatNeverComesIsWarnedOfAndTheArtefactHeldOver() {
        protocol = protocol.with("stimulation.blanking", "{marker: Sync}");
        int withArtefact = pulses(1, 120).size();
        assertThat(warnings).singleElement().asString().contains("'Sync'");
        artefactUvPerMa = 0;
        assertThat(pulses(1, 120)).isNotEmpty().hasSize(withArtefact);
    }

    private static long leastInterval(List<Decision> pulses) {
        return IntStream.range(1, pulses.size())
                .mapToLong(i -> pulses.get(i).sample - pulses.get(i - 1).sample)
                .min()
                .orElseThrow();
    }

    private long pulsesOverSeeds() {
        return IntStream.rangeClosed(1, 4)
                .mapToLong(seed -> pulses(seed, 120).size())
                .sum();
    }

    private List<Decision> pulses(long seed, int seconds) {
        return steps(seed, seconds).stream().filter(step -> step.pulseMa > 0).toList();
    }

    private List<Decision> steps(long seed, int seconds) {
        SimulatedPatient patient = new SimulatedPatient(new PatientSettings(
                "grid", 64, 1000, skill, 300, 50, artefactUvPerMa, 0, 0, seed, 1, TroubleSettings.NONE, 0));
        ChannelLayout layout = patient.stream().layout();
        StimulationSettings settings = protocol.common().stimulation();
        List<Decision> steps = new ArrayList<>();
        Loop.Output output = new Loop.Output() {
            @Override
            public void onDecision(Decision decision) {
                steps.add(new Decision());
                steps.get(steps.size() - 1).copyFrom(decision);
                patient.onCue(Cue.of(decision.phase.equals(Decision.MOVE)));
            }

            @Override
            public void onEvent(Event event) {
                warnings.add(event.text("message"));
            }
        };
        try (Loop loop = new Loop(layout, protocol.createParadigm(layout), output)) {
            patient.onCue(Cue.of(false));
            loop.onEvent(Event.command(Event.START));
            loop.onEvent(Event.command(armed ? StimulusEvents.ARMED : StimulusEvents.DISARMED));
            lastPulse = -1000;
            FrameSink sink = into(loop);
            for (int block = 0; block < 25 * seconds; block++) {
                patient.deliver(40, sink);
                double askedMa = steps.isEmpty() ? 0 : steps.get(steps.size() - 1).pulseMa;
                if (askedMa > 0) {
                    long blank = settings.blanking().ms() == 0
                            ? 0
                            : (long) Math.ceil(settings.blanking().ms()
                                    + settings.strongest().durationUs() / 1000.0);
                    loop.onEvent(Event.now(
                                    StimulusEvents.STIMULUS,
                                    Event.Origin.SERVER,
                                    Map.of("given", true, "askedMa", askedMa, "blankSamples", blank))
                            .arrivedAt(loop.sample()));
                    lastPulse = loop.sample();
                    if (syncs) {
                        loop.onEvent(Event.of(new Marker(0, 1, "", "Sync")).arrivedAt(lastPulse));
                    }
                }
                if (steps.size() > artefactDelayBlocks
                        && steps.get(steps.size() - 1 - artefactDelayBlocks).pulseMa > 0) {
                    patient.onStimulus(settings.strongest().waveform());
                }
            }
        }
        return steps;
    }

    /** Adds a burst of high gamma to every channel for 90 ms after a pulse: an artefact's tail, or an evoked response. */
    private FrameSink into(Loop loop) {
        return new FrameSink() {
            @Override
            public void onMarker(Marker marker) {}

            @Override
            public void onGap(long lostSamples) {}

            @Override
            public void onFrames(float[] frames, int frameCount, long arrivalNs) {
                for (int i = 0; i < 64 * frameCount; i++) {
                    long ms = loop.sample() + i / 64 - lastPulse;
                    frames[i] += ms < 90 ? (float) (tailUv * Math.sin(0.8 * (double) ms)) : 0;
                }
                loop.onFrames(frames, 0, frameCount);
            }
        };
    }
}
