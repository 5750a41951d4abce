package org.cortiloop.server.paradigm.kit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.Test;

class CuedRunTest {
    private static final ChannelLayout LAYOUT = ChannelLayout.ofVoltages(List.of("A", "B"), 100);

    /** Each phase with the second at which it began. */
    private static String phases(String yaml, int seconds, Event... events) {
        List<String> seen = new ArrayList<>();
        Loop.Output output = new Loop.Output() {
            private String phase = Decision.IDLE;

            @Override
            public void onDecision(Decision decision) {
                assertThat(decision.on || decision.intent).isFalse();
                if (!decision.phase.equals(phase)) {
                    seen.add(decision.phase + " " + Words.number((double) (decision.sample - 4) / 100));
                }
                phase = decision.phase;
            }

            @Override
            public void onEvent(Event event) {
                seen.add(event.type());
            }
        };
        try (Loop loop = new Loop(
                LAYOUT, Protocol.parse(yaml).withValue("watch.enabled", false).createParadigm(LAYOUT), output)) {
            loop.onEvent(Event.command(Event.START));
            Arrays.stream(events).forEach(loop::onEvent);
            loop.onFrames(Signals.noise(LAYOUT, seconds * 100, 1), 0, seconds * 100);
        }
        return String.join(", ", seen);
    }

    @Test
    void screeningFollowsThePapersTimes() {
        assertThat(phases("{paradigm: screening, trials: {count: 2}}", 30))
                .isEqualTo("cue 2, move 6, hold 8, rest 10, cue 14, move 18, hold 20, rest 22, idle 26");
    }

    @Test
    void aTrialThatAPauseBreaksOffIsGivenAgain() {
        assertThat(phases(
                        "{paradigm: screening, trials: {count: 1, holdS: 0}}",
                        30,
                        Event.command("pause").arrivedAt(700),
                        Event.command("resume").arrivedAt(1000)))
                .isEqualTo("cue 2, move 6, idle 7, cue 12, move 16, rest 18, idle 22");
    }

    @Test
    void restIsOneBaselineForEachRun() {
        assertThat(phases(
                        "{paradigm: rest, rest: {durationS: 5}}",
                        20,
                        Event.command(Event.START).arrivedAt(1000),
                        Event.command(Event.STOP).arrivedAt(1400)))
                .isEqualTo("baseline 2, idle 7, baseline 12, idle 14");
    }
}
