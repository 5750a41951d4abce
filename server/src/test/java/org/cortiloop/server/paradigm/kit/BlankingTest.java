package org.cortiloop.server.paradigm.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cortiloop.server.paradigm.kit.Played.marker;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.analysis.progress.Measures;
import org.cortiloop.server.analysis.progress.ProgressAnalysis;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.replay.Playback;
import org.cortiloop.server.engine.trials.Rejection;
import org.cortiloop.server.testing.Sessions;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Blanking by markers, on real artefacts, and what its holds do to the measures. */
class BlankingTest {
    private static final String BASE = """
            watch: {enabled: false}
            stimulation:
              stimulator: {driver: simulated}
              electrode: {output: 1, diameterMm: 4}
              pulse: {amplitudeMa: 2, phaseUs: 200}
              limits: {maxAmplitudeMa: 4, maxRateHz: 50, maxSessionChargeUc: 2000}
            """;
    private static final ChannelLayout LAYOUT = new ChannelLayout(List.of(Channel.voltage("C3")), 1000);

    @Test
    void blankedWindowsOfRealSinglePulsesHardlyRiseInHighGamma() throws IOException {
        // Without the hold, which would hide the windows in question.
        double blanked = riseDb("{marker: pulse, holdMs: 0}");
        double fromMarker = riseDb("{marker: pulse, holdMs: 0, leadMs: 0, responseMs: 0}");
        System.out.println(
                "Rise at 70-115 Hz: " + blanked + " dB, and " + fromMarker + " dB with 20 ms from the marker");
        assertThat(blanked).isLessThan(1.5);
        assertThat(fromMarker).isGreaterThan(4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"{marker: pulse}", "{marker: pulse, ms: 1, leadMs: 0, responseMs: 0, holdMs: 0}"})
    void deepBrainStimulationLeavesNoValidStepAndTheWarningSaysWhy(String blanking) throws IOException {
        Played run = replay("dbs_130hz", blanking);
        assertThat(run.steps).hasSizeGreaterThan(1400).noneMatch(step -> step.valid);
        assertThat(run.warnings()).singleElement().asString().contains("blanking", "hide most of the signal");
    }

    @Test
    void stepsAreInvalidOnceHalfTheWindowIsBlankAndValidAgainAfterwards() {
        List<Event> burst = IntStream.range(0, 300)
                .mapToObj(i -> marker("pulse", 5000 + 10L * i))
                .toList();
        Played run = new Played(protocol("C3", "{marker: pulse}"), LAYOUT, Signals.noise(LAYOUT, 10_000, 1), burst);
        assertThat(run.at(5200).held).isTrue();
        assertThat(run.steps)
                .filteredOn(step -> step.sample > 5250 && step.sample < 8500)
                .noneMatch(step -> step.valid);
        assertThat(run.at(8700).valid).isTrue();
    }

    @Test
    void heldStepsAndBrokenTrialsAreNoEvidenceInTheTallyNorInAReportOfAnyRelease(@TempDir Path folder)
            throws IOException {
        float[] frames = Signals.noise(LAYOUT, 100_000, 1);
        Protocol protocol = protocol("C3", "{marker: pulse, holdMs: 600, leadMs: 0, responseMs: 0}")
                .with("trials", "{moveMarkers: go}");
        List<Event> events = new ArrayList<>();
        for (long cue = 2000; cue < 95_000; cue += 9000) {
            events.add(marker("go", cue));
        }
        events.add(Event.gap(2000).arrivedAt(22_000));
        // The patient rests, and each chance opening of the hand is followed by a pulse.
        Played unpulsed = new Played(protocol, LAYOUT, frames, events);
        long free = 0;
        for (Decision step : unpulsed.steps) {
            if (step.on && step.sample > free) {
                events.add(marker("pulse", step.sample));
                free = step.sample + 1500;
            }
        }
        events.add(Event.command(Event.START));
        events.sort(Comparator.comparingLong(Event::arrived));
        double[] tallied = new double[2];
        double[] reported = new double[2];
        try (Recording recording =
                Recordings.open(Signals.write(folder.resolve("rest.vhdr"), LAYOUT, frames, List.of()))) {
            for (Numerics numerics : Numerics.values()) {
                Protocol rules = protocol.under(numerics);
                Path session = Sessions.write(folder.resolve(numerics.name()), rules, recording, events);
                Measures measures = ProgressAnalysis.of(
                                List.of(session),
                                List.of(),
                                new Rejection(Double.POSITIVE_INFINITY, null, 2, Set.of(), Set.of()),
                                List.of(),
                                Recordings::open,
                                List.of())
                        .sessions()
                        .get(0)
                        .measures();
                assertThat(measures.scoredTrials()).isEqualTo(9);
                reported[numerics.ordinal()] = measures.vpt();
                tallied[numerics.ordinal()] = (Double) new Played(rules, LAYOUT, frames, events)
                        .tally
                        .results()
                        .get("vpt");
            }
        }
        double chance = (Double) unpulsed.tally.results().get("vpt");
        System.out.println("VPT at rest: " + chance + " unpulsed, " + Arrays.toString(tallied) + " tallied, "
                + Arrays.toString(reported) + " reported");
        assertThat(tallied[0]).isGreaterThan(chance);
        assertThat(tallied[1]).isLessThan(chance).isCloseTo(reported[1], within(1e-12));
        assertThat(reported[0]).isCloseTo(reported[1], within(0.01));
    }

    /** The windows that hold a pulse against those before it, as a mean over the sweeps. */
    private static double riseDb(String blanking) throws IOException {
        Played run = replay("ccep_sweeps", blanking);
        double sum = 0;
        for (int sweep = 0; sweep < 156; sweep++) {
            long pulse = 3072 + 6144L * sweep;
            sum += meanDb(run, pulse + 64, pulse + 1024) - meanDb(run, pulse - 2048, pulse - 20);
        }
        return sum / 156;
    }

    private static double meanDb(Played run, long from, long to) {
        return run.steps.stream()
                .filter(step -> step.valid && step.sample > from && step.sample <= to)
                .mapToDouble(step -> 10 * step.score)
                .average()
                .orElseThrow();
    }

    private static Played replay(String name, String blanking) throws IOException {
        try (Recording recording = Recordings.open(Prerequisites.shared("data/intracranial/" + name + ".vhdr"))) {
            ChannelLayout layout = recording.layout();
            float[] frames = new float[(int) recording.sampleCount() * layout.count()];
            recording.read(0, (int) recording.sampleCount(), frames);
            return new Played(protocol(layout.plainName(0), blanking), layout, frames, Playback.inputsOf(recording));
        }
    }

    private static Protocol protocol(String channel, String blanking) {
        return Protocol.parse(BASE + "  blanking: " + blanking
                + "\nclassifier: {weights: 1}\nfeatures: {bandsHz: [[70, 115]], channels: ['" + channel + "']}");
    }
}
