package org.cortiloop.server.simulation;

import static org.cortiloop.server.simulation.Scheduler.MS;

import java.util.Map;
import java.util.SplittableRandom;
import org.cortiloop.feedback.guard.Refusal;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.live.Ending;
import org.cortiloop.server.live.LiveSession;
import org.cortiloop.server.live.stimulation.Stimulation;

/** A person at a console, who keeps a run going and the stimulator armed, and presses any button at any moment. */
final class Operator {
    private final Scheduler scheduler;
    private final SplittableRandom random;
    private final Scenario scenario;
    private final LiveSession session;
    private final Protocol protocol;
    private final Oracle oracle;
    private final Sabotage sabotage;
    private final Scheduler.Lane hands;
    private long consoleLostUntilNs;

    Operator(
            Scheduler scheduler,
            SplittableRandom random,
            Scenario scenario,
            LiveSession session,
            Protocol protocol,
            Oracle oracle,
            Sabotage sabotage) {
        this.scheduler = scheduler;
        this.random = random;
        this.scenario = scenario;
        this.session = session;
        this.protocol = protocol;
        this.oracle = oracle;
        this.sabotage = sabotage;
        hands = scheduler.newLane();
        if (scenario.unattended()) {
            session.stimulation().ifPresent(Stimulation::armSimulatedWhenReady);
            oracle.onArmed();
        } else {
            hands.after(0, this::attend);
        }
        hands.after(scenario.lengthNs(), () -> session.state().end(Ending.normal("The operator ended the session.")));
    }

    void loseConsole(long ns) {
        consoleLostUntilNs = scheduler.nowNs() + ns;
    }

    /** A few in a row, some within one step. */
    void pressButtons() {
        for (int left = scenario.unattended() ? 0 : random.nextInt(1, 4); left > 0; left--) {
            hands.after(Scenario.someNs(random, 1, 300), this::pressAny);
        }
    }

    private void attend() {
        if (scheduler.nowNs() >= consoleLostUntilNs) {
            oracle.onConsoleSeen();
            session.stimulation().ifPresent(Stimulation::onConsoleSeen);
            switch (random.nextInt(4)) {
                case 0 -> session.command(Event.START);
                case 1 -> session.command(Event.RESUME);
                default -> arm();
            }
        }
        hands.after(random.nextLong(100 * MS, 900 * MS), this::attend);
    }

    private void pressAny() {
        switch (random.nextInt(8)) {
            case 0 -> session.command(Event.START);
            case 1 -> session.command(Event.RESUME);
            case 2 -> halt(Event.command(Event.STOP));
            case 3 -> halt(Event.command(Event.PAUSE));
            case 4 -> change();
            case 5 -> arm();
            case 6 ->
                session.submit(
                        Event.now(Event.NOTE, Event.Origin.OPERATOR, Map.of("text", "\"Tired\",\n\u00e5\u2028")));
            default -> {
                if (sabotage != Sabotage.STOP_BUTTON_DEAD) {
                    session.stimulation().ifPresent(stimulation -> stimulation.disarm("The operator stopped it."));
                }
                oracle.onForbidden();
            }
        }
    }

    private void halt(Event event) {
        session.submit(event);
        oracle.onForbidden();
    }

    /** As the console does it, which may not yet know that a run has begun. */
    private void change() {
        if (session.paradigm() != null) {
            Event change = Event.now(
                    Event.CHANGE,
                    Event.Origin.OPERATOR,
                    Map.of("settings", scenario.recipe().change()));
            session.paradigm().prepare(protocol.after(change));
            oracle.onChange();
            halt(change);
        }
    }

    private void arm() {
        try {
            if (session.stimulation().isPresent()) {
                session.stimulation().get().arm(false);
                oracle.onArmed();
            }
        } catch (Refusal refused) {
            // The next attempt may do.
        }
    }
}
