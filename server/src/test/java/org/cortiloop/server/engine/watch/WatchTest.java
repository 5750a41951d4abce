package org.cortiloop.server.engine.watch;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Alarm;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.protocol.Changeable;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.DecisionRows;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WatchTest {
    private static final int RATE_HZ = 500, CHANNELS = 20;
    private static final ChannelLayout GRID = gridAt(RATE_HZ);
    private static final String FEEDBACK = """
            signal: {reference: average}
            features: {channels: [G1], bandsHz: [[18, 22]]}
            trials: {count: 100}
            """;
    private static final String STIMULATION = """
            stimulation:
              stimulator: {driver: simulated}
              policy: below
              threshold: 1000000
              electrode: {output: 1, diameterMm: 4}
              pulse: {amplitudeMa: 1, phaseUs: 100}
              rateHz: 1
              limits: {maxAmplitudeMa: 1, maxRateHz: 10, maxSessionChargeUc: 1000}
            """;

    @TempDir
    Path folder;

    @Test
    void aRealSeizureRingsBeforeItsClinicalMarkerAndGivesNoFeedback() throws IOException {
        Path protocol = Files.writeString(folder.resolve("grid.yaml"), """
                signal: {reference: average}
                features: {channels: [C43, C45, C51], bandsHz: [[13, 19]]}
                """);
        Path out = folder.resolve("replayed");

        Cli.Result replay = Cli.run(
                "replay",
                Prerequisites.shared("data/intracranial/grid_seizure.edf"),
                "--protocol",
                protocol,
                "--out",
                out);

        assertThat(replay.err()).contains("ALARM", "Look at the patient");
        assertThat(replay.err().substring(replay.err().indexOf("ALARM"))).doesNotContain("The run goes on");
        assertThat(out.resolve("report.html")).content().contains("collapse of the background");
        assertThat(Cli.json("verify", out).get("identical").asBoolean()).isTrue();
        try (Session session = Session.open(out);
                DecisionRows rows = session.decisions()) {
            Event alarm = session.events().stream()
                    .filter(event -> event.is(Alarm.RAISED))
                    .findFirst()
                    .orElseThrow();
            assertThat(alarm.sample() / session.layout().rateHz()).isBetween(6.0, 10.2);
            assertThat(alarm.text("channels")).contains("C").doesNotContain("EKG");
            for (Decision step = new Decision(); rows.next(step); ) {
                assertThat(step.sample >= alarm.sample() && (step.valid || step.intent || step.on))
                        .as("sample %d", step.sample)
                        .isFalse();
            }
        }
    }

    @Test
    void troubleOnAChannelThatIsReadStopsFeedbackUntilItIsOver() {
        Run run = new Run(Protocol.parse(FEEDBACK)).play(10).hum(0, 6);

        assertThat(run.of(Alarm.RAISED)).singleElement().satisfies(alarm -> {
            assertThat(alarm.details()).containsEntry("kind", "hum").containsEntry("channels", List.of("G1"));
        });
        assertThat(run.last.valid).isFalse();
        assertThat(run.play(6).last.valid).isTrue();
        assertThat(run.of(Alarm.ENDED)).hasSize(1);
    }

    @Test
    void troubleElsewhereOnlyWarnsUnlessTheSessionStimulates() {
        Run feedback = new Run(Protocol.parse(FEEDBACK)).play(10).hum(7, 6);
        Run stimulating =
                new Run(Protocol.parse(FEEDBACK + STIMULATION)).play(10).hum(7, 6);

        assertThat(feedback.last.valid).isTrue();
        assertThat(feedback.of(Event.WARNING)).singleElement().asString().contains("hum on G8", "The run goes on");
        assertThat(stimulating.last.valid).isFalse();
        assertThat(stimulating.of(Alarm.RAISED)).hasSize(1);
    }

    @Test
    void noPulseIsAskedForBeforeTheSignalIsKnownOrWhileItIsInDoubt() {
        Run run = new Run(Protocol.parse(FEEDBACK + STIMULATION)).send(Event.command(StimulusEvents.ARMED));

        assertThat(run.play(4).pulses).isZero();
        int before = run.play(6).pulses;
        assertThat(before).isPositive();
        assertThat(run.hum(7, 10).pulses - before).isLessThanOrEqualTo(2);
    }

    @Test
    void aParadigmThatOnlyRecordsRingsForASurgeAndWarnsOfABadLeadThatIsNotMarked() {
        Protocol rest = Protocol.parse("paradigm: rest\nsignal: {badChannels: [G3]}");

        assertThat(new Run(rest).play(10).scaled(5, 6).of(Alarm.RAISED)).isNotEmpty();
        assertThat(new Run(rest).play(10).hum(7, 6).events)
                .extracting(Event::type)
                .containsExactly(Event.WARNING);
        assertThat(new Run(rest).play(10).hum(2, 6).events).isEmpty();
    }

    @Test
    void anAlarmOutlastsAChangeOfSettingsAndEndsWhenTheOperatorAcceptsTheSignal() {
        Run run = new Run(Protocol.parse(FEEDBACK)).play(10).scaled(5, 6);
        assertThat(run.last.valid).isFalse();

        run.send(Event.command(Event.STOP)).scaled(5, 1);
        run.send(Event.now(
                Event.CHANGE, Event.Origin.OPERATOR, Map.of("settings", Map.of("signal.badChannels", List.of("G9")))));
        assertThat(run.send(Event.command(Event.START)).scaled(5, 10).last.valid)
                .isFalse();

        assertThat(run.send(Event.command(Alarm.RELEARN)).scaled(5, 10).last.valid)
                .isTrue();
    }

    @Test
    void markingTheChannelBadEndsItsAlarm() {
        Run run = new Run(Protocol.parse(FEEDBACK + STIMULATION)).play(10).hum(7, 6);

        run.send(Event.command(Event.STOP)).hum(7, 1);
        run.send(Event.now(
                Event.CHANGE, Event.Origin.OPERATOR, Map.of("settings", Map.of("signal.badChannels", List.of("G8")))));

        assertThat(run.hum(7, 2).of(Alarm.ENDED)).hasSize(1);
        assertThat(run.last.valid).isTrue();
    }

    @Test
    void itCanBeTurnedOffButNotQuietlyAndReleaseOneHadNone() {
        Protocol off = Protocol.parse(FEEDBACK + "watch: {enabled: false}");

        assertThat(off.warnings()).singleElement().asString().contains("The watch is off");
        for (Protocol unwatched : List.of(off, Protocol.parse(FEEDBACK).under(Numerics.V1))) {
            assertThat(new Run(unwatched).play(10).hum(0, 6).last.valid).isTrue();
        }
    }

    @Test
    void aSignalThatIsTooSlowToWatchSaysSo() {
        try (Changeable paradigm = Protocol.parse(FEEDBACK + STIMULATION).createParadigm(gridAt(100))) {
            assertThat(paradigm.unwatchedBecause()).get().asString().contains("120 Hz");
        }
    }

    @Test
    void aBadChannelIsWatchedAndWarnedOfIfTheFeedbackReadsIt() {
        Protocol protocol = Protocol.parse(FEEDBACK + STIMULATION);
        Run read = new Run(protocol, gridWithBad("G1")).play(10).hum(0, 6);
        Run unread = new Run(protocol, gridWithBad("G8")).play(10).hum(7, 6);

        assertThat(read.of(Event.WARNING)).singleElement().asString().contains("reads G1", "calls bad");
        assertThat(read.of(Alarm.RAISED)).hasSize(1);
        assertThat(unread.of(Event.WARNING)).isEmpty();
        assertThat(unread.of(Alarm.RAISED)).isEmpty();
    }

    @Test
    void aChannelThatIsReadAndNotOfTheBrainIsSaidToGoUnwatchedAlsoAfterAChange() throws IOException {
        String muscle = "electrodes: {kinds: {G2: emg}}\n";
        Run run = new Run(Protocol.parse(FEEDBACK + muscle)).play(1);
        assertThat(run.of(Event.WARNING)).isEmpty();

        run.send(Event.command(Event.STOP)).play(1);
        run.send(Event.now(Event.CHANGE, Event.Origin.OPERATOR, Map.of("settings", Map.of("features.channels", "G2"))));
        assertThat(run.play(1).of(Event.WARNING)).singleElement().asString().contains("reads G2", "does not follow");

        Path protocol = Files.writeString(
                folder.resolve("p.yaml"), FEEDBACK.replace("G1", "G2") + muscle + "amplifier: {driver: simulated}");
        assertThat(Cli.json("check", protocol).get("warnings").toString()).contains("reads G2");
    }

    private static ChannelLayout gridWithBad(String name) {
        return new ChannelLayout(
                GRID.channels().stream()
                        .map(channel -> channel.withBad(channel.name().equals(name)))
                        .toList(),
                RATE_HZ);
    }

    private static ChannelLayout gridAt(double rateHz) {
        return ChannelLayout.ofVoltages(
                IntStream.rangeClosed(1, CHANNELS).mapToObj(n -> "G" + n).toList(), rateHz);
    }

    /** A started loop on noise, whose every request for a pulse is granted. */
    private static final class Run implements Loop.Output {
        final List<Event> events = new ArrayList<>();
        final Decision last = new Decision();
        int pulses;
        private final Random random = new Random(1);
        private final Loop loop;

        Run(Protocol protocol) {
            this(protocol, GRID);
        }

        Run(Protocol protocol, ChannelLayout layout) {
            loop = new Loop(layout, protocol.createParadigm(layout), this);
            send(Event.command(Event.START));
        }

        Run send(Event event) {
            loop.onEvent(event.arrivedAt(loop.sample()));
            return this;
        }

        Run play(int seconds) {
            return scaled(1, seconds);
        }

        Run scaled(double gain, int seconds) {
            return play(gain, -1, seconds);
        }

        Run hum(int channel, int seconds) {
            return play(1, channel, seconds);
        }

        List<Event> of(String type) {
            return events.stream().filter(event -> event.is(type)).toList();
        }

        @Override
        public void onDecision(Decision decision) {
            last.copyFrom(decision);
            if (decision.pulseMa > 0) {
                pulses++;
                send(Event.now(
                        StimulusEvents.STIMULUS,
                        Event.Origin.SERVER,
                        Map.of("given", true, "askedMa", decision.pulseMa, "blankSamples", 5)));
            }
        }

        @Override
        public void onEvent(Event event) {
            events.add(event);
        }

        private Run play(double gain, int humming, int seconds) {
            float[] frame = new float[CHANNELS];
            for (int t = 0; t < seconds * RATE_HZ; t++) {
                for (int channel = 0; channel < CHANNELS; channel++) {
                    double hum = channel == humming ? 2000 * Math.sin(2 * Math.PI * 50 * t / RATE_HZ) : 0;
                    frame[channel] = (float) (gain * 40 * random.nextGaussian() + hum);
                }
                loop.onFrames(frame, 0, 1);
            }
            return this;
        }
    }
}
