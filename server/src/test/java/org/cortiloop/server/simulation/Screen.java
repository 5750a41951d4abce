package org.cortiloop.server.simulation;

import static org.cortiloop.server.simulation.Scheduler.MS;

import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.feedback.udp.Reply;
import org.cortiloop.feedback.udp.Scene;
import org.cortiloop.feedback.udp.SpellerScene;
import org.cortiloop.server.live.host.Receivers;

/** The receiver of the datagrams. It reports what it draws: late, twice or never. */
final class Screen implements Receivers {
    private final Scheduler scheduler;
    private final SplittableRandom random;
    private final Scenario scenario;
    private final Oracle oracle;
    private final Scheduler.Lane replies;
    private SimulatedHost host;
    private Runnable onSend = () -> {};
    private long deadUntilNs;
    private long newestFlash = -1;
    private Scene scene;
    private boolean listening = true;

    Screen(Scheduler scheduler, SplittableRandom random, Scenario scenario, Oracle oracle) {
        this.scheduler = scheduler;
        this.random = random;
        this.scenario = scenario;
        this.oracle = oracle;
        replies = scheduler.newLane();
    }

    void replyTo(SimulatedHost server) {
        host = server;
    }

    void die(long ns) {
        deadUntilNs = scheduler.nowNs() + ns;
    }

    void onSend(Runnable action) {
        onSend = action;
    }

    @Override
    public int send(Decision decision, boolean simulated) {
        oracle.onStep(decision);
        onSend.run();
        if (scheduler.nowNs() < deadUntilNs) {
            oracle.mustTell("datagram could not be sent");
            return 1;
        }
        if (random.nextInt(40) == 0) {
            long seq = decision.seq + random.nextInt(-2, 3);
            reply(Scenario.someNs(random, 1, 200), () -> Reply.drawn(seq, 17));
        }
        newestFlash = decision.scene == scene ? newestFlash : -1;
        scene = decision.scene;
        if (scene instanceof SpellerScene speller) {
            drawFlashes(speller, decision.sample);
        }
        return 0;
    }

    @Override
    public void stopListening() {
        listening = false;
    }

    @Override
    public void close() {}

    private void drawFlashes(SpellerScene speller, long sample) {
        for (int place = 0; place < SpellerScene.MAX_FLASHES; place++) {
            long id = speller.flash(place).id;
            long dueNs = (long) (Math.max(0, speller.flash(place).sample - sample) / scenario.rateHz() * 1e9);
            for (int copies = id > newestFlash ? Scenario.oneOf(random, 0, 1, 1, 1, 1, 1, 1, 1, 1, 2) : 0;
                    copies > 0;
                    copies--) {
                reply(dueNs + random.nextLong(30 * MS), () -> Reply.flash(id, (double) host.clockNs() / 1e6));
            }
            newestFlash = Math.max(newestFlash, id);
        }
    }

    private void reply(long delayNs, Supplier<Reply> reply) {
        replies.after(delayNs, () -> {
            if (listening) {
                host.reply(reply.get());
            }
        });
    }
}
