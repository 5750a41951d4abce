package org.cortiloop.server.paradigm.kit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunStateTest implements RunState.Listener {
    private final RunState run = new RunState();
    private final List<String> heard = new ArrayList<>();

    @BeforeEach
    void listen() {
        run.addListener(this);
    }

    /** Each command comes at the sample that is its place in the list. */
    @ParameterizedTest
    @CsvSource({
        "start,                  run0 lead0,                   1, true",
        "start start resume,     run0 lead0,                   1, true",
        "stop pause resume,      '',                           0, false",
        "pause start,            run1 lead1,                   1, true",
        "start pause pause,      run0 lead0 break1,            1, false",
        "start pause start,      run0 lead0 break1,            1, false",
        "start pause resume,     run0 lead0 break1 lead2,      1, true",
        "start stop stop resume, run0 lead0 break1,            0, false",
        "start pause stop start, run0 lead0 break1 break2 run3 lead3, 2, true",
        "start gap stale marker, run0 lead0,                   1, true"
    })
    void onlyCommandsThatChangeTheRunReachItsTask(String commands, String calls, int number, boolean active) {
        give(commands);

        assertThat(String.join(" ", heard)).isEqualTo(calls);
        assertThat(run.number()).isEqualTo(number);
        assertThat(run.isActive()).isEqualTo(active);
    }

    @Test
    void aFinishedRunCannotBeResumedAndTrialsCountOnInTheNext() {
        Decision decision = new Decision();
        give("start");
        run.beginTrial();
        run.finish();
        give("pause resume stop");
        run.label(decision, Decision.IDLE);
        assertThat(List.of(decision.run, decision.trial)).containsExactly(0, 1);
        assertThat(heard).containsExactly("run0", "lead0");

        give("start");
        run.beginTrial();
        run.label(decision, Decision.MOVE);
        assertThat(List.of(decision.run, decision.trial)).containsExactly(2, 2);
        assertThat(decision.phase).isEqualTo(Decision.MOVE);
    }

    @Override
    public void beginRun(long sample) {
        heard.add("run" + sample);
    }

    @Override
    public void leadIn(long sample) {
        heard.add("lead" + sample);
    }

    @Override
    public void breakOff(long sample) {
        heard.add("break" + sample);
    }

    private void give(String commands) {
        String[] types = commands.split(" ");
        for (int i = 0; i < types.length; i++) {
            run.onEvent(Event.command(types[i]), i);
        }
    }
}
