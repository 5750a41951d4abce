package org.cortiloop.server.engine.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.core.Paradigm;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ChangeableTest {
    private final ChannelLayout layout = ChannelLayout.ofVoltages(List.of("G36"), 1000);
    private final List<Decision> steps = new ArrayList<>();
    private final Loop loop = new Loop(
            layout,
            Protocol.parse(
                            "features: {channels: [G36], bandsHz: [[18, 22]]}\ntrials: {count: 3, moveS: 1, restS: 1, leadInS: 1}")
                    .createParadigm(layout),
            new Loop.Output() {
                @Override
                public void onDecision(Decision decision) {
                    steps.add(new Decision());
                    steps.get(steps.size() - 1).copyFrom(decision);
                }

                @Override
                public void onEvent(Event event) {}
            });
    private final Random noise = new Random(1);

    @AfterEach
    void close() {
        loop.close();
    }

    @Test
    void passesOnEveryMethodOfAParadigm() {
        for (var method : Paradigm.class.getMethods()) {
            // Only what is inside it is ever replaced.
            if (!method.getName().equals("succeed")) {
                assertThat(Changeable.class).hasDeclaredMethods(method.getName());
            }
        }
    }

    @Test
    void aPauseEndsTheTrialAndTheRestOfTheRunFollowsTheResume() {
        play(Event.command(Event.START), 4);
        play(Event.command(Event.PAUSE), 3);
        play(Event.command(Event.RESUME), 5);
        assertThat(seconds()).isEqualTo("i10 m11 r11 M12 i12 i12 i12 i12 M13 r13 i03 i03");
    }

    @Test
    void aChangeWaitsForTheRunsEndAndTheNextTrialCalibratesAnew() {
        play(Event.command(Event.START), 2);
        play(change("trials.count", 2), 6);
        play(Event.command(Event.START), 6);
        assertThat(seconds()).isEqualTo("i10 m11 r11 M12 r12 M13 r13 i03 i23 m24 r24 M25 r25 i05");
    }

    @Test
    void aChangeToThePatientsScreenKeepsTheCalibration() {
        play(Event.command(Event.START), 8);
        play(change("feedback.player.goText", "Los"), 1);
        play(Event.command(Event.START), 2);
        assertThat(seconds()).endsWith("i23 M24");
    }

    private static Event change(String key, Object value) {
        return Event.now(Event.CHANGE, Event.Origin.OPERATOR, Map.of("settings", Map.of(key, value)));
    }

    private void play(Event event, int seconds) {
        loop.onEvent(event.arrivedAt(loop.sample()));
        float[] frames = new float[1000 * seconds * layout.count()];
        for (int i = 0; i < frames.length; i++) {
            frames[i] = (float) noise.nextGaussian();
        }
        loop.onFrames(frames, 0, 1000 * seconds);
    }

    /** For each second its phase, in capitals for a scored movement, then the run and the trial. */
    private String seconds() {
        return steps.stream()
                .filter(step -> step.sample % 1000 == 800)
                .map(step -> (step.scored && step.phase.equals(Decision.MOVE) ? "M" : step.phase.substring(0, 1))
                        + step.run
                        + step.trial)
                .collect(Collectors.joining(" "));
    }
}
