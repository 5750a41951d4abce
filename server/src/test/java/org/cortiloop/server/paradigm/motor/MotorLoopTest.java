package org.cortiloop.server.paradigm.motor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MotorLoopTest {
    private static final ChannelLayout LAYOUT = new ChannelLayout(
            List.of(
                    Channel.voltage("C3"),
                    Channel.voltage("Cz"),
                    new Channel("C4", Channel.MICROVOLTS, 3276.7f),
                    Channel.voltage("Pz")),
            250);
    private static final int FRAMES = 5000;
    private static final String SCHEDULE = "trials: {count: 4, moveS: 2, restS: 2, leadInS: 1}\n";
    private static final String ON_C4 = "features: {channels: [C4], bandsHz: [[18, 22]]}\n";

    private final float[] signal = Signals.noise(LAYOUT, FRAMES, 1);
    private final List<Event> events = new ArrayList<>(List.of(Event.command(Event.START)));
    private final List<String> warnings = new ArrayList<>();

    @Property(tries = 60, seed = "1")
    void decisionsDoNotDependOnHowTheStreamIsCut(@ForAll long seed) {
        Random random = new Random(seed);
        ChannelLayout layout = new ChannelLayout(
                LAYOUT.channels(), List.of(160.0, 250.0, 305.17578125).get(random.nextInt(3)));
        float[] frames = Signals.noise(layout, FRAMES, seed);
        List<Event> inputs =
                new ArrayList<>(List.of(Event.command(Event.START), Event.gap(9).arrivedAt(random.nextInt(FRAMES))));
        for (int i = 0; i < 12; i++) {
            inputs.add(Event.of(new Marker(random.nextInt(60) - 30, 1, "", i % 2 == 0 ? "go" : "relax"))
                    .arrivedAt(400L * i + random.nextInt(300)));
        }
        inputs.sort(Comparator.comparingLong(Event::arrived));
        for (float bad : new float[] {0, Float.NaN, 3276.7f}) {
            int from = random.nextInt(FRAMES - 100);
            set(frames, random.nextInt(4), from, from + random.nextInt(100), bad);
        }
        String protocol = "features: {channels: [C3, C4], bandsHz: [[8, 12], [18, 22]]}\n"
                + (random.nextBoolean()
                        ? "signal: {reference: average}\n"
                        : "signal: {reference: [Pz], decimateToHz: 100, highPassHz: 1, notchHz: 30}\n")
                + (random.nextBoolean() ? SCHEDULE : "trials: {moveMarkers: go, restMarkers: relax}");
        List<Decision> whole = run(protocol, layout, frames, inputs, () -> FRAMES);
        int longest = 1 + random.nextInt(90);
        List<Decision> cut = run(protocol, layout, frames, inputs, () -> random.nextInt(longest + 1));
        assertThat(whole).anyMatch(step -> step.valid && step.value != 0);
        assertThat(new ObjectMapper().<JsonNode>valueToTree(cut)).isEqualTo(new ObjectMapper().valueToTree(whole));
    }

    @Test
    void theScheduleRunsItsTrialsAndTheFirstGivesNoFeedback() {
        for (int trial = 0; trial < 4; trial++) {
            for (int t = 150 + 1000 * trial; t < 750 + 1000 * trial; t++) {
                signal[t * 4 + 2] /= 20;
            }
        }
        List<Decision> steps = run(ON_C4 + SCHEDULE);
        assertThat(steps.get(0).sample).isEqualTo(130);
        assertThat(samples(steps, step -> step.phase.equals("move") && step.trial == 2))
                .hasSize(50)
                .startsWith(1260L)
                .endsWith(1750L);
        assertThat(samples(steps, step -> step.on && step.trial == 2))
                .as("five steps after Go, until Relax")
                .startsWith(1320L)
                .endsWith(1750L);
        assertThat(steps).noneMatch(step -> step.on && (step.trial == 1 || !step.phase.equals("move")));
        assertThat(steps).anyMatch(step -> step.intent && step.phase.equals("rest"));
        assertThat(samples(steps, step -> step.phase.equals("idle") && step.trial == 4))
                .startsWith(4260L);
    }

    @ParameterizedTest
    @CsvSource({"0, 2030", "NaN, 2010", "Infinity, 2010", "3276.7, 2010", "-3276.8, 2010", "9000, 2010"})
    void badInputOnAFeatureChannelSpoilsExactlyTheStepsThatItTouches(float bad, long firstInvalid) {
        set(signal, 2, 2000, 2100, bad);
        List<Decision> steps = run(ON_C4 + SCHEDULE + "signal: {saturatedUv: 8000, highPassHz: 1}");
        assertThat(samples(steps, step -> !step.valid))
                .startsWith(firstInvalid)
                .endsWith(2220L)
                .hasSize((int) (2220 - firstInvalid) / 10 + 1);
        assertThat(steps).allMatch(step -> Double.isFinite(step.score) && Double.isFinite(step.value));
        assertThat(steps).filteredOn(step -> !step.valid).allMatch(step -> step.value == 0 && !step.on && !step.intent);
        assertThat(warnings)
                .singleElement()
                .asString()
                .startsWith("Channel C4 is")
                .contains("feedback is off");
    }

    @Test
    void aGapSpoilsTheWindowsAcrossItAndLateDataTheStepsWhileItIsLate() {
        events.addAll(List.of(Event.gap(10).arrivedAt(1000), late(Event.STALE, 3000), late(Event.FRESH, 3020)));
        assertThat(samples(run(ON_C4 + SCHEDULE), step -> !step.valid))
                .hasSize(14)
                .startsWith(1010L)
                .endsWith(1120L, 3010L, 3020L);
    }

    @Test
    void invalidStepsTeachTheNormalizerNothing() {
        events.addAll(List.of(late(Event.STALE, 300), late(Event.FRESH, 600)));
        double clean = run(ON_C4 + SCHEDULE).get(200).value;
        set(signal, 2, 400, 402, 1e5f);
        assertThat(run(ON_C4 + SCHEDULE).get(200).value).isNotZero().isCloseTo(clean, within(1e-9));
    }

    @Test
    void aDeadContactElsewhereWarnsButSpoilsNothingLasting() {
        set(signal, 0, 1000, FRAMES, 0);
        set(signal, 1, 2000, FRAMES, Float.NaN);
        List<Decision> steps = run(ON_C4 + SCHEDULE + "signal: {reference: average}\nwatch: {enabled: false}");
        assertThat(samples(steps, step -> !step.valid))
                .as("only where the reference jumps")
                .startsWith(2010L)
                .endsWith(2120L);
        assertThat(warnings)
                .containsExactly(
                        "Channel C3 is flat; check the contact, or list it under signal.badChannels.",
                        "Channel Cz is not a number; check the contact, or list it under signal.badChannels.");
    }

    @Test
    void aBadChannelIsLeftOutOfTheReferenceAndOfAll() {
        String protocol =
                "features: {channels: all, bandsHz: [[18, 22]]}\nsignal: {reference: average, badChannels: [cz]}\n";
        double before = run(protocol).get(300).score;
        set(signal, 1, 0, FRAMES, 1e6f);
        assertThat(run(protocol).get(300).score).isNotZero().isEqualTo(before);
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "reference: [C3, Pz] | -0.5 | 0 | 1 | -0.5",
                "reference: Average | -0.25 | -0.25 | 0.75 | -0.25",
                "reference: bipolar, neighbours: {C4: Cz} | 0 | -1 | 1 | 0",
                "reference: bipolar, gridColumns: 2 | 0 | 0 | 1 | -1",
                "reference: laplacian, gridColumns: 2 | -0.5 | 0 | 1 | -0.5",
                "reference: laplacian, neighbours: {C4: [C3, Cz, Pz]}, badChannels: Pz | -0.5 | -0.5 | 1 | 0"
            })
    void aReferenceIsTheSameAsSubtractingBeforehand(String keys, double c3, double cz, double c4, double pz) {
        double referenced = run(ON_C4 + "signal: {" + keys + "}").get(100).score;
        for (int i = 0; i < signal.length; i += 4) {
            signal[i + 2] = (float) (c3 * signal[i] + cz * signal[i + 1] + c4 * signal[i + 2] + pz * signal[i + 3]);
        }
        assertThat(run(ON_C4).get(100).score).isCloseTo(referenced, within(1e-5));
    }

    @Test
    void threadsChangeNoBit() {
        ChannelLayout wide = PatientSettings.of(300, 1, 1).layout();
        float[] frames = Signals.noise(wide, 1000, 2);
        List<List<Double>> scores = Stream.of(1, 3)
                .map(threads -> run(
                        "features: {channels: all, bandsHz: [[18, 22]]}\nloop: {threads: " + threads + "}",
                        wide,
                        frames,
                        events,
                        () -> 25))
                .map(steps -> steps.stream().map(step -> step.score).toList())
                .toList();
        assertThat(scores.get(1)).doesNotContain(0.0).hasSize(13).isEqualTo(scores.get(0));
    }

    @Test
    void theMeasuresAreThoseOfThePaper() {
        Tally tally = new TrialMeasures(0.5, 4, false);
        Decision step = new Decision();
        step.run = 1;
        step.valid = true;
        for (String trial : List.of("########", "##..###.", "........", "....####", "#")) {
            step.scored = ++step.trial > 1;
            step.phase = Decision.MOVE;
            trial.chars().forEach(state -> {
                step.on = state == '#';
                tally.add(step, event -> {});
            });
        }
        tally.finish(event -> {});
        assertThat(tally.results())
                .isEqualTo(
                        Map.of("scoredTrials", 3, "twv", 2.0 / 3, "vpt", (5.0 / 8 + 0.5) / 3, "cvmS", (1.25 + 2) / 2));
    }

    private static Event late(String type, long sample) {
        return Event.now(type, Event.Origin.SERVER, Map.of()).arrivedAt(sample);
    }

    private static void set(float[] frames, int channel, int from, int to, float value) {
        IntStream.range(from, to).forEach(t -> frames[t * 4 + channel] = value);
    }

    private static List<Long> samples(List<Decision> steps, Predicate<Decision> wanted) {
        return steps.stream().filter(wanted).map(step -> step.sample).toList();
    }

    private List<Decision> run(String protocol) {
        return run(protocol, LAYOUT, signal, events, () -> 17);
    }

    /** Each event is handed over before the block in which it arrived, as a driver does. */
    private List<Decision> run(
            String protocol,
            ChannelLayout layout,
            float[] frames,
            List<Event> inputs,
            java.util.function.IntSupplier blockSizes) {
        List<Decision> steps = new ArrayList<>();
        Loop.Output output = new Loop.Output() {
            @Override
            public void onDecision(Decision decision) {
                steps.add(new Decision());
                steps.get(steps.size() - 1).copyFrom(decision);
            }

            @Override
            public void onEvent(Event event) {
                warnings.add(event.text("message"));
            }
        };
        Queue<Event> waiting = new ArrayDeque<>(inputs);
        try (Loop loop = new Loop(layout, Protocol.parse(protocol).createParadigm(layout), output)) {
            for (int at = 0, count; at < frames.length / layout.count(); at += count) {
                count = Math.min(blockSizes.getAsInt(), frames.length / layout.count() - at);
                while (!waiting.isEmpty() && waiting.peek().arrived() < at + count) {
                    loop.onEvent(waiting.remove());
                }
                loop.onFrames(frames, at * layout.count(), count);
            }
        }
        return steps;
    }
}
