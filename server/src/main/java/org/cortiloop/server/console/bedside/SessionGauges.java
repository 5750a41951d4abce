package org.cortiloop.server.console.bedside;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.function.BooleanSupplier;
import org.cortiloop.server.live.Ending;
import org.cortiloop.server.live.SessionState;
import org.cortiloop.server.live.stimulation.Stimulation;

/** What an alert needs in order to tell an idle bed from one in trouble. They are read only when scraped. */
final class SessionGauges {
    private SessionGauges() {}

    static void register(MeterRegistry meters, OpenSession session) {
        SessionState state = session.state();
        flag(
                meters,
                "session.open",
                "1 from a session's first samples until its end",
                () -> state.progress() != null && state.ending() == null);
        flag(meters, "session.failed", "1 if the latest session ended with a fault", () -> {
            Ending ending = state.ending();
            return ending != null && ending.fault() != null;
        });
        flag(
                meters,
                "run.active",
                "1 during a run, unless it is paused",
                () -> state.ending() == null
                        && session.course().isRunning()
                        && !session.course().isPaused());
        flag(
                meters,
                "stimulator.armed",
                "1 while a stimulator is armed",
                () -> session.stimulation().filter(Stimulation::isArmed).isPresent());
        Gauge.builder("cortiloop.disk.left", state::diskSecondsLeft)
                .baseUnit("seconds")
                .description("How much longer the disk can take this session; infinite if nothing is recorded")
                .register(meters);
    }

    private static void flag(MeterRegistry meters, String name, String description, BooleanSupplier holds) {
        Gauge.builder("cortiloop." + name, () -> holds.getAsBoolean() ? 1 : 0)
                .description(description)
                .register(meters);
    }
}
